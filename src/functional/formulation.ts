import { product } from "../numerics/vectors.js";
import type { Grid } from "../problem/grid.js";
import type { Parameters } from "../problem/spec.js";

/** The places of u and m among the fields, and of their equations L1 and L2 among the residuals. */
export const [U, M] = [0, 1] as const;
export const FIELDS = [U, M] as const;
export type Field = (typeof FIELDS)[number];
export type PerField<Each = number> = [u: Each, m: Each];

/** weights · Σ (forward difference)², where `orders` counts the differences in time and then along each axis. */
export interface PenaltyTerm {
  orders: number[];
  weights: PerField;
}

/** The weight of values that the projection holds exactly. */
export const HELD = Number.POSITIVE_INFINITY;

/** What is known of one field at one time. Unless HELD, it adds weight · ∫ (field − values)² dx to J. */
export interface Condition {
  field: Field;
  level: number;
  values: Float64Array;
  weight: number;
}

/** What a method decides; the equations and the solver are the same for all. */
export interface Formulation {
  parameters: Parameters;
  /** Each time step takes a field at θ · later + (1 − θ) · earlier, and the coefficients where it takes m. */
  thetas: PerField<Float64Array>;
  /** For L1 and for L2, the weight of ∫ L² dx at each step. */
  stepWeights: PerField<Float64Array>;
  penalty: PenaltyTerm[];
  conditions: Condition[];
  /** The root mean square by which each field may depart from its data, if the method sets a limit. */
  allowance?: PerField;
  /** Whether m must be non-negative and keep its mass. */
  keepsDensity: boolean;
}

export function held({ conditions }: Formulation): Condition[] {
  return conditions.filter(({ weight }) => weight === HELD);
}

export function fitted({ conditions }: Formulation): Condition[] {
  return conditions.filter(({ weight }) => weight !== HELD);
}

/** Scales terms from integrals to sums, and leaves out differences longer than the grid. */
export function onGrid(grid: Grid, terms: PenaltyTerm[]): PenaltyTerm[] {
  const volume = grid.timeStep * product(grid.spacings);
  const sizes = [grid.times.length, ...grid.shape];
  return terms
    .filter(({ orders }) => orders.every((order, axis) => order < sizes[axis]))
    .map(({ orders, weights: [u, m] }) => ({ orders, weights: [u * volume, m * volume] }));
}
