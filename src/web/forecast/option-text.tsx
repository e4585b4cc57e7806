import type { VNode } from "preact";
import type { ReadOptions } from "../../data/options.js";

export type OptionName = Exclude<keyof ReadOptions, "name">;

export const OPTION_LABELS: Record<OptionName, string> = {
  sheet: "Sheet",
  date: "Date column",
  period: "Period",
  score: "Score column",
  levels: "Levels",
  range: "Score range",
  bins: "Number of levels",
  values: "Counts or shares",
  missing: "Empty levels",
  weight: "Weights",
  count: "People per row",
  where: "Row filter",
  from: "From",
  until: "Until",
  dateOrder: "Date order",
  decimal: "Decimal mark",
  separator: "Separator",
  encoding: "Encoding",
};

const FLAGS = new Map(
  (Object.keys(OPTION_LABELS) as OptionName[]).map((name) => [`--${name.replace(/[A-Z]/, "-$&").toLowerCase()}`, name]),
);

/** Quoted text is the user's own, whatever it looks like. */
const QUOTE_OR_FLAG = /("(?:[^"\\]|\\.)*"|--[a-z]+(?:-[a-z]+)?)/;

function goToField(name: OptionName): void {
  const field = document.querySelector<HTMLElement>(`.reading-form [name="${name}"]`);
  field?.closest("details")?.setAttribute("open", "");
  field?.focus();
}

/** A message from the reader, in which each command-line flag becomes a way to the form's field for it. */
export function OptionText({ text }: { text: string }): VNode {
  const parts = text.split(QUOTE_OR_FLAG).map((part) => {
    const name = FLAGS.get(part);
    if (!name) return part;
    return (
      <button type="button" class="link" onClick={() => goToField(name)}>
        {OPTION_LABELS[name]}
      </button>
    );
  });
  return <>{parts}</>;
}
