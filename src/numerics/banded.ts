import { multiplyRows } from "./matrix-product.js";
import { innerProduct, subtractMultiple } from "./vectors.js";

const TILE_ROWS = 96;

/** From the reciprocals of a Cholesky factor's diagonal, where 0 marks a held unknown. */
export function logDeterminantFrom(reciprocals: Float64Array): number {
  return reciprocals.reduce((total, each) => (each > 0 ? total - 2 * Math.log(each) : total), 0);
}

/** A symmetric banded matrix that becomes its own Cholesky factor L. Only the lower triangle is stored. */
export class BandedMatrix {
  /** Entry (i, j) is at `rowStart(i) + j`. */
  readonly values: Float64Array;
  /** The first column in use in each row; the factor fills in nothing before it. */
  private readonly firstColumns: Int32Array;
  private scratchSpace?: Float64Array;

  constructor(
    readonly size: number,
    readonly bandwidth: number,
  ) {
    this.values = new Float64Array(size * (bandwidth + 1));
    this.firstColumns = new Int32Array(size);
  }

  rowStart(row: number): number {
    return (row + 1) * this.bandwidth;
  }

  /** Adds a multiple of an n × n matrix whose corner is at (top, left), as far as it lies in the lower triangle. */
  addSquare(top: number, left: number, factor: number, square: Float64Array, n: number): void {
    if (factor === 0) return;
    for (let i = 0; i < n; i++) {
      subtractMultiple(this.values, this.rowStart(top + i) + left, -factor, square, i * n, top === left ? i + 1 : n);
    }
  }

  /** Likewise, but only its diagonal. */
  addDiagonal(top: number, left: number, factor: number, square: Float64Array, n: number): void {
    for (let i = 0; i < n; i++) this.values[this.rowStart(top + i) + left + i] += factor * square[i * (n + 1)];
  }

  /**
   * Factors in place, with the diagonal first raised by a fraction of itself, and keeps the reciprocals of L's
   * diagonal. False if the matrix is not positive definite. An infinite diagonal entry holds its unknown at zero.
   */
  factor(shift: number): boolean {
    const { values, bandwidth, size, firstColumns } = this;
    for (let i = 0; i < size; i++) {
      const row = this.rowStart(i);
      let first = Math.max(0, i - bandwidth);
      while (first < i && values[row + first] === 0) first++;
      firstColumns[i] = first;
      values[row + i] *= 1 + shift;
    }
    // A wide band goes by panels of columns, so that most of the work is matrix products.
    const width = bandwidth < 48 ? size : bandwidth < 256 ? 16 : 32;
    for (let start = 0; start < size; start += width) {
      const end = Math.min(start + width, size);
      if (start > 0) this.subtractEarlierColumns(start, end);
      if (!this.factorPanel(start, end)) return false;
    }
    return true;
  }

  /** Of L Lᵀ, without the unknowns that are held. */
  logDeterminant(): number {
    return logDeterminantFrom(Float64Array.from({ length: this.size }, (_, i) => this.values[this.rowStart(i) + i]));
  }

  /** x ← L⁻¹ x. */
  solveLower(x: Float64Array): void {
    const { values, bandwidth, size, firstColumns } = this;
    for (let i = 0; i < size; i++) {
      const row = (i + 1) * bandwidth;
      const first = firstColumns[i];
      x[i] = (x[i] - innerProduct(values, row + first, x, first, i - first)) * values[row + i];
    }
  }

  /** x ← L⁻ᵀ x. */
  solveUpper(x: Float64Array): void {
    const { values, bandwidth, size, firstColumns } = this;
    for (let i = size - 1; i >= 0; i--) {
      const row = (i + 1) * bandwidth;
      const first = firstColumns[i];
      x[i] *= values[row + i];
      subtractMultiple(x, first, x[i], values, row + first, i - first);
    }
  }

  private subtractEarlierColumns(start: number, end: number): void {
    const { values, bandwidth, size, firstColumns } = this;
    const lastRow = Math.min(size, start + bandwidth);
    const width = end - start;
    for (let top = start; top < lastRow; top += TILE_ROWS) {
      const bottom = Math.min(top + TILE_ROWS, lastRow);
      const from = Math.min(...firstColumns.subarray(top, bottom));
      if (from >= start) continue;
      const rows = this.pack(top, bottom, from, start, 0);
      const panel = this.pack(start, end, from, start, rows.length);
      const known = multiplyRows(
        rows,
        panel,
        start - from,
        this.scratch(rows.length + panel.length, (bottom - top) * width),
      );
      for (let i = top; i < bottom; i++) {
        const row = (i + 1) * bandwidth;
        const knownRow = (i - top) * width - start;
        for (let j = Math.max(start, firstColumns[i]), last = Math.min(end - 1, i); j <= last; j++) {
          values[row + j] -= known[knownRow + j];
        }
      }
    }
  }

  /** The entries of some rows and columns as a dense matrix, in the scratch space from `offset` on. */
  private pack(top: number, bottom: number, left: number, right: number, offset: number): Float64Array {
    const packed = this.scratch(offset, (bottom - top) * (right - left)).fill(0);
    for (let i = top; i < bottom; i++) {
      const [row, first] = [this.rowStart(i), Math.max(left, this.firstColumns[i])];
      if (first < right)
        packed.set(this.values.subarray(row + first, row + right), (i - top) * (right - left) + first - left);
    }
    return packed;
  }

  private scratch(offset: number, length: number): Float64Array {
    this.scratchSpace ??= new Float64Array(3 * TILE_ROWS * this.bandwidth);
    return this.scratchSpace.subarray(offset, offset + length);
  }

  private factorPanel(start: number, end: number): boolean {
    const { values, bandwidth, size, firstColumns } = this;
    for (let i = start; i < Math.min(size, end + bandwidth); i++) {
      const rowI = (i + 1) * bandwidth;
      const first = Math.max(start, firstColumns[i]);
      for (let j = first; j < Math.min(i, end); j++) {
        const rowJ = (j + 1) * bandwidth;
        const from = Math.max(first, firstColumns[j]);
        const known = innerProduct(values, rowI + from, values, rowJ + from, j - from);
        values[rowI + j] = (values[rowI + j] - known) * values[rowJ + j];
      }
      if (i >= end) continue;
      const pivot = values[rowI + i] - innerProduct(values, rowI + first, values, rowI + first, i - first);
      if (!(pivot > 0)) return false;
      values[rowI + i] = 1 / Math.sqrt(pivot);
    }
    return true;
  }
}
