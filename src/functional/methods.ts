import { InputError } from "../common/errors.js";
import { largestMagnitude, product, smallest } from "../numerics/vectors.js";
import type { Problem } from "../problem/problem.js";
import type { Method, Parameters } from "../problem/spec.js";

import { carlemanExponent } from "./carleman.js";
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

const PAPER: Parameters = {
  lambda: 2,
  c: 3,
  a: 1.1,
  d: 100,
  alpha: 1e-5,
  sobolevOrder: 2,
  theta: 1,
  firstTheta: 1,
  firstWeight: 1,
};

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

export const TUNE = {
  bh: 100,
  a0: 1e-7,
  a1: 0.033,
  p: 2.3,
  g: 0.3,
  gm: 0.5,
  mRatio: 3e-3,
  bu: 10,
  bm: 2e4,
  t0: 0.5,
  t1: 2,
  first: 3,
  xt: 1,
  tt: 1,
  t: 1,
  xxt: 0,
};

function robust(problem: Problem, given: Partial<Parameters>): Formulation {
  const { noise, grid, m0, u0 } = problem;
  if (noise.m0 === 0 && smallest(m0) < -1e-12 * largestMagnitude(m0)) {
    throw new InputError(
      `m0: it falls to ${smallest(m0)}, and an exact density cannot be negative; state its error in noise.m0`,
    );
  }
  const vol = grid.cells.reduce((a, b) => a + b);
  const rms = (v: Float64Array, c: number): number =>
    Math.sqrt(v.reduce((s, x, i) => s + grid.cells[i] * (x - c) ** 2, 0) / vol);
  const su = rms(u0, u0.reduce((s, x, i) => s + grid.cells[i] * x, 0) / vol);
  const k = Math.sqrt((20 * product(grid.spacings)) / vol);
  const eu = noise.u0 > 0 ? (k * noise.u0) / Math.max(su, noise.u0) : 0;
  const em = (k * noise.m0) / rms(m0, 0);
  const rough = (v: Float64Array, sd: number, size: number): number => {
    const n = v.length;
    let s = 0;
    for (let i = 0; i < n; i++)
      s += (grid.cells[i] * (v[i === 0 ? 1 : i - 1] - 2 * v[i] + v[i === n - 1 ? n - 2 : i + 1]) ** 2) / vol;
    return size > 0 ? Math.min(1, Math.sqrt(Math.max(0, s - 12 * sd * sd)) / size) : 0;
  };
  const ru = rough(u0, noise.u0, su);
  const rm = rough(m0, noise.m0, rms(m0, 0));
  const e = Math.hypot(eu, TUNE.g * ru, TUNE.gm * rm);
  const theta = Math.min(1, TUNE.t0 + TUNE.t1 * e);
  const parameters = {
    ...PAPER,
    alpha: TUNE.a0 + TUNE.a1 * 0.1 * (e / 0.1) ** TUNE.p,
    theta,
    firstTheta: Math.min(1, theta + TUNE.first * Math.hypot(ru, rm)),
    ...given,
  };
  const T = grid.times[grid.times.length - 1];
  while (given.lambda === undefined && carlemanExponent(parameters, T, 0) > 12.2001) parameters.lambda -= 0.01;
  const { alpha } = parameters;
  if (eu === 0 && e > 0 && given.firstWeight === undefined)
    parameters.firstWeight = Math.min(
      1,
      (TUNE.bh * alpha * grid.timeStep) / e ** 2 / Math.exp(carlemanExponent(parameters, T, grid.timeStep / 2)),
    );
  const none = grid.shape.map(() => 0);
  const term = (orders: number[], weight: number): PenaltyTerm => ({
    orders,
    weights: [alpha * weight, alpha * weight * TUNE.mRatio],
  });
  const penalty = onGrid(problem, [
    term([1, ...none], TUNE.t),
    term([2, ...none], TUNE.tt),
    ...none.map((_, axis) => term([1, ...none.with(axis, 1)], TUNE.xt)),
    ...(TUNE.xxt ? none.map((_, axis) => term([1, ...none.with(axis, 2)], TUNE.xxt)) : []),
  ]);
  const fit = (e: number, weight: number): number => (e > 0 ? weight / e ** 2 : 0);
  return {
    parameters,
    penalty,
    misfit: [fit(eu, TUNE.bu * alpha), fit(em, TUNE.bm * alpha * TUNE.mRatio)],
    keepsDensity: true,
  };
}

export function formulate(problem: Problem, method: Method, given: Partial<Parameters> = {}): Formulation {
  const defined = Object.fromEntries(Object.entries(given).filter(([, value]) => value !== undefined));
  return { paper, robust }[method](
    problem,
    given.theta === undefined ? defined : { firstTheta: given.theta, ...defined },
  );
}
