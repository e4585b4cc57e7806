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

/**
 * out[i][j] = Σ a[i][k] · b[j][k], where both have rows of `depth` entries.
 * Tiles of 2 × 4 sums stay in registers; at an edge a tile repeats the last row.
 */
export function multiplyRows(a: Float64Array, b: Float64Array, depth: number, out: Float64Array): Float64Array {
  const rows = a.length / depth;
  const columns = b.length / depth;
  for (let j0 = 0; j0 < columns; j0 += 4) {
    const j1 = Math.min(j0 + 1, columns - 1);
    const j2 = Math.min(j0 + 2, columns - 1);
    const j3 = Math.min(j0 + 3, columns - 1);
    for (let i0 = 0; i0 < rows; i0 += 2) {
      const i1 = Math.min(i0 + 1, rows - 1);
      let [s00, s01, s02, s03, s10, s11, s12, s13] = [0, 0, 0, 0, 0, 0, 0, 0];
      for (let k = 0; k < depth; k++) {
        const a0 = a[i0 * depth + k];
        const a1 = a[i1 * depth + k];
        const b0 = b[j0 * depth + k];
        const b1 = b[j1 * depth + k];
        const b2 = b[j2 * depth + k];
        const b3 = b[j3 * depth + k];
        s00 += a0 * b0;
        s01 += a0 * b1;
        s02 += a0 * b2;
        s03 += a0 * b3;
        s10 += a1 * b0;
        s11 += a1 * b1;
        s12 += a1 * b2;
        s13 += a1 * b3;
      }
      out[i0 * columns + j0] = s00;
      out[i0 * columns + j1] = s01;
      out[i0 * columns + j2] = s02;
      out[i0 * columns + j3] = s03;
      out[i1 * columns + j0] = s10;
      out[i1 * columns + j1] = s11;
      out[i1 * columns + j2] = s12;
      out[i1 * columns + j3] = s13;
    }
  }
  return out;
}

/** The matrix times each of the vectors that lie one after another in `vectors`. */
export function applyToEach(matrix: Matrix, vectors: Float64Array): Float64Array {
  const out = new Float64Array((vectors.length / matrix.columns) * matrix.rows);
  return multiplyRows(vectors, matrix.values, matrix.columns, out);
}
