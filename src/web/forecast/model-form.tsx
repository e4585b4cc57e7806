import type { VNode } from "preact";
import { counted } from "../../data/wording.js";
import { MAX_HORIZON, MAX_PATHS } from "../../forecast/limits.js";
import { periodsAhead } from "../analysis/request.js";
import { parseWholeNumber } from "../analysis/typed.js";
import { BackendSelect } from "../ui/backend-select.js";
import { Card } from "../ui/card.js";
import { Checkbox, TextField } from "../ui/controls.js";
import { field } from "./fields.js";
import { GameForm } from "./game-form.js";
import { ColumnForm } from "./reading-form.js";
import type { Working } from "./use-results.js";

const TERMS = {
  seasonal: "Weekday or month effects",
  momentum: "Expect a trend from the start",
  kernel: "Attraction between opinions, in scenarios",
} as const;

function HorizonField({ choices, change, results }: Working): VNode | null {
  const { horizon } = choices;
  const period = results.read.shown.output?.series.period ?? horizon?.period;
  if (!period) return null;
  const count = periodsAhead(choices, period);
  const earlier = horizon && horizon.period !== period && counted(horizon.count, horizon.period);
  const take = (text: string): void => {
    const typed = parseWholeNumber(text, 1, MAX_HORIZON);
    change({ horizon: typed === undefined ? undefined : { count: typed, period } });
  };
  return (
    <TextField
      {...field("horizon")}
      inputMode="numeric"
      hint={`${counted(count, period)}${earlier ? `: the nearest possible to the ${earlier} that you chose` : ""}.`}
      value={String(count)}
      onChange={take}
    />
  );
}

export function QuestionForm(props: Working): VNode {
  return (
    <Card title="What to forecast">
      <HorizonField {...props} />
      <ColumnForm {...props} />
    </Card>
  );
}

export function ModelForm(props: Working): VNode {
  const { choices, change } = props;
  return (
    <Card title="Model" class="later">
      <GameForm {...props} />
      <details>
        <summary>Terms, futures and backend</summary>
        {(Object.keys(TERMS) as (keyof typeof TERMS)[]).map((term) => (
          <Checkbox label={TERMS[term]} value={choices[term]} onChange={(on) => change({ [term]: on })} />
        ))}
        <div class="pair">
          <TextField
            {...field("paths")}
            inputMode="numeric"
            placeholder="none"
            hint="How many to download."
            value={String(choices.paths ?? "")}
            onChange={(text) => change({ paths: parseWholeNumber(text, 1, MAX_PATHS) })}
          />
          <TextField
            label="Seed"
            inputMode="numeric"
            placeholder="auto"
            value={String(choices.seed ?? "")}
            onChange={(text) => change({ seed: parseWholeNumber(text, 0, 2 ** 31 - 1) })}
          />
        </div>
        <BackendSelect value={choices.backend} onChange={(backend) => change({ backend })} />
      </details>
    </Card>
  );
}
