import type { VNode } from "preact";
import { useMemo, useState } from "preact/hooks";
import type { TopLevelSpec } from "vega-lite";
import { fitted } from "../../report/forecast/chart-parts.js";
import { convergenceChart, costChart } from "../../report/solution/diagnostics.js";
import { BANDS, profileChart } from "../../report/solution/profiles.js";
import { errorWidths, type FieldName, levelLabel } from "../../report/solution/view.js";
import { Chart } from "../ui/chart.js";
import { Slider } from "../ui/controls.js";
import { useWidth } from "../ui/hooks.js";
import type { Frame } from "../worker/lab.js";

const TWO_ACROSS = 600;
const GAP = 16;
/** What a profile's axis and padding add to the width of its panel. */
const PROFILE_MARGIN = 76;
const DIAGNOSTIC_HEIGHT = 150;

/** A round range that holds the field at all times, so that the axis keeps still while the time changes. */
function steadyRange({ view, truth }: Frame, field: FieldName): [number, number] {
  const values = ([...view[field], ...(truth?.[field] ?? [])] as number[][]).flat().filter(Number.isFinite);
  const [low, high] = [Math.min(0, ...values), Math.max(0, ...values)];
  const step = 10 ** Math.round(Math.log10(high - low || 1)) / 5;
  return [Math.floor(low / step) * step, Math.max(1, Math.ceil(high / step)) * step];
}

export function SolutionCharts({ frame }: { frame: Frame }): VNode {
  const { view, truth, history } = frame;
  const [ref, available] = useWidth();
  const across = available >= TWO_ACROSS ? 2 : 1;
  const width = Math.floor((available - GAP * (across - 1)) / across);
  // Kept as a fraction, so that it outlasts a change of horizon or grid.
  const [elapsed, setElapsed] = useState(0.6);
  const steps = view.t.length - 1;
  const level = Math.round(elapsed * steps);

  const [u, m] = useMemo(
    () =>
      (["u", "m"] as const).map((field) =>
        profileChart(view, field, {
          levels: [level],
          truth,
          width: width - PROFILE_MARGIN,
          range: steadyRange(frame, field),
        }),
      ),
    [frame, level, width],
  );
  const [cost, convergence] = useMemo(
    () =>
      [costChart(view), convergenceChart(history)].map(
        (spec) => ({ ...spec, ...fitted(width, DIAGNOSTIC_HEIGHT) }) as TopLevelSpec,
      ),
    [frame, width],
  );
  return (
    <div ref={ref}>
      <Slider
        label="Time"
        min={0}
        max={steps}
        step={1}
        value={level}
        text={levelLabel(view, level)}
        onChange={(chosen) => setElapsed(chosen / steps)}
      />
      <div class={across === 2 ? "charts two" : "charts"}>
        <Chart title="Value function u" spec={u} />
        <Chart title="Density m" spec={m} />
        <Chart title="Relative cost F(t)" spec={cost} />
        <Chart title="Convergence" spec={convergence} />
      </div>
      {errorWidths(view, "m") && <small>{BANDS}.</small>}
    </div>
  );
}
