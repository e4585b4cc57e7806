import { boxesOf, flatShift, type Lattice, stridesOf } from "./lattice.js";
import { addProducts, product } from "./vectors.js";

/** The entries that join each node with the one at an offset. Every axis wraps around, with zeros where it must not. */
export interface Diagonal {
  offset: number[];
  /** By row. They may hold the matrices of several times, one after another. */
  values: Float64Array;
  /** The rows of one matrix, in threes: start, end, and how far the columns lie from them. */
  runs: Int32Array;
  size: number;
}

/** A sparse matrix that couples each node with some near it. */
export type Stencil = Diagonal[];

export function runsOf({ shape, periodic }: Lattice, offset: number[]): Int32Array {
  if (offset.every((step, axis) => step === 0 || !periodic[axis])) {
    // One run serves, as the rows that would reach past a wall hold zeros.
    const shift = stridesOf(shape).reduce((total, stride, axis) => total + stride * offset[axis], 0);
    return Int32Array.of(Math.max(0, -shift), product(shape) - Math.max(0, shift), shift);
  }
  const cuts = offset.map((step, axis) => (step === 0 ? [] : [(2 * shape[axis] - step) % shape[axis]]));
  const runs = boxesOf(shape, cuts).flatMap(({ corner, starts, length }) => {
    const shift = flatShift(shape, corner, offset);
    return starts.flatMap((start) => [start, start + length, shift]);
  });
  return Int32Array.from(runs);
}

/** The diagonal whose offset is `step` along one axis and 0 along the others. */
export function diagonalAt(stencil: Stencil, axis: number, step: number): Float64Array | undefined {
  return stencil.find(({ offset }) => offset.every((each, i) => each === (i === axis ? step : 0)))?.values;
}

/** A view of one of the matrices. */
export function matrixAt(stencil: Stencil, index: number): Stencil {
  return stencil.map(({ offset, values, runs, size }) => ({
    offset,
    values: values.subarray(index * size, (index + 1) * size),
    runs,
    size,
  }));
}

/** A run this long repays the views that SIMD needs. */
const LONG_RUN = 256;

function addDiagonalProduct(out: Float64Array, diagonal: Diagonal, x: Float64Array, isTransposed: boolean): void {
  const { values, runs, size } = diagonal;
  for (let base = 0; base < values.length; base += size) {
    for (let run = 0; run < runs.length; run += 3) {
      const row = base + runs[run];
      const column = row + runs[run + 2];
      const length = runs[run + 1] - runs[run];
      addProductsAt(out, isTransposed ? column : row, values, row, x, isTransposed ? row : column, length);
    }
  }
}

function addProductsAt(
  out: Float64Array,
  to: number,
  a: Float64Array,
  startA: number,
  b: Float64Array,
  startB: number,
  length: number,
): void {
  if (length >= LONG_RUN)
    addProducts(
      out.subarray(to, to + length),
      a.subarray(startA, startA + length),
      b.subarray(startB, startB + length),
    );
  else for (let k = 0; k < length; k++) out[to + k] += a[startA + k] * b[startB + k];
}

/** out += A x. */
export function addProduct(out: Float64Array, matrix: Stencil, x: Float64Array): Float64Array {
  for (const diagonal of matrix) addDiagonalProduct(out, diagonal, x, false);
  return out;
}

/** out += Aᵀ x. */
export function addTransposedProduct(out: Float64Array, matrix: Stencil, x: Float64Array): Float64Array {
  for (const diagonal of matrix) addDiagonalProduct(out, diagonal, x, true);
  return out;
}

/** Visits the entries of one matrix that are not 0. */
export function forEachEntry(matrix: Stencil, visit: (row: number, column: number, value: number) => void): void {
  for (const { values, runs } of matrix) {
    for (let run = 0; run < runs.length; run += 3) {
      for (let p = runs[run]; p < runs[run + 1]; p++) if (values[p] !== 0) visit(p, p + runs[run + 2], values[p]);
    }
  }
}
