import type { VNode } from "preact";
import { MAX_HORIZON } from "../../forecast/limits.js";
import type { Terms } from "../../forecast/options.js";
import { BackendSelect } from "../ui/backend-select.js";
import { Card } from "../ui/card.js";
import { Checkbox, TextField } from "../ui/controls.js";
import type { ForecastRequest } from "../worker/forecast.js";
import { GameForm } from "./game-form.js";

type Options = ForecastRequest["options"];

const TERMS: Record<keyof Terms, string> = {
  seasonal: "Weekday or month effects",
  momentum: "Momentum of the recent trend",
  kernel: "Attraction between opinions",
};

export function ModelForm({ options, onChange }: { options: Options; onChange(options: Options): void }): VNode {
  const change = (part: Partial<Options>): void => onChange({ ...options, ...part });
  return (
    <Card title="Model">
      <TextField
        label="Periods ahead"
        type="number"
        min={1}
        max={MAX_HORIZON}
        value={String(options.horizon)}
        onChange={(text) => change({ horizon: Number(text) })}
      />
      <GameForm options={options} onChange={change} />
      <details>
        <summary>Terms and backend</summary>
        {(Object.keys(TERMS) as (keyof Terms)[]).map((term) => (
          <Checkbox label={TERMS[term]} value={options[term]} onChange={(on) => change({ [term]: on })} />
        ))}
        <BackendSelect value={options.backend} onChange={(backend) => change({ backend })} />
      </details>
    </Card>
  );
}
