import { split } from "../../numerics/vectors.js";
import type { Field } from "../formulation.js";

/**
 * A pointwise term near one time, as half its Hessian sees it: Σ weights · z², where z is a field between the times
 * `level` and `level + 1`, with the share `later` of the second.
 */
export interface Fit {
  field: Field;
  level: number;
  later: number;
  weights: Float64Array;
}

/** The times that a fit reads, each with its share. */
export function sharesOf({ level, later }: Pick<Fit, "level" | "later">): [level: number, share: number][] {
  if (later === 0) return [[level, 1]];
  return [
    [level, 1 - later],
    [level + 1, later],
  ];
}

/** out += (the matrix of the fits) · x, both laid out as the fields. */
export function addFitProducts(out: Float64Array, fits: Fit[], x: Float64Array): void {
  const [targets, sources] = [split(out, 2), split(x, 2)];
  for (const fit of fits) {
    const [target, source, { weights }] = [targets[fit.field], sources[fit.field], fit];
    const size = weights.length;
    for (const [row, rowShare] of sharesOf(fit)) {
      for (const [column, columnShare] of sharesOf(fit)) {
        const share = rowShare * columnShare;
        for (let node = 0; node < size; node++)
          target[row * size + node] += share * weights[node] * source[column * size + node];
      }
    }
  }
}
