import { InputError } from "../../common/errors.js";
import { dot, largestMagnitude, product, smallest, weightedDot } from "../../numerics/vectors.js";
import { type Grid, secondDifferences } from "../../problem/grid.js";
import type { Problem } from "../../problem/problem.js";
import type { Parameters } from "../../problem/spec.js";
import { type Formulation, HELD, M, onGrid, type PenaltyTerm, U } from "../formulation.js";
import { carlemanExponent, carlemanSteps } from "./carleman.js";
import { PAPER_PARAMETERS } from "./paper.js";

// The rules below are explained in docs/method.md. They read the data and the grid, and nothing else.

/** α is LEAST_ALPHA + ALPHA_PER_VARIANCE · error². */
const LEAST_ALPHA = 5e-6;
const ALPHA_PER_VARIANCE = 0.1;
/** The relative error that the grid makes of a field's roughness. */
const GRID_ERROR = { u: 0.1, m: 0.15 };
/** Shares of α in the penalty. */
const PENALTY_SHARE = { slopes: 0.4, density: 1e-3 };
/** How firmly the data hold against the penalty, at equal relative error. */
const TRUST = { u: 12, m: 30, firstStep: 0.02 };

/** The Carleman exponent at t = 0 in the paper's tests. A steeper weight than theirs leaves J too stiff to minimise. */
const STEEPEST = carlemanExponent(PAPER_PARAMETERS, 1, 0);
/** A relative error that counts as none. */
const ROUNDING = 1e-12;
/** Noise is counted as if the grid had this many cells, since more nodes average more of it away. */
const REFERENCE_CELLS = 20;

/** What is known of the error in one field's data. */
interface Quality {
  /** Its root mean square, to which the other two are relative. */
  size: number;
  noise: number;
  /** The size of its second differences, less the noise's share: about twelve times the grid's relative error. */
  roughness: number;
}

function assess(values: Float64Array, deviation: number, grid: Grid, aboutMean: boolean): Quality {
  const { cells, volume, spacings } = grid;
  const meanSquare = (field: Float64Array): number => weightedDot(cells, field, field) / volume;
  const mean = aboutMean ? dot(cells, values) / volume : 0;
  const size = Math.max(Math.sqrt(meanSquare(values.map((value) => value - mean))), deviation);
  if (size <= ROUNDING * Math.abs(mean)) return { size: 0, noise: 0, roughness: 0 };
  const bends = secondDifferences(values, grid).map(meanSquare);
  return {
    size,
    noise:
      deviation < ROUNDING * size ? 0 : (deviation / size) * Math.sqrt((REFERENCE_CELLS * product(spacings)) / volume),
    // Noise alone gives 6σ² on average; twice that leaves room for chance.
    roughness: Math.min(1, Math.sqrt(Math.max(0, Math.max(...bends) - 12 * deviation ** 2)) / size),
  };
}

/** The paper's λ, or the largest below it, in hundredths, that keeps the weight in range over a longer horizon. */
function gentleLambda(shape: Parameters, horizon: number): number {
  let hundredths = 100 * PAPER_PARAMETERS.lambda;
  while (hundredths > 0 && carlemanExponent({ ...shape, lambda: hundredths / 100 }, horizon, 0) > STEEPEST)
    hundredths--;
  return hundredths / 100;
}

/** α ∫∫ (u_t² + u_tt² + |∇u_t|²), and a little of the same for m. A steady state costs nothing. */
function changePenalty(grid: Grid, alpha: number): PenaltyTerm[] {
  const none = grid.shape.map(() => 0);
  const term = (orders: number[], share: number): PenaltyTerm => ({
    orders,
    weights: [alpha * share, alpha * share * PENALTY_SHARE.density],
  });
  const mixed = none.map((_, axis) => term([1, ...none.with(axis, 1)], PENALTY_SHARE.slopes));
  return onGrid(grid, [term([1, ...none], 1), term([2, ...none], 1), ...mixed]);
}

export function robust({ grid, noise, m0 }: Problem, u0: Float64Array, given: Partial<Parameters>): Formulation {
  if (noise.m0 === 0 && smallest(m0) < -ROUNDING * largestMagnitude(m0)) {
    throw new InputError(
      `m0: it falls to ${smallest(m0)}, and an exact density cannot be negative; state its error in noise.m0`,
    );
  }
  const { horizon } = grid;
  const shape = { ...PAPER_PARAMETERS, ...given };
  shape.lambda = given.lambda ?? gentleLambda(shape, horizon);
  const weightAt = (t: number): number => Math.exp(carlemanExponent(shape, horizon, t));

  // A constant added to u changes nothing, so its size is taken about its mean.
  const [u, m] = [assess(u0, noise.u0, grid, true), assess(m0, noise.m0, grid, false)];
  const gridError = Math.hypot(GRID_ERROR.u * u.roughness, GRID_ERROR.m * m.roughness);
  const error = Math.hypot(u.noise, gridError);
  // The penalty competes with the weighted residuals, so it follows the weight: fully upwards, or J grows too stiff.
  const steepness = weightAt(0) / Math.exp(STEEPEST);
  const alpha =
    Math.max(1, steepness) * (LEAST_ALPHA + Math.min(1, Math.sqrt(steepness)) * ALPHA_PER_VARIANCE * error ** 2);
  const theta = Math.min(1, 0.5 + error);
  const parameters = {
    ...shape,
    alpha,
    theta,
    firstTheta: Math.min(1, theta + Math.hypot(u.roughness, m.roughness)),
    // Exact data cannot move to absorb the grid's error, which grows as noise does, so the first step gives way.
    firstWeight: u.noise > 0 ? 1 : Math.min(1, (TRUST.firstStep * alpha * grid.timeStep) / error ** 4 / weightAt(0)),
    ...given,
  };
  // The penalty is mostly on u, so a small u needs m to give way sooner.
  const balance = Math.max(0.01, Math.min(1, (u.size / m.size) ** 2));
  const fit = (relativeNoise: number, trust: number): number =>
    relativeNoise > 0 ? (parameters.dataWeight * trust * alpha) / relativeNoise ** 2 : HELD;
  // The root mean square of n draws scatters by 1/√(2n) of itself.
  const allow = (deviation: number, size: number): number =>
    Math.hypot((1 + 3 / Math.sqrt(2 * grid.size)) * deviation, 3 * gridError * size);
  return {
    parameters,
    ...carlemanSteps(grid, parameters),
    penalty: changePenalty(grid, parameters.alpha),
    conditions: [
      { field: U, level: 0, values: u0, weight: fit(u.noise, TRUST.u) },
      { field: M, level: 0, values: m0, weight: fit(m.noise, TRUST.m * balance) },
    ],
    allowance: [allow(noise.u0, u.size), allow(noise.m0, m.size)],
    keepsDensity: true,
  };
}
