import { addProducts } from "./vectors.js";

/** The entries that join nodes `stride` apart: forward[p] is A[p, p + stride], and backward[p] is A[p + stride, p]. */
export interface Band {
  stride: number;
  forward: Float64Array;
  backward: Float64Array;
}

/** A sparse matrix that couples each node with itself and its neighbours: one band for each axis, or none. */
export interface Stencil {
  centre: Float64Array;
  bands: Band[];
}

export function transposed({ centre, bands }: Stencil): Stencil {
  return {
    centre,
    bands: bands.map(({ stride, forward, backward }) => ({ stride, forward: backward, backward: forward })),
  };
}

/** A view of the square block on the diagonal that starts at this row. */
export function block({ centre, bands }: Stencil, start: number, size: number): Stencil {
  const part = (values: Float64Array): Float64Array => values.subarray(start, start + size);
  return {
    centre: part(centre),
    bands: bands.map(({ stride, forward, backward }) => ({ stride, forward: part(forward), backward: part(backward) })),
  };
}

function addBandProduct(out: Float64Array, { stride, forward, backward }: Band, x: Float64Array): void {
  const last = out.length - stride;
  for (let p = 0; p < stride; p++) {
    out[p] += forward[p] * x[p + stride];
    out[last + p] += backward[last + p - stride] * x[last + p - stride];
  }
  for (let p = stride; p < last; p++) out[p] += forward[p] * x[p + stride] + backward[p - stride] * x[p - stride];
}

/** out += A x, where no matrix stands for zero. */
export function addProduct(out: Float64Array, matrix: Stencil | undefined, x: Float64Array): Float64Array {
  if (!matrix) return out;
  addProducts(out, matrix.centre, x);
  for (const band of matrix.bands) addBandProduct(out, band, x);
  return out;
}
