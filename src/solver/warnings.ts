import type { Point } from "../functional/compiled.js";
import { EQUILIBRIUM_PARAMETERS } from "../functional/methods/equilibrium.js";
import type { Objective } from "../functional/objective.js";
import { largestMagnitude, smallest, split } from "../numerics/vectors.js";
import { secondDifferences } from "../problem/grid.js";
import { departure } from "./discrepancy.js";
import type { Outcome } from "./loop.js";

const FLOAT32_EPSILON = 2 ** -24;
/** Rounding in the residuals, relative to the fields, from which float32 gradients start to mislead. */
const LARGEST_ROUNDING = 5e-4;

/** Differences amplify the rounding of the fields by about 2/k + Σ 4ν/h². */
function precisionWarnings({ problem }: Objective): string[] {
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
function departureWarnings(point: Point): string[] {
  const excess = departure(point).fromNoisyData;
  if (excess <= 1) return [];
  return [
    `The fields at t = 0 are ${excess.toPrecision(2)} times as far from the data as their noise allows. ` +
      "The equations may have no solution near these data; check them, or shorten the horizon.",
  ];
}

/** A density whose second differences reach this share of its peak is a spike a few nodes wide. */
const SPIKE = 0.4;

/** The residuals cannot show the grid's own error, but a density that sharpens to the spacing of the nodes does. */
function resolutionWarnings(point: Point): string[] {
  const { grid } = point.functional.objective.problem;
  const sharpness = split(split(point.fields, 2)[1], grid.times.length).map(
    (m) => Math.max(...secondDifferences(m, grid).map(largestMagnitude)) / largestMagnitude(m),
  );
  const level = sharpness.findIndex((each) => each > SPIKE && each > 3 * sharpness[0]);
  if (level < 0) return [];
  const time = Number(grid.times[level].toPrecision(3));
  return [`By t = ${time} the density is too sharp for this grid. Solve again with more nodes, and compare.`];
}

/** α and d are absolute numbers, so in units far from the paper's the penalty outweighs the equations. */
function unitWarnings({ problem: { grid, mass, r } }: Objective): string[] {
  const meanDensity = mass / grid.volume;
  const oddities = {
    "m0 is large": meanDensity > 100,
    "r is small, which makes u large": largestMagnitude(r) > 0 && largestMagnitude(r) < 1e-3,
    "the horizon is short": grid.times[grid.times.length - 1] < 0.02,
  };
  return Object.entries(oddities)
    .filter(([, applies]) => applies)
    .map(([oddity]) => `In these units ${oddity}, so the penalty may hold the fields back. Rescale to order 1.`);
}

/** A dip below zero by less than this share of the density's peak is rounding. */
const NEGLIGIBLE_DIP = 1e-6;

function equilibriumWarnings({ functional, fields }: Point): string[] {
  const { parameters = {}, noise, uPrior } = functional.objective.problem.spec;
  const unused = Object.entries({ ...parameters, noise, uPrior })
    .filter(([name, value]) => value !== undefined && !EQUILIBRIUM_PARAMETERS.includes(name))
    .map(([name]) => name);
  const m = split(fields, 2)[1];
  const warnings = [];
  if (unused.length > 0)
    warnings.push(`An equilibrium has no weight, penalty or misfit, so it ignores ${unused.join(", ")}.`);
  if (smallest(m) < -NEGLIGIBLE_DIP * largestMagnitude(m)) {
    warnings.push(
      `The density dips to ${smallest(m).toPrecision(2)}, as the grid is too coarse for the drift. Use more nodes.`,
    );
  }
  return warnings;
}

/** Reasons to doubt a result that its status does not give. */
export function warningsFor(outcome: Outcome, rounded: boolean): string[] {
  const { objective } = outcome.point.functional;
  return [
    ...(rounded ? precisionWarnings(objective) : []),
    ...(objective.problem.terminal ? equilibriumWarnings(outcome.point) : unitWarnings(objective)),
    ...(outcome.status === "converged"
      ? [...departureWarnings(outcome.point), ...resolutionWarnings(outcome.point)]
      : []),
  ];
}
