import type { Grid } from "../../problem/grid.js";
import type { Problem } from "../../problem/problem.js";
import type { Parameters } from "../../problem/spec.js";
import type { Units } from "../../problem/units.js";
import { type Formulation, HELD, M, onGrid, type PenaltyTerm, U, unitsOf } from "../formulation.js";
import { carlemanSteps } from "./carleman.js";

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

/** Every list of `length` orders whose total is at most `total`. */
function ordersUpTo(total: number, length: number): number[][] {
  if (length === 0) return [[]];
  const firsts = Array.from({ length: total + 1 }, (_, first) => first);
  return firsts.flatMap((first) => ordersUpTo(total - first, length - 1).map((rest) => [first, ...rest]));
}

/** weight · (‖u‖² + ‖m‖²) in H^order. */
export function sobolevNorm(grid: Grid, order: number, weight: number, units?: Units): PenaltyTerm[] {
  const term = (orders: number[]): PenaltyTerm => ({ orders, weights: [weight, weight] });
  return onGrid(grid, ordersUpTo(order, 1 + grid.shape.length).map(term), units);
}

export function paper({ grid, m0 }: Problem, u0: Float64Array, given: Partial<Parameters>): Formulation {
  const parameters = { ...PAPER_PARAMETERS, ...given };
  return {
    parameters,
    ...carlemanSteps(grid, parameters),
    penalty: sobolevNorm(grid, parameters.sobolevOrder, parameters.alpha, unitsOf(parameters)),
    conditions: [
      { field: U, level: 0, values: u0, weight: HELD },
      { field: M, level: 0, values: m0, weight: HELD },
    ],
    centring: false,
    surveys: [],
    keepsDensity: false,
  };
}
