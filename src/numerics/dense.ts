import { BandedMatrix } from "./banded.js";

/** The Cholesky factor of a small symmetric matrix, or undefined if it is not positive definite. */
export function cholesky(rows: readonly ArrayLike<number>[], shift: number = 0): BandedMatrix | undefined {
  const matrix = new BandedMatrix(rows.length, Math.max(1, rows.length - 1));
  for (const [i, row] of rows.entries()) for (let j = 0; j <= i; j++) matrix.values[matrix.rowStart(i) + j] = row[j];
  return matrix.factor(shift) ? matrix : undefined;
}

/** A⁻¹ b, from the factor of A. */
export function solveFactored(factor: BandedMatrix, b: ArrayLike<number>): Float64Array {
  const x = Float64Array.from(b);
  factor.solveLower(x);
  factor.solveUpper(x);
  return x;
}
