import { type Matrix, transpose } from "./matrix.js";
import { addScaled, largestMagnitude, scale } from "./vectors.js";

/** Entries below this fraction of the largest are rounding error. */
const NEGLIGIBLE = 2e-15;
const LARGEST_RANK = 300;

function joinRows(rows: Float64Array[], columns: number): Matrix {
  const values = new Float64Array(rows.length * columns);
  for (const [i, row] of rows.entries()) values.set(row, i * columns);
  return { rows: rows.length, columns, values };
}

function positionOfLargest(values: Float64Array): number {
  let position = 0;
  let largest = 0;
  for (let i = 0; i < values.length; i++) {
    if (Math.abs(values[i]) > largest) {
      largest = Math.abs(values[i]);
      position = i;
    }
  }
  return position;
}

/**
 * Factors that, applied in order, equal a square matrix to rounding error: two thin ones where elimination with
 * full pivoting ends early, or else the matrix itself.
 */
export function compress(matrix: Matrix): Matrix[] {
  const size = matrix.rows;
  const remainder = matrix.values.slice();
  const threshold = NEGLIGIBLE * largestMagnitude(remainder);
  const rows: Float64Array[] = [];
  const columns: Float64Array[] = [];
  while (rows.length <= Math.min(size / 4, LARGEST_RANK)) {
    const position = positionOfLargest(remainder);
    const pivot = remainder[position];
    if (Math.abs(pivot) <= threshold) {
      return rows.length === 0 ? [matrix] : [joinRows(rows, size), transpose(joinRows(columns, size))];
    }
    const pivotColumn = position % size;
    const row = remainder.slice(position - pivotColumn, position - pivotColumn + size);
    const column = scale(
      Float64Array.from({ length: size }, (_, i) => remainder[i * size + pivotColumn]),
      1 / pivot,
    );
    for (let i = 0; i < size; i++) addScaled(remainder.subarray(i * size, (i + 1) * size), -column[i], row);
    rows.push(row);
    columns.push(column);
  }
  return [matrix];
}
