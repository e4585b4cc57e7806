import { product } from "../numerics/vectors.js";
import type { Grid } from "../problem/grid.js";
import type { Parameters } from "../problem/spec.js";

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
  /** The root mean square by which each field may depart from its data, if the method sets a limit. */
  allowance?: PerField;
  /** Whether m must be non-negative and keep its mass. */
  keepsDensity: boolean;
}

export const PAPER_PARAMETERS: Parameters = {
  lambda: 2,
  c: 3,
  a: 1.1,
  d: 100,
  alpha: 1e-5,
  sobolevOrder: 2,
  theta: 1,
  firstTheta: 1,
  firstWeight: 1,
  dataWeight: 1,
};

/** Scales terms from integrals to sums, and leaves out differences longer than the grid. */
export function onGrid(grid: Grid, terms: PenaltyTerm[]): PenaltyTerm[] {
  const volume = grid.timeStep * product(grid.spacings);
  const sizes = [grid.times.length, ...grid.shape];
  return terms
    .filter(({ orders }) => orders.every((order, axis) => order < sizes[axis]))
    .map(({ orders, weights: [u, m] }) => ({ orders, weights: [u * volume, m * volume] }));
}
