import { multiplyRows } from "./matrix-product.js";

/** A dense matrix, row after row. */
export interface Matrix {
  rows: number;
  columns: number;
  values: Float64Array;
}

export function transpose({ rows, columns, values }: Matrix): Matrix {
  const flipped = new Float64Array(values.length);
  for (let i = 0; i < rows; i++) {
    for (let j = 0; j < columns; j++) flipped[j * rows + i] = values[i * columns + j];
  }
  return { rows: columns, columns: rows, values: flipped };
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
export function applyToEach(matrix: Matrix, vectors: Float64Array): Float64Array {
  const out = new Float64Array((vectors.length / matrix.columns) * matrix.rows);
  return multiplyRows(vectors, matrix.values, matrix.columns, out);
}

/** The product of one matrix per axis (their Kronecker product) times each of the fields. */
export function applyAlongAxes(matrices: Matrix[], fields: Float64Array): Float64Array {
  if (matrices.length === 1) return applyToEach(matrices[0], fields);
  let values = fields;
  let size = 1;
  // Each pass transforms the last axis and moves it to the front, which leaves the fields' own index last.
  for (const { rows, columns, values: matrix } of matrices.toReversed()) {
    values = multiplyRows(matrix, values, columns, new Float64Array((values.length / columns) * rows));
    size *= rows;
  }
  return transpose({ rows: size, columns: values.length / size, values }).values;
}
