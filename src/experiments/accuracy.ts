import { relativeDistance } from "../numerics/vectors.js";
import type { GeneralSpec, NodeValues } from "../problem/spec.js";
import type { Fields } from "../solver/types.js";
import { flatten, heldConstant } from "./nodes.js";

/** Relative L2 errors. */
export interface FieldErrors {
  u: number;
  m: number;
}

export interface Accuracy {
  /** On the whole grid. */
  predicted: FieldErrors;
  /** The baseline: the initial data held constant in time. */
  held: FieldErrors;
  /** The prediction's, at each time. */
  overTime: FieldErrors[];
}

function relativeError(found: NodeValues, truth: NodeValues): number {
  return relativeDistance(flatten(found), flatten(truth));
}

export function fieldErrors(found: Fields, truth: Fields): FieldErrors {
  return { u: relativeError(found.u, truth.u), m: relativeError(found.m, truth.m) };
}

export function errorsOverTime(found: Fields, truth: Fields): FieldErrors[] {
  return truth.u.map((u, j) => ({ u: relativeError(found.u[j], u), m: relativeError(found.m[j], truth.m[j]) }));
}

export function accuracy(found: Fields, problem: GeneralSpec, truth: Fields): Accuracy {
  return {
    predicted: fieldErrors(found, truth),
    held: fieldErrors(heldConstant(problem), truth),
    overTime: errorsOverTime(found, truth),
  };
}
