import type { Objective } from "../functional/objective.js";
import { largestMagnitude, split } from "../numerics/vectors.js";
import { secondDifferences } from "../problem/grid.js";
import { departure } from "./discrepancy.js";
import type { Outcome } from "./loop.js";
import type { Settings } from "./options.js";

const FLOAT32_EPSILON = 2 ** -24;
/** Rounding in the residuals, relative to the fields, from which float32 gradients start to mislead. */
const LARGEST_ROUNDING = 5e-4;

function remedy({ metric, optimizer, lineSearch }: Settings, rounded: boolean): string {
  if (!lineSearch) return "Try a lower learning rate, or none, which turns the line search on.";
  if (metric !== "newton" || optimizer !== "sgd") return "Try the default metric and optimizer, newton and sgd.";
  if (rounded) return "Try the float64 backend, or a coarser grid.";
  return "Try a larger alpha, a smaller lambda or a shorter horizon, with data of order 1.";
}

export function describeOutcome({ status, reason }: Outcome, settings: Settings, rounded: boolean): string {
  const advice = remedy(settings, rounded);
  return {
    converged: `Converged: ${reason}.`,
    cancelled: "Cancelled: the fields are those of the last step, not the minimiser.",
    "iteration-limit": `Not converged after ${settings.maxIterations} iterations. Allow more. ${advice.replace("Try", "Or try")}`,
    stalled: `Stalled: no step lowers J, but this is not the minimiser. ${advice}`,
    diverged: `Diverged: J or its gradient is no longer finite. ${advice}`,
  }[status];
}

/** Differences amplify the rounding of the fields by about 2/k + Σ 4ν/h². */
export function precisionWarnings({ problem }: Objective): string[] {
  const { grid, diffusion } = problem;
  const amplification = grid.spacings.reduce((sum, h) => sum + (4 * diffusion) / h ** 2, 2 / grid.timeStep);
  const rounding = FLOAT32_EPSILON * amplification;
  if (rounding < LARGEST_ROUNDING) return [];
  return [
    `This grid is too fine for float32: rounding alone makes residuals of ${rounding.toExponential(0)} of the fields. ` +
      "Use the float64 backend, or fewer nodes.",
  ];
}

/** Exact data are left out: what they cannot explain shows in F(t) and the trust horizon. */
export function departureWarnings({ status, point }: Outcome): string[] {
  const { misfit } = point.functional.objective;
  const excess = status === "converged" && misfit[0] > 0 ? departure(point) : 0;
  if (excess <= 1) return [];
  return [
    `The fields at t = 0 are ${excess.toPrecision(2)} times as far from the data as their noise allows. ` +
      "The equations may have no solution near these data; check them, or shorten the horizon.",
  ];
}

/** A density whose second differences reach this share of its peak is a spike a few nodes wide. */
const SPIKE = 0.4;

/** The residuals cannot show the grid's own error, but a density that sharpens to the spacing of the nodes does. */
export function resolutionWarnings({ status, point }: Outcome): string[] {
  const { grid } = point.functional.objective.problem;
  const sharpness = split(split(point.fields, 2)[1], grid.times.length).map(
    (m) => Math.max(...secondDifferences(m, grid).map(largestMagnitude)) / largestMagnitude(m),
  );
  const level = sharpness.findIndex((each) => each > SPIKE && each > 3 * sharpness[0]);
  if (status !== "converged" || level < 0) return [];
  const time = Number(grid.times[level].toPrecision(3));
  return [`By t = ${time} the density is too sharp for this grid. Solve again with more nodes, and compare.`];
}
