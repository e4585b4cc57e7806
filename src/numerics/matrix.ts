import { multiplyRows } from "./matrix-product.js";

/** A dense matrix, row after row. */
export interface Matrix {
  rows: number;
  columns: number;
  values: Float64Array;
}

export function transpose({ rows, columns, values }: Matrix): Matrix {
  return { rows: columns, columns: rows, values: transposeInto(new Float64Array(values.length), values, rows) };
}

/** By strips of rows, which stay in the cache. */
function transposeInto(out: Float64Array, values: Float64Array, rows: number): Float64Array {
  const columns = values.length / rows;
  for (let top = 0; top < rows; top += 32) {
    for (let j = 0, bottom = Math.min(rows, top + 32); j < columns; j++) {
      for (let i = top; i < bottom; i++) out[j * rows + i] = values[i * columns + j];
    }
  }
  return out;
}

export function kronecker(a: Matrix, b: Matrix): Matrix {
  const [rows, columns] = [a.rows * b.rows, a.columns * b.columns];
  const values = new Float64Array(rows * columns);
  for (let row = 0, entry = 0; row < rows; row++) {
    const [rowA, rowB] = [Math.floor(row / b.rows) * a.columns, (row % b.rows) * b.columns];
    for (let i = 0; i < a.columns; i++) {
      for (let j = 0; j < b.columns; j++) values[entry++] = a.values[rowA + i] * b.values[rowB + j];
    }
  }
  return { rows, columns, values };
}

/** The matrix times each of the vectors that lie one after another in `vectors`. */
export function applyToEach(matrix: Matrix, vectors: Float64Array, room?: Float64Array): Float64Array {
  const length = (vectors.length / matrix.columns) * matrix.rows;
  const out = room?.length === length && room !== vectors ? room : new Float64Array(length);
  return multiplyRows(vectors, matrix.values, matrix.columns, out);
}

/** Room between the passes of `applyAlongAxes`, kept because large arrays are dear to make. */
const between: Float64Array[] = [new Float64Array(), new Float64Array()];

/** The product of one matrix per axis (their Kronecker product) times each of the fields. `out` may be the fields. */
export function applyAlongAxes(matrices: Matrix[], fields: Float64Array, out?: Float64Array): Float64Array {
  if (matrices.length === 1) return applyToEach(matrices[0], fields, out);
  let values = fields;
  let size = 1;
  // Each pass transforms the last axis and moves it to the front, which leaves the fields' own index last.
  for (const [pass, { rows, columns, values: matrix }] of matrices.toReversed().entries()) {
    const length = (values.length / columns) * rows;
    if (between[pass % 2].length < length) between[pass % 2] = new Float64Array(length);
    values = multiplyRows(matrix, values, columns, between[pass % 2].subarray(0, length));
    size *= rows;
  }
  return transposeInto(out?.length === values.length ? out : new Float64Array(values.length), values, size);
}
