import { CompiledFunctional, type Point } from "../../functional/compiled.js";
import { fieldAt, M, roleOf, U } from "../../functional/fields.js";
import { HELD } from "../../functional/formulation.js";
import { formulate } from "../../functional/objective.js";
import { difference } from "../../numerics/vectors.js";
import { rootMeanSquare, spreadOver } from "../../problem/grid.js";
import { type Ending, type Run, runDescent } from "../descent.js";
import { breakdownWatch } from "./breakdown.js";

const LARGEST_DATA_WEIGHT = 1e8;
/** The most by which one descent is firmer than the last. */
const LARGEST_FACTOR = 300;
/** A firmer descent starts close by. If it needs more steps than both of these, the equations have no solution near the data. */
const PATIENCE = { steps: 40, timesFirst: 4 };
/** Enough to tell how far a minimiser is from the data. */
const ROUGHLY = 1e-3;

/** The root mean square by which each field starts away from its data. */
export function departures({ functional, fields, residuals }: Point): number[] {
  const { problem, conditions } = functional.objective;
  const { grid } = problem;
  // Held data cannot move, but what the first step leaves unexplained is a departure all the same.
  return conditions.map((condition) =>
    roleOf(condition.field) === U && condition.weight === HELD
      ? grid.timeStep * spreadOver(grid, fieldAt(residuals, condition, grid))
      : rootMeanSquare(grid, difference(fieldAt(fields, condition, grid), condition.values)),
  );
}

/** The same, as multiples of what the noise and the grid's error allow. */
export function discrepancies(point: Point): number[] {
  const { allowance } = point.functional.objective;
  return departures(point).map((departure, field) => (allowance ? departure / allowance[field] : 0));
}

/** Undefined if the data are met, or if the weight that would help is stated or at its limit. */
function firmerDataWeight(point: Point): number | undefined {
  const { parameters, conditions, problem } = point.functional.objective;
  const stated = problem.spec.parameters ?? {};
  const firstStepGives = stated.firstWeight === undefined && parameters.firstWeight < 1;
  const holdsFirmer = (field: number): boolean =>
    roleOf(field) === M || conditions[field].weight !== HELD || firstStepGives;
  const excess = Math.max(...discrepancies(point).filter((_, field) => holdsFirmer(field)));
  if (stated.dataWeight !== undefined || !(excess > 1) || parameters.dataWeight >= LARGEST_DATA_WEIGHT)
    return undefined;
  return Math.min(3 * excess ** 2, LARGEST_FACTOR) * parameters.dataWeight;
}

/**
 * Morozov's discrepancy principle: raises the data's weight, and descends again, until the minimiser is within their
 * error. Where a firmer descent fails, the last minimiser stands.
 */
export async function applyDiscrepancyPrinciple(first: Ending, run: Run): Promise<Ending> {
  if (first.status !== "converged") return first;
  const mostSteps = Math.max(PATIENCE.steps, PATIENCE.timesFirst * first.iterations);
  const descend = (functional: CompiledFunctional, from: Point, tolerance?: number): Promise<Ending> =>
    runDescent(functional, from.fields, run, { mostSteps, warm: true, tolerance, hopeless: breakdownWatch() });
  const reached: Point[] = [];
  let ending = first;
  while (ending.status === "converged" && run.stepsLeft() > 1) {
    const { point } = ending;
    const dataWeight = firmerDataWeight(point);
    if (dataWeight === undefined) break;
    ending = await descend(
      new CompiledFunctional(formulate(point.functional.objective, { dataWeight }), point.functional),
      point,
      ROUGHLY,
    );
    if (ending.status === "converged") reached.unshift(ending.point);
  }
  for (const point of reached) {
    if (ending.status === "cancelled" || run.stepsLeft() < 1) break;
    ending = await descend(point.functional, point);
    if (ending.status === "converged") return ending;
  }
  if (ending.status === "cancelled") return ending;
  if (ending !== first && run.stepsLeft() >= 0) run.report(first.point, first.optimality);
  return first;
}
