import { PANEL, panelMachine } from "./cholesky-panel.js";
import { hasSimd } from "./simd.js";
import { innerProduct, subtractMultiple } from "./vectors.js";
import { BYTES } from "./wasm.js";

/** From this bandwidth on, panels of rows are faster. */
const WIDE = 16;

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
    return bandwidth >= WIDE && size >= 2 * WIDE && hasSimd()
      ? this.factorByPanels()
      : this.factorRows(values, 0, size);
  }

  /** Of L Lᵀ, without the unknowns that are held. */
  logDeterminant(): number {
    return logDeterminantFrom(new Float64Array(this.size).map((_, i) => this.values[this.rowStart(i) + i]));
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

  private factorByPanels(): boolean {
    const { values, bandwidth, size, firstColumns } = this;
    const panel = values.length + (values.length % 2);
    const { heap, routines } = panelMachine(panel + (bandwidth + PANEL) * PANEL);
    heap.set(values);
    for (let top = 0; top < size; top += PANEL) {
      const bottom = Math.min(size, top + PANEL);
      let left = top;
      for (let i = top; i < bottom; i++) left = Math.min(left, firstColumns[i]);
      heap.fill(0, panel, panel + (bottom - left) * PANEL);
      for (let i = top; i < bottom; i++) {
        for (
          let j = firstColumns[i], p = panel + (j - left) * PANEL + i - top, row = (i + 1) * bandwidth;
          j <= i;
          j++, p += PANEL
        )
          heap[p] = heap[row + j];
      }
      const [start, own] = [panel * BYTES, (panel + (top - left) * PANEL) * BYTES];
      if (left < top) routines[0](start, start, own, (this.rowStart(left) + left) * BYTES, bandwidth * BYTES);
      routines[1](start, own, own + (bottom - top) * PANEL * BYTES, start, BYTES);
      for (let i = top; i < bottom; i++) {
        for (
          let j = firstColumns[i], p = panel + (j - left) * PANEL + i - top, row = (i + 1) * bandwidth;
          j <= i;
          j++, p += PANEL
        )
          heap[row + j] = heap[p];
      }
      if (!this.factorRows(heap, top, bottom)) return false;
    }
    values.set(heap.subarray(0, values.length));
    return true;
  }

  /** The square of these rows and columns, once the earlier columns have been taken off it. */
  private factorRows(values: Float64Array, start: number, end: number): boolean {
    const { bandwidth, firstColumns } = this;
    for (let i = start; i < end; i++) {
      const rowI = (i + 1) * bandwidth;
      const first = Math.max(start, firstColumns[i]);
      for (let j = first; j < i; j++) {
        const rowJ = (j + 1) * bandwidth;
        const from = Math.max(first, firstColumns[j]);
        values[rowI + j] =
          (values[rowI + j] - innerProduct(values, rowI + from, values, rowJ + from, j - from)) * values[rowJ + j];
      }
      const pivot = values[rowI + i] - innerProduct(values, rowI + first, values, rowI + first, i - first);
      if (!(pivot > 0)) return false;
      values[rowI + i] = 1 / Math.sqrt(pivot);
    }
    return true;
  }
}
