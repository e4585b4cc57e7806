import { addFitProducts, type Fit } from "../../functional/derivatives/fits.js";
import { residualsByUnknowns } from "../../functional/derivatives/unknowns.js";
import { M } from "../../functional/formulation.js";
import { formulate, type Objective } from "../../functional/objective.js";
import {
  addScaled,
  difference,
  dot,
  multiplyBy,
  repeatInto,
  scale,
  split,
  weightedDot,
} from "../../numerics/vectors.js";
import { discretise } from "../../problem/problem.js";
import { mentions } from "../../problem/unknowns.js";
import { type Evidence, HARMLESS, type QuadraticModel } from "./evidence.js";

/** The objective with the same weights, and its unknowns moved. Throws an InputError where a formula fails. */
export function withUnknownsMoved(objective: Objective, moves: ArrayLike<number>): Objective {
  const { spec, unknowns } = objective.problem;
  const moved = Object.entries(unknowns).map(([name, value], i) => [name, value + moves[i]]);
  return formulate({ ...objective, problem: discretise(spec, Object.fromEntries(moved)) }, objective.parameters);
}

/** A change of the fields that goes with a unit change of an unknown in u0, terminal or m0, at all times alike. */
function changeOfConditions(objective: Objective, unknown: number, size: number): Float64Array {
  const { spec, unknowns } = objective.problem;
  const [name, value] = Object.entries(unknowns)[unknown];
  const change = new Float64Array(size);
  if (![spec.u0, spec.terminal, spec.m0].some((formula) => mentions(formula, name))) return change;
  const nudge = 1e-6 * (Math.abs(value) || 1);
  const moved = withUnknownsMoved(objective, new Float64Array(Object.keys(unknowns).length).with(unknown, nudge));
  for (const [i, { field, values }] of objective.conditions.entries()) {
    repeatInto(split(change, 2)[field], scale(difference(moved.conditions[i].values, values), 1 / nudge));
  }
  return change;
}

/** How a model's minimiser and its residuals move with one unknown. `free` is the move less that of the conditions. */
interface Response {
  fields: Float64Array;
  residuals: Float64Array;
  /** The penalty's and the fits' matrices times that move. */
  load: Float64Array;
  free: Float64Array;
  conditionLoad: Float64Array;
}

function responseOf({ point, system }: QuadraticModel, byUnknown: Float64Array, forced: Float64Array): Response {
  const { functional } = point;
  const product = (fits: Fit[], x: Float64Array, penalised: boolean): Float64Array => {
    const out = new Float64Array(x.length);
    if (penalised) functional.penalty().addProduct(out, x);
    addFitProducts(out, fits, x);
    return out;
  };
  const surveyFits = point.fits().slice(functional.fits.length);
  const residualsFor = (change: Float64Array): Float64Array => addScaled(point.jacobian().times(change), 1, byUnknown);
  const push = point.jacobian().transposedTimes(multiplyBy(residualsFor(forced), functional.residualWeights()));
  addScaled(push, 1, product(surveyFits, forced, true));
  const free = scale(system.unwhiten(system.solve(push, HARMLESS).x), -1);
  const fields = addScaled(free.slice(), 1, forced);
  return {
    fields,
    free,
    residuals: residualsFor(fields),
    load: product(surveyFits, fields, true),
    conditionLoad: product(functional.fits, free, false),
  };
}

export interface Sensitivity {
  /** How the minimiser moves with each unknown. */
  fields: Float64Array[];
  /** Fisher's information on the unknowns: half the Hessian of the deviance. */
  information: number[][];
}

export function sensitivityAt({ posterior, prior, deviance }: Evidence): Sensitivity {
  const { functional, fields } = posterior.point;
  if (!Number.isFinite(deviance)) {
    const names = Object.keys(functional.objective.problem.unknowns);
    return {
      fields: names.map(() => new Float64Array(fields.length)),
      information: names.map(() => names.map(() => 0)),
    };
  }
  const byUnknowns = residualsByUnknowns(functional.objective, fields);
  const forced = byUnknowns.map((_, unknown) => changeOfConditions(functional.objective, unknown, fields.length));
  const withSurveys = byUnknowns.map((each, i) => responseOf(posterior, each, forced[i]));
  const without = withSurveys.map(({ free }, i) => {
    const change = forced[i].slice();
    const [m, start] = [split(change, 2)[M], split(free, 2)[M].subarray(0, functional.objective.problem.grid.size)];
    addScaled(m, 1, repeatInto(new Float64Array(m.length), start));
    return responseOf(prior, byUnknowns[i], change);
  });
  // Summed as squares: as a Schur complement it would be a small difference of huge numbers.
  const energy = (a: Response, b: Response): number =>
    weightedDot(functional.residualWeights(), a.residuals, b.residuals) +
    dot(a.load, b.fields) +
    dot(a.conditionLoad, b.free);
  return {
    fields: withSurveys.map((response) => response.fields),
    information: withSurveys.map((a, i) => withSurveys.map((b, j) => energy(a, b) - energy(without[i], without[j]))),
  };
}
