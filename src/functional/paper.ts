import type { Grid } from "../problem/grid.js";
import type { Problem } from "../problem/problem.js";
import type { Parameters } from "../problem/spec.js";
import { type Formulation, onGrid, PAPER_PARAMETERS, type PenaltyTerm } from "./formulation.js";

/** Every list of `length` orders whose total is at most `total`. */
function ordersUpTo(total: number, length: number): number[][] {
  if (length === 0) return [[]];
  const firsts = Array.from({ length: total + 1 }, (_, first) => first);
  return firsts.flatMap((first) => ordersUpTo(total - first, length - 1).map((rest) => [first, ...rest]));
}

/** weight · (‖u‖² + ‖m‖²) in H^order. */
export function sobolevNorm(grid: Grid, order: number, weight: number): PenaltyTerm[] {
  const term = (orders: number[]): PenaltyTerm => ({ orders, weights: [weight, weight] });
  return onGrid(grid, ordersUpTo(order, 1 + grid.shape.length).map(term));
}

export function paper({ grid }: Problem, given: Partial<Parameters>): Formulation {
  const parameters = { ...PAPER_PARAMETERS, ...given };
  const penalty = sobolevNorm(grid, parameters.sobolevOrder, parameters.alpha);
  return { parameters, penalty, misfit: [0, 0], keepsDensity: false };
}
