import { product } from "../numerics/vectors.js";
import type { Grid } from "../problem/grid.js";
import type { Parameters } from "../problem/spec.js";
import type { Survey } from "../problem/surveys.js";
import type { Units } from "../problem/units.js";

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
  /** Whether the penalty sees u less its mean over space, which moves nobody. */
  centring: boolean;
  conditions: Condition[];
  /** Each adds `parameters.dataWeight` times its χ² to J. */
  surveys: Survey[];
  /** The root mean square by which u and m may depart from their data, if the method sets a limit. */
  allowance?: PerField;
  /** The relative error of u0, from its noise and the grid, if the method assesses it. */
  dataError?: number;
  /** Whether m must be non-negative and keep its mass. */
  keepsDensity: boolean;
}

export function held({ conditions }: Formulation): Condition[] {
  return conditions.filter(({ weight }) => weight === HELD);
}

export function fitted({ conditions }: Formulation): Condition[] {
  return conditions.filter(({ weight }) => weight !== HELD);
}

export function unitParameters({ length, time, value, density }: Units): Partial<Parameters> {
  return { lengthUnit: length, timeUnit: time, valueUnit: value, densityUnit: density };
}

export function unitsOf({ lengthUnit = 1, timeUnit = 1, valueUnit = 1, densityUnit = 1 }: Partial<Parameters>): Units {
  return { length: lengthUnit, time: timeUnit, value: valueUnit, density: densityUnit };
}

/** For u and for m, the factor that makes ∫ field² dx dimensionless. */
export function perSquaredUnit({ shape }: Grid, { length, value, density }: Units): PerField {
  return [value ** -2 / length ** shape.length, density ** -2 / length ** shape.length];
}

/** Scales terms from dimensionless integrals to sums, and leaves out differences longer than the grid. */
export function onGrid(grid: Grid, terms: PenaltyTerm[], units: Units = unitsOf({})): PenaltyTerm[] {
  const sizes = [grid.times.length, ...grid.shape];
  const [ofU, ofM] = perSquaredUnit(grid, units);
  return terms
    .filter(({ orders }) => orders.every((order, axis) => order < sizes[axis]))
    .map(({ orders, weights: [u, m] }) => {
      const perDerivatives = product(
        orders.map((order, axis) => (axis === 0 ? units.time : units.length) ** (2 * order)),
      );
      const volume = (perDerivatives * grid.timeStep * product(grid.spacings)) / units.time;
      return { orders, weights: [u * volume * ofU, m * volume * ofM] };
    });
}
