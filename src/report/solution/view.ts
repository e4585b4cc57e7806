import { flatten } from "../../experiments/nodes.js";
import { createGrid, rootMeanSquare, spreadOver } from "../../problem/grid.js";
import type { Fields, Solution } from "../../solver/types.js";

/** As much of a solution as its charts need, so that a solve in progress can be drawn too. */
export type SolutionView = Fields &
  Pick<Solution, "t" | "axes" | "relativeCost"> &
  Partial<Pick<Solution, "trustHorizon" | "estimatedError" | "populations">>;

export type FieldName = keyof Fields;

export const FIELD_TITLES: Record<FieldName, string> = { u: "Value u", m: "Density m" };

export const TRUST_LIMITS: Record<Solution["trustHorizon"]["limitedBy"], string> = {
  horizon: "the whole run",
  residual: "limited by the residual",
  noise: "limited by the noise in the data",
  penalty: "limited by what the data leave to the penalty",
  grid: "limited by the grid",
  convergence: "the solver did not converge",
};

/** In one dimension, the root mean square of the estimated error at each time, in the field's own units. */
export function errorWidths(view: SolutionView, field: FieldName): number[] | undefined {
  if (!view.estimatedError || view.trustHorizon?.limitedBy === "convergence") return undefined;
  const grid = createGrid({ horizon: 1, grid: { space: [view.axes[0].length], time: 2 } });
  const sizes = view[field].map((level) => (field === "u" ? spreadOver : rootMeanSquare)(grid, flatten(level)));
  const largest = Math.max(...sizes);
  return view.estimatedError[field].map((error, level) => error * (field === "u" ? largest : sizes[level]));
}

/** The trust horizon, if it comes before the last time. */
export function trustLimit({ t, trustHorizon }: SolutionView): number | undefined {
  return trustHorizon && trustHorizon.time < t[t.length - 1] ? trustHorizon.time : undefined;
}

/** Indices of the time levels nearest to these times, without repeats. */
export function nearestLevels(t: number[], times: number[]): number[] {
  const step = t[1] - t[0] || 1;
  return [...new Set(times.map((time) => Math.min(t.length - 1, Math.max(0, Math.round((time - t[0]) / step)))))];
}

/** Up to six time levels, from the first to the last. */
export function spreadLevels(t: number[]): number[] {
  const horizon = t[t.length - 1];
  return nearestLevels(
    t,
    [0, 0.2, 0.4, 0.6, 0.8, 1].map((fraction) => fraction * horizon),
  );
}

/** The heading of the panel for one time level. */
export function levelLabel(view: SolutionView, level: number): string {
  if (view.t.length === 1) return "At rest";
  const time = view.t[level];
  const untrusted = time > (trustLimit(view) ?? Number.POSITIVE_INFINITY);
  return `t = ${Number(time.toPrecision(4))}${untrusted ? " (past trust horizon)" : ""}`;
}
