import type { Problem } from "../../problem/problem.js";
import type { Parameters } from "../../problem/spec.js";
import type { Units } from "../../problem/units.js";
import { type Formulation, HELD, onGrid, type PenaltyTerm, unitsOf } from "../formulation.js";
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
export function sobolevNorm(problem: Problem, order: number, weight: number, units?: Units): PenaltyTerm[] {
  const all = ordersUpTo(order, 1 + problem.grid.shape.length);
  return onGrid(
    problem,
    all.map((orders) => ({ orders, weights: [weight, weight] })),
    units,
  );
}

export function paper(problem: Problem, given: Partial<Parameters>): Formulation {
  const parameters = { ...PAPER_PARAMETERS, ...given };
  return {
    parameters,
    ...carlemanSteps(problem, parameters),
    penalty: sobolevNorm(problem, parameters.sobolevOrder, parameters.alpha, unitsOf(parameters)),
    conditions: problem.populations
      .flatMap(({ u0, m0 }) => [u0 as Float64Array, m0])
      .map((values, field) => ({ field, timeIndex: 0, values, weight: HELD })),
    centring: false,
    surveyWeight: 0,
    keepsMass: false,
    keepsDensity: false,
  };
}
