import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { MAX_CHANCES } from "../../forecast/limits.js";
import { asWords } from "../../forecast/narrative/words.js";
import type { Forecast } from "../../forecast/types.js";
import { balancesOf } from "../../report/forecast/balances.js";
import { partsOf } from "../../report/forecast/groups.js";
import { parseNumber } from "../analysis/typed.js";
import { Button, type Choice, Select, TextField } from "../ui/controls.js";
import { refusalOf } from "./refusal.js";
import type { Working } from "./use-results.js";

const SIDES = [
  { value: "<", text: "below" },
  { value: ">", text: "above" },
];
const MOST_LISTED_LEVELS = 11;

/** What a condition can be on, as it is written and as it is said. */
function figuresOf(forecast?: Forecast): Choice<string>[] {
  const levels = forecast && forecast.axes[0].levels.length <= MOST_LISTED_LEVELS ? forecast.axes[0].levels : [];
  const share = (names: string[]): string => `share(${names.map((name) => JSON.stringify(name)).join(", ")})`;
  const sides = { positive: levels.slice(Math.ceil(levels.length / 2)), negative: levels.slice(0, levels.length >> 1) };
  return [
    { value: "net", text: "net sentiment, in points" },
    ...(forecast && balancesOf(forecast).includes("nps") ? [{ value: "nps", text: "the Net Promoter Score" }] : []),
    ...Object.entries(sides)
      .filter(([, names]) => names.length > 1)
      .map(([side, names]) => ({ value: share(names), text: `all ${side} answers, in %` })),
    ...levels.map((level) => ({ value: share([level]), text: `“${asWords(level)}”, in %` })),
    { value: "mean", text: "the mean, from −1 to 1" },
  ];
}

/** Builds a condition from its parts. Once asked, it can be edited as text. */
export function ChanceForm(props: Working): VNode {
  const { choices, change, results } = props;
  const { chances } = choices;
  const [[figure, side, bound], setParts] = useState(["net", "<", 0] as [string, string, number]);
  const set = (questions: string[]): void => change({ chances: [...new Set(questions.filter(Boolean))] });
  return (
    <>
      <div class="row">
        <Select
          label="The chance that"
          choices={figuresOf(results.shown && partsOf<Forecast>(results.shown.forecast)[0])}
          value={figure}
          onChange={(chosen) => setParts([chosen, side, bound])}
        />
        <Select
          label="comes out"
          choices={SIDES}
          value={side}
          onChange={(chosen) => setParts([figure, chosen, bound])}
        />
        <TextField
          label="this value"
          value={String(bound)}
          onChange={(text) => setParts([figure, side, parseNumber(text)])}
        />
        <Button
          disabled={chances.length >= MAX_CHANCES}
          onClick={() => set([...chances, `${figure} ${side} ${bound}`])}
        >
          Ask
        </Button>
      </div>
      {chances.map((question, index) => (
        <div class="row">
          <TextField
            label={`Condition ${index + 1}`}
            name={`chance-${index}`}
            fault={refusalOf(props, "chance", question)}
            value={question}
            onChange={(text) => set(chances.with(index, text.trim()))}
          />
          <Button label={`Remove condition ${index + 1}`} onClick={() => set(chances.toSpliced(index, 1))}>
            Remove
          </Button>
        </div>
      ))}
    </>
  );
}
