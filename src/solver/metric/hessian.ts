import type { Emphasis } from "../../functional/compiled.js";
import { type Point, WHOLE } from "../../functional/compiled.js";
import type { Fit } from "../../functional/derivatives/pointwise.js";
import { fitsOfRow } from "../../functional/derivatives/pointwise.js";
import { fieldIn, fieldsOf } from "../../functional/fields.js";
import { largestMagnitude, split } from "../../numerics/vectors.js";

/** The matrix that defines a metric. With the `multipliers` it is half the Hessian of J, and otherwise Gauss-Newton's. */
export interface Hessian {
  point: Point;
  /** Leaves out all but the penalty. */
  penaltyOnly?: boolean;
  /** Adds this multiple of the penalty and the misfit once more. */
  damping?: number;
  /** The residuals by which the equations' second derivatives are weighed. */
  multipliers?: Float64Array;
}

export function emphasisOf({ penaltyOnly, damping = 0 }: Hessian): Emphasis {
  return penaltyOnly
    ? { penalty: 1 }
    : { ...WHOLE, condition: 1 + damping, surveys: 1 + damping, penalty: 1 + damping };
}

/** The row sums of the caller's term's Hessian: the whole of it if the term is pointwise. */
function termFits(point: Point): Fit[] {
  const { problem } = point.functional.objective;
  return fieldsOf(problem).flatMap((field) => {
    const ones = new Float64Array(point.fields.length);
    fieldIn(ones, field, problem.grid).fill(1);
    const sums = fieldIn(point.hessian({ term: 1 })(ones), field, problem.grid).map((sum) => Math.max(sum, 0));
    const times = largestMagnitude(sums) > 0 ? split(sums, problem.grid.times.length) : [];
    return times.map((weights, timeIndex) => ({ field, column: field, timeIndex, later: 0, weights }));
  });
}

/** The pointwise parts of the matrix, for a preconditioner. */
export function fitsOf(hessian: Hessian): Fit[] {
  const [{ point, penaltyOnly }, emphasis] = [hessian, emphasisOf(hessian)];
  if (penaltyOnly) return [];
  const ofBlocks = point.pointwiseRows().flatMap((row) => {
    const fits = fitsOfRow(row, emphasis[row.block.kind] ?? 0);
    if (row.block.kind !== "equation" || row.block.role !== undefined) return fits;
    // A target's equation also holds the mean of u.
    return [...fits, { ...fits[0], weights: row.weights }];
  });
  return point.functional.objective.term ? [...ofBlocks, ...termFits(point)] : ofBlocks;
}

/** The product with the matrix, which is never formed. A result holds until J or a derivative is next computed. */
export function multiplier(hessian: Hessian): (x: Float64Array) => Float64Array {
  return hessian.point.hessian(emphasisOf(hessian), hessian.multipliers);
}
