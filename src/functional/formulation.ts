import { product } from "../numerics/vectors.js";
import type { Grid } from "../problem/grid.js";
import type { Population } from "../problem/population.js";
import type { Problem } from "../problem/problem.js";
import type { Parameters } from "../problem/spec.js";
import type { Units } from "../problem/units.js";
import type { PerRole } from "./fields.js";
import { fieldOf, roleOf, U } from "./fields.js";
import type { TimeScheme } from "./time-scheme.js";

/** weights · Σ (forward difference)², where `orders` counts the differences in time and then along each axis. */
export interface PenaltyTerm {
  orders: number[];
  /** For each field. */
  weights: number[];
}

/** The weight of values that the projection holds exactly. */
export const HELD = Number.POSITIVE_INFINITY;

/** What is known of one field at one time. Unless HELD, it adds weight · ∫ (field − values)² dx to J. */
export interface Condition {
  field: number;
  timeIndex: number;
  values: Float64Array;
  weight: number;
}

/** What a method decides; the equations and the solver are the same for all. */
export interface Formulation {
  parameters: Parameters;
  thetas: TimeScheme;
  /** For each field's equation, the weight of ∫ L² dx at each step. */
  stepWeights: Float64Array[];
  penalty: PenaltyTerm[];
  /** Whether the penalty sees u less its mean over space, which moves nobody. */
  centring: boolean;
  conditions: Condition[];
  /** That of the surveys' χ². */
  surveyWeight: number;
  /** The root mean square by which each field may depart from its data, if the method sets a limit. */
  allowance?: number[];
  /** The relative error of u0, from its noise and the grid, if the method assesses it. */
  dataError?: number;
  /** Whether m must keep its mass, and whether it must also be non-negative. */
  keepsMass: boolean;
  keepsDensity: boolean;
}

/** A terminal value that does not depend on the crowd. One that does is an equation. */
export function heldTerminal({ terminal, terminalCost }: Population, index: number, grid: Grid): Condition[] {
  if (!terminal || terminalCost) return [];
  return [{ field: fieldOf(index, U), timeIndex: grid.steps, values: terminal, weight: HELD }];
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

/** The unit of each field. Each density counts against its own mass. */
export function fieldUnits({ populations }: Problem, { value, density }: Units): number[] {
  const meanMass = populations.reduce((total, { mass }) => total + mass, 0) / populations.length;
  return populations.flatMap(({ mass }) => [value, density * (mass / meanMass)]);
}

/** For each field, the factor that makes ∫ field² dx dimensionless. */
export function perSquaredUnit(problem: Problem, units: Units): number[] {
  return fieldUnits(problem, units).map((unit) => unit ** -2 / units.length ** problem.grid.shape.length);
}

/** Scales terms from dimensionless integrals to sums, and leaves out differences longer than the grid. */
export function onGrid(
  problem: Problem,
  terms: { orders: number[]; weights: PerRole }[],
  units: Units = unitsOf({}),
): PenaltyTerm[] {
  const { grid } = problem;
  const sizes = [grid.times.length, ...grid.shape];
  const factors = perSquaredUnit(problem, units);
  return terms
    .filter(({ orders }) => orders.every((order, axis) => order < sizes[axis]))
    .map(({ orders, weights }) => {
      const perDerivatives = product(
        orders.map((order, axis) => (axis === 0 ? units.time : units.length) ** (2 * order)),
      );
      const volume = (perDerivatives * grid.timeStep * product(grid.spacings)) / units.time;
      return { orders, weights: factors.map((factor, field) => weights[roleOf(field)] * volume * factor) };
    });
}
