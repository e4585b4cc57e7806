import type { VNode } from "preact";
import { optionsIn, remediesIn, withoutFlags } from "../../data/flags.js";
import type { ReadOptions } from "../../data/options.js";
import { capitalised } from "../../forecast/narrative/words.js";
import type { Editing } from "../analysis/analysis.js";
import { corrected } from "../analysis/corrections.js";
import { Button } from "../ui/controls.js";
import { actionOf, type FieldName, goToField, LABELS, READING_LABELS } from "./fields.js";

export function FieldLink({ name, text }: { name: string; text: string }): VNode {
  return (
    <Button class="link" onClick={() => goToField(name)}>
      {text}
    </Button>
  );
}

/** A message in the page's terms. Its remedies are buttons, and it links to the fields that it names but is not `beside`. */
export function Message({ text, beside, choices, change }: Editing & { text: string; beside?: FieldName }): VNode {
  const { corrections } = choices;
  const remedies = remediesIn(text).filter((remedy) => Object.keys(remedy).every((name) => name in READING_LABELS));
  const apply = ({ where, ...rest }: ReadOptions): void => {
    const filter = where && { where: [...(corrections.where ?? []), ...where] };
    change({ corrections: corrected(corrections, { ...rest, ...filter }) });
  };
  const fields = [...new Set<string>(optionsIn(text))].filter(
    (name): name is FieldName => name in LABELS && name !== beside && !remedies.some((remedy) => name in remedy),
  );
  return (
    <>
      {withoutFlags(text).replace(/^[a-z]+ /, capitalised)}
      {remedies.map((remedy) => (
        <>
          {" "}
          <Button class="small" onClick={() => apply(remedy)}>
            {actionOf(remedy)}
          </Button>
        </>
      ))}
      {fields.map((name) => (
        <>
          {" "}
          <FieldLink name={name} text={`${LABELS[name]} ›`} />
        </>
      ))}
    </>
  );
}
