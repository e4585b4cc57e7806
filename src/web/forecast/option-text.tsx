import type { VNode } from "preact";
import { flagOf } from "../../data/flags.js";
import type { ReadOptions } from "../../data/options.js";

export type OptionName = Exclude<keyof ReadOptions, "name">;

export const OPTION_LABELS: Record<OptionName, string> = {
  sheet: "Sheet",
  date: "Date column",
  period: "Period",
  score: "Score column",
  text: "Text column",
  driver: "Drivers",
  nonAnswers: "No answer",
  levels: "Levels",
  amount: "Amount per answer",
  range: "Score range",
  bins: "Number of levels",
  values: "Counts or shares",
  missing: "Empty levels",
  weight: "Weights",
  count: "People per row",
  pollster: "Pollster",
  by: "Groups",
  where: "Row filter",
  from: "From",
  until: "Until",
  dateOrder: "Date order",
  decimal: "Decimal mark",
  separator: "Separator",
  encoding: "Encoding",
};

const FLAGS = new Map((Object.keys(OPTION_LABELS) as OptionName[]).map((name) => [flagOf(name), name]));

/** Quoted text is the user's own, whatever it looks like. */
const QUOTE_OR_FLAG = /("(?:[^"\\]|\\.)*"|--[a-z]+(?:-[a-z]+)?)/;

function goToField(click: Event, name: OptionName): void {
  click.preventDefault();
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
      // biome-ignore lint/a11y/useValidAnchor: it leads to a place on the page, and a button would not wrap with its brackets
      <a href="#forecast" onClick={(event) => goToField(event, name)}>
        {OPTION_LABELS[name]}
      </a>
    );
  });
  return <>{parts}</>;
}
