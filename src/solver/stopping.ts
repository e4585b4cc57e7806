import { attainable } from "../functional/blocks.js";
import type { Point } from "../functional/compiled.js";
import type { Objective } from "../functional/objective.js";
import { difference, dot } from "../numerics/vectors.js";
import { relativeSize } from "./diagnostics.js";
import type { Leader } from "./metric/metric.js";

/** A Newton step this small, relative to the fields, is rounding error in double precision. */
const ROUNDING_STEP = 1e-10;
/** The most that single precision may leave the fields uncertain by in a converged result. */
const FLOAT32_STEP = 5e-3;

/** The most by which an equilibrium may miss its equations, when precision allows no better. */
const LARGEST_RESIDUAL = 1e-2;

export interface Standing {
  point: Point;
  gradient: Float64Array;
  /** Already moved to the point. */
  judge: Leader;
  /** Whether the gradient was computed in single precision. */
  rounded: boolean;
  /** Whether the last step failed to lower J. */
  stuck: boolean;
}

/** For an equilibrium, J is the mean square of dimensionless residuals, and is 0 at the answer. */
export function canBeMet(objective: Objective): boolean {
  return objective.problem.question === "equilibrium" && !objective.term;
}

/** Why the point is an equilibrium, or undefined if it is not. */
export function solvesEquations(point: Point, tolerance: number): string | undefined {
  const enough = Math.max(1e-4 * tolerance, attainable(point.functional.objective.problem) ** 2);
  if (!canBeMet(point.functional.objective) || !(point.J <= enough)) return undefined;
  return `the equations hold to ${Math.sqrt(point.J).toExponential(0)}`;
}

/** Whether a minimiser is only a local one, at which the equations do not hold. */
export function isSpurious(point: Point): boolean {
  return canBeMet(point.functional.objective) && point.J > LARGEST_RESIDUAL ** 2;
}

/**
 * Why the point is the minimiser, or undefined if it is not. A small gradient proves little at a condition number
 * of 1e12, so the test is what a Newton step would still gain.
 */
export function convergence(
  { point, gradient, judge, rounded, stuck }: Standing,
  tolerance: number,
): string | undefined {
  if (!judge.reliable) return undefined;
  const promised = Math.abs(dot(gradient, judge.step));
  const stepSize = relativeSize(judge.step, point);
  // Late times weigh so little that J can settle before they do.
  const settled = stuck || stepSize <= 30 * Math.sqrt(tolerance);
  if (promised <= tolerance * point.magnitude && settled)
    return `a Newton step would lower J by less than ${tolerance} of itself`;
  if (stepSize <= (stuck ? Math.sqrt(ROUNDING_STEP) : ROUNDING_STEP)) return "the fields are at the limit of precision";
  if (!rounded || !judge.solve || stepSize > FLOAT32_STEP) return undefined;
  // The floor is what the gradient's own rounding error would promise.
  const error = difference(gradient, point.gradient());
  if (promised > 4 * dot(error, judge.solve(error))) return undefined;
  return `at the float32 floor, where rounding moves the fields by ${stepSize.toExponential(0)} of their size`;
}
