import { WHOLE } from "../../functional/compiled.js";
import { fieldAt, fieldIn, fieldOf, M, timesOf } from "../../functional/fields.js";
import type { Objective } from "../../functional/objective.js";
import { formulate } from "../../functional/objective.js";
import { addScaled, difference, dot, largestMagnitude, repeatInto, scale } from "../../numerics/vectors.js";
import { discretise } from "../../problem/problem.js";
import { type Evidence, HARMLESS, type QuadraticModel } from "./evidence.js";

/** The objective with the same weights, and its unknowns moved. Throws an InputError where a formula fails. */
export function withUnknownsMoved(objective: Objective, moves: Float64Array): Objective {
  const { spec, unknowns, grid } = objective.problem;
  const problem = discretise(spec, addScaled(unknowns.values.slice(), 1, moves), grid);
  return formulate({ ...objective, problem }, objective.parameters);
}

/** A change of the fields that goes with a unit move of the unknowns in u0, terminal or m0, at all times alike. */
function changeOfConditions(objective: Objective, move: Float64Array, size: number): Float64Array {
  const { unknowns, grid, populations } = objective.problem;
  const change = new Float64Array(size);
  if (populations.every(({ spec }) => [spec.u0, spec.terminal, spec.m0].every((each) => typeof each !== "string")))
    return change;
  const nudge = 1e-6 * (Math.abs(dot(unknowns.values, move)) || 1);
  const moved = withUnknownsMoved(objective, scale(move.slice(), nudge));
  for (const [i, { field, values }] of objective.conditions.entries())
    repeatInto(fieldIn(change, field, grid), scale(difference(moved.conditions[i].values, values), 1 / nudge));
  return change;
}

/** How a model's minimiser and its weighted residuals answer a move. `free` is the change less that of the conditions. */
type Response = Record<"fields" | "free" | "residuals", Float64Array>;

function responseOf({ point, system }: QuadraticModel, move: Float64Array, forced: Float64Array): Response {
  const push = point.hessian({ equation: 1, surveys: 1, penalty: 1 })(forced, move).slice();
  const free = scale(system.solve(push, HARMLESS).change, -1);
  const fields = addScaled(free.slice(), 1, forced);
  const residuals = point.weightedResiduals(WHOLE, fields, move);
  if (largestMagnitude(forced) > 0) addScaled(residuals, -1, point.weightedResiduals({ condition: 1 }, forced, move));
  return { fields, free, residuals };
}

export interface Sensitivity {
  /** How the minimiser moves with each of the unknowns' values. */
  fields: Float64Array[];
  /** The slope of χ². */
  slopes: Float64Array;
  /** Fisher's information: half the Hessian of the deviance. */
  information: number[][];
}

/** Implicit differentiation of the minimiser, with the surveys and without. */
export function sensitivityAt({ posterior, prior, deviance }: Evidence): Sensitivity {
  const { objective } = posterior.point.functional;
  const { grid, populations, unknowns } = objective.problem;
  const [none, size] = [unknowns.values.map(() => 0), posterior.point.fields.length];
  const moves = Array.from(none, (_, i) => none.with(i, 1));
  if (!Number.isFinite(deviance))
    return { fields: moves.map(() => new Float64Array(size)), slopes: none, information: moves.map(() => [...none]) };
  const responses = moves.map((move) => {
    const forced = changeOfConditions(objective, move, size);
    const withSurveys = responseOf(posterior, move, forced);
    for (const field of populations.map((_, own) => fieldOf(own, M))) {
      const start = fieldAt(withSurveys.free, { field, timeIndex: 0 }, grid);
      for (const m of timesOf(forced, field, grid)) addScaled(m, 1, start);
    }
    return {
      fields: withSurveys.fields,
      residuals: [withSurveys.residuals, responseOf(prior, move, forced).residuals],
    };
  });
  // Summed as squares: as a Schur complement it would be a small difference of huge numbers.
  const gain = (a: Float64Array[], b: Float64Array[]): number => dot(a[0], b[0]) - dot(a[1], b[1]);
  const residuals = [posterior, prior].map(({ point }) => point.weightedResiduals(WHOLE));
  return {
    fields: responses.map(({ fields }) => fields),
    slopes: Float64Array.from(responses, (response) => 2 * gain(residuals, response.residuals)),
    information: responses.map((a) => responses.map((b) => gain(a.residuals, b.residuals))),
  };
}

/** The change of the minimiser for a move of the unknowns. */
export function changeFor({ fields }: Sensitivity, move: Float64Array): Float64Array {
  return fields.reduce((total, change, i) => addScaled(total, move[i], change), new Float64Array(fields[0].length));
}
