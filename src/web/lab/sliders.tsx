import type { VNode } from "preact";
import { percent } from "../../report/forecast/view.js";
import { Card } from "../ui/card.js";
import { Checkbox, Slider } from "../ui/controls.js";
import { RANGES, type SettingsProps } from "./settings.js";

/** Where the sliders rest until a solve has said what it chose. */
const PAPER = { lambda: 2, alpha: 1e-5 };

function alphaAt(power: number): number {
  const { min, max } = RANGES.alpha;
  return Number((10 ** Math.min(max, Math.max(min, power))).toPrecision(2));
}

export function Sliders({ settings, change, chosen = PAPER }: SettingsProps & { chosen?: typeof PAPER }): VNode {
  const { noise, horizon, terminal } = settings;
  const [lambda, alpha] = (["lambda", "alpha"] as const).map((name) => {
    const value = settings[name];
    return value === "auto" ? chosen[name] : value;
  });
  return (
    <Card title="Parameters">
      {terminal ? (
        <small>An equilibrium needs no weight or penalty, and takes its data without noise.</small>
      ) : (
        <>
          <Slider
            label="Carleman weight λ"
            {...RANGES.lambda}
            value={lambda}
            text={lambda.toFixed(2)}
            onChange={(lambda) => change({ lambda })}
          />
          <Checkbox
            label="Let the method choose λ"
            value={settings.lambda === "auto"}
            onChange={(automatic) => change({ lambda: automatic ? "auto" : lambda })}
          />
          <Slider
            label="Regularisation α"
            {...RANGES.alpha}
            value={Math.log10(alpha)}
            text={alpha.toExponential(1)}
            onChange={(power) => change({ alpha: alphaAt(power) })}
          />
          <Checkbox
            label="Let the method choose α"
            value={settings.alpha === "auto"}
            onChange={(automatic) => change({ alpha: automatic ? "auto" : alphaAt(Math.log10(alpha)) })}
          />
          <Slider
            label="Noise"
            {...RANGES.noise}
            value={noise}
            text={percent(noise, 1)}
            onChange={(noise) => change({ noise })}
          />
        </>
      )}
      <Slider
        label="Horizon T"
        {...RANGES.horizon}
        value={horizon}
        text={horizon.toFixed(1)}
        onChange={(horizon) => change({ horizon })}
      />
    </Card>
  );
}
