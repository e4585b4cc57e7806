import { InputError } from "../common/errors.js";
import { largestMagnitude, product, smallest } from "../numerics/vectors.js";
import type { Problem } from "../problem/problem.js";
import type { Method, Parameters } from "../problem/spec.js";

/** A number for u and one for m. */
export type PerField = [u: number, m: number];

/** weights · Σ (forward difference)², where `orders` counts the differences in time and then along each axis. */
export interface PenaltyTerm {
  orders: number[];
  weights: PerField;
}

/** What a method decides; the residuals, their weight and the solver are the same for all. */
export interface Formulation {
  parameters: Parameters;
  penalty: PenaltyTerm[];
  /** Weight of ∫ (field at t = 0 − data)² dx; 0 means that the data are held exactly instead. */
  misfit: PerField;
  /** Whether m must be non-negative and keep its mass. */
  keepsDensity: boolean;
}

const PAPER: Parameters = { lambda: 2, c: 3, a: 1.1, d: 100, alpha: 1e-5, sobolevOrder: 2, theta: 1 };

/** Every list of `length` orders whose total is at most `total`. */
function ordersUpTo(total: number, length: number): number[][] {
  if (length === 0) return [[]];
  const firsts = Array.from({ length: total + 1 }, (_, first) => first);
  return firsts.flatMap((first) => ordersUpTo(total - first, length - 1).map((rest) => [first, ...rest]));
}

/** Scales terms from integrals to sums, and leaves out differences longer than the grid. */
function onGrid({ grid }: Problem, terms: PenaltyTerm[]): PenaltyTerm[] {
  const volume = grid.timeStep * product(grid.spacings);
  const sizes = [grid.times.length, ...grid.shape];
  return terms
    .filter(({ orders }) => orders.every((order, axis) => order < sizes[axis]))
    .map(({ orders, weights: [u, m] }) => ({ orders, weights: [u * volume, m * volume] }));
}

/** weight · (‖u‖² + ‖m‖²) in H^order. */
export function sobolevNorm(problem: Problem, order: number, weight: number): PenaltyTerm[] {
  const orders = ordersUpTo(order, 1 + problem.grid.shape.length);
  return onGrid(
    problem,
    orders.map((each) => ({ orders: each, weights: [weight, weight] })),
  );
}

function paper(problem: Problem, given: Partial<Parameters>): Formulation {
  const parameters = { ...PAPER, ...given };
  const penalty = sobolevNorm(problem, parameters.sobolevOrder, parameters.alpha);
  return { parameters, penalty, misfit: [0, 0], keepsDensity: false };
}

export const TUNE = { alpha: 1e-2, clean: 1e-5, mRatio: 1e-3, bu: 1e-2, bm: 1e-2, theta: 0.5, xt: 1, tt: 1, xxt: 0 };

function robust(problem: Problem, given: Partial<Parameters>): Formulation {
  const { noise, grid, m0 } = problem;
  if (noise.m0 === 0 && smallest(m0) < -1e-12 * largestMagnitude(m0)) {
    throw new InputError(
      `m0: it falls to ${smallest(m0)}, and an exact density cannot be negative; state its error in noise.m0`,
    );
  }
  const noisy = noise.u0 > 0;
  const parameters = { ...PAPER, alpha: noisy ? TUNE.alpha : TUNE.clean, theta: TUNE.theta, ...given };
  const { alpha } = parameters;
  const none = grid.shape.map(() => 0);
  const term = (orders: number[], weight: number): PenaltyTerm => ({
    orders,
    weights: [alpha * weight, alpha * weight * TUNE.mRatio],
  });
  const penalty = onGrid(problem, [
    term([1, ...none], 1),
    term([2, ...none], TUNE.tt),
    ...none.map((_, axis) => term([1, ...none.with(axis, 1)], TUNE.xt)),
  ]);
  const fit = (deviation: number, weight: number): number => (deviation > 0 ? weight / deviation ** 2 : 0);
  return { parameters, penalty, misfit: [fit(noise.u0, TUNE.bu), fit(noise.m0, TUNE.bm)], keepsDensity: true };
}

export function formulate(problem: Problem, method: Method, given: Partial<Parameters> = {}): Formulation {
  const defined = Object.fromEntries(Object.entries(given).filter(([, value]) => value !== undefined));
  return { paper, robust }[method](problem, defined);
}
