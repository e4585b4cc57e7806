import type { Point } from "../functional/compiled.js";
import { NEGLIGIBLE_DIP } from "../functional/methods/data-quality.js";
import { PAPER_PARAMETERS } from "../functional/methods/paper.js";
import type { Objective } from "../functional/objective.js";
import { largestMagnitude } from "../numerics/vectors.js";
import { isAtRest, secondDifferences } from "../problem/grid.js";
import type { Problem } from "../problem/problem.js";
import { deepestDip, densitiesOf } from "./diagnostics.js";
import type { Outcome } from "./loop.js";

const FLOAT32_EPSILON = 2 ** -24;
/** Rounding in the residuals, relative to the fields, from which float32 gradients start to mislead. */
const LARGEST_ROUNDING = 5e-4;

/** Differences amplify the rounding of the fields by about 2/k + Σ 4ν/h², per unit of time. */
function precisionWarnings({ problem }: Objective): string[] {
  const [{ grid }, diffusion] = [problem, Math.max(...problem.populations.map((each) => each.diffusion))];
  const amplification =
    grid.horizon * grid.spacings.reduce((sum, h) => sum + (4 * diffusion) / h ** 2, 2 / grid.timeStep);
  const rounding = FLOAT32_EPSILON * amplification;
  if (rounding < LARGEST_ROUNDING) return [];
  return [
    `This grid is too fine for float32: rounding alone makes residuals of ${rounding.toExponential(0)} of the fields. ` +
      "Use the float64 backend, or fewer nodes.",
  ];
}

/** A density whose second differences reach this share of its peak is a spike a few nodes wide. */
const SPIKE = 0.4;

/** The first time at which the density has sharpened to the spacing of the nodes, to three digits. */
export function timeOfSpike(point: Point): number | undefined {
  const { grid } = point.functional.objective.problem;
  const firsts = densitiesOf(point).map((times) => {
    const sharpness = times.map(
      (m) => Math.max(...secondDifferences(m, grid).map(largestMagnitude)) / largestMagnitude(m),
    );
    return sharpness.findIndex((each) => each > SPIKE && (isAtRest(grid) || each > 3 * sharpness[0]));
  });
  const time = grid.times[Math.min(...firsts.filter((first) => first >= 0))];
  return time === undefined ? undefined : Number(time.toPrecision(3));
}

/** The residuals cannot show the grid's own error, but a spike does. */
function resolutionWarnings(point: Point): string[] {
  const time = timeOfSpike(point);
  if (time === undefined) return [];
  const when = isAtRest(point.functional.objective.problem.grid) ? "At rest" : `By t = ${time}`;
  return [`${when} the density is too sharp for this grid. Solve again with more nodes, and compare.`];
}

function dipWarnings(point: Point): string[] {
  const { least, share } = deepestDip(point);
  if (!point.functional.objective.keepsDensity || share <= NEGLIGIBLE_DIP) return [];
  return [
    `The density dipped to ${least.toPrecision(2)}, and was projected back to zero. ` +
      "A finer grid, or more levels and shorter periods, make the dip smaller.",
  ];
}

/** What a result lists for the parameters that it has no use for. */
const IDLE: Record<string, unknown> = { ...PAPER_PARAMETERS, lambda: 0, alpha: 0 };

/** Says which of these keys or parameters a problem states to no effect. */
export function ignoredWarnings({ spec, populations }: Problem, reason: string, names: string[]): string[] {
  const stated: Record<string, unknown> = Object.assign({}, ...populations.map((each) => each.spec), spec.parameters);
  const ignored = names.filter((name) => stated[name] !== undefined && stated[name] !== IDLE[name]);
  return ignored.length > 0 ? [`${reason}, so it ignores ${ignored.join(", ")}.`] : [];
}

/** Reasons to doubt a result, whatever the question, that its status does not give. */
export function warningsFor({ point, status }: Outcome, rounded: boolean): string[] {
  return [
    ...(rounded ? precisionWarnings(point.functional.objective) : []),
    ...dipWarnings(point),
    ...(status === "converged" ? resolutionWarnings(point) : []),
  ];
}
