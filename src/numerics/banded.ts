import { bandedMachine, PANEL } from "./banded-routines.js";
import { hasSimd } from "./simd.js";
import { innerProduct, subtractMultiple } from "./vectors.js";
import { BYTES } from "./wasm.js";

/** From this bandwidth on, SIMD is faster. */
const WIDE = 16;
const STRIP_ENTRIES = 2 ** 13;

/** From the reciprocals of a Cholesky factor's diagonal, where 0 marks a held unknown. */
export function logDeterminantFrom(reciprocals: Float64Array, stride: number = 1): number {
  let total = 0;
  for (let i = 0; i < reciprocals.length; i += stride) if (reciprocals[i] > 0) total -= 2 * Math.log(reciprocals[i]);
  return total;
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
    this.prepareRows(shift);
    return this.isWide() ? this.factorByPanels() : this.factorRows(this.values, 0, this.size);
  }

  /** Of L Lᵀ, without the unknowns that are held. */
  logDeterminant(): number {
    return logDeterminantFrom(this.values.subarray(this.bandwidth), this.bandwidth + 1);
  }

  /** x ← L⁻¹ x. */
  solveLower(x: Float64Array): void {
    if (this.isWide()) {
      this.substitute(x, false);
      return;
    }
    const { values, bandwidth, size, firstColumns } = this;
    for (let i = 0; i < size; i++) {
      const row = (i + 1) * bandwidth;
      const first = firstColumns[i];
      x[i] = (x[i] - innerProduct(values, row + first, x, first, i - first)) * values[row + i];
    }
  }

  /** x ← L⁻ᵀ x. */
  solveUpper(x: Float64Array): void {
    if (this.isWide()) {
      this.substitute(x, true);
      return;
    }
    const { values, bandwidth, size, firstColumns } = this;
    for (let i = size - 1; i >= 0; i--) {
      const row = (i + 1) * bandwidth;
      const first = firstColumns[i];
      x[i] *= values[row + i];
      subtractMultiple(x, first, x[i], values, row + first, i - first);
    }
  }

  private prepareRows(shift: number): void {
    const { values, bandwidth, size, firstColumns } = this;
    for (let i = 0; i < size; i++) {
      const row = this.rowStart(i);
      let first = Math.max(0, i - bandwidth);
      while (first < i && values[row + first] === 0) first++;
      firstColumns[i] = first;
      values[row + i] *= 1 + shift;
    }
  }

  private isWide(): boolean {
    return this.bandwidth >= WIDE && this.size >= 2 * WIDE && hasSimd();
  }

  /** The factor passes through WebAssembly's memory in strips of rows that stay in the cache. */
  private substitute(x: Float64Array, transposed: boolean): void {
    const { values, bandwidth, size } = this;
    const [width, stripStart] = [bandwidth + 1, bandwidth + size];
    const rows = Math.ceil(STRIP_ENTRIES / width);
    const { heap, solveLower, solveUpper } = bandedMachine(stripStart + rows * width);
    heap.fill(0, 0, bandwidth).set(x, bandwidth);
    for (let done = 0; done < size; done += rows) {
      const count = Math.min(rows, size - done);
      const top = transposed ? size - done - count : done;
      heap.set(values.subarray(top * width, (top + count) * width), stripStart);
      const [first, last] = [stripStart * BYTES, (stripStart + (count - 1) * width) * BYTES];
      if (transposed) solveUpper(last, first, (top + count - 1) * BYTES, bandwidth * BYTES);
      else solveLower(first, last, top * BYTES, bandwidth * BYTES);
    }
    x.set(heap.subarray(bandwidth, stripStart));
  }

  private factorByPanels(): boolean {
    const { values, bandwidth, size, firstColumns } = this;
    const panel = values.length + (values.length % 2);
    const { heap, substitute, update, copy } = bandedMachine(panel + (bandwidth + PANEL) * PANEL);
    heap.set(values);
    for (let top = 0; top < size; top += PANEL) {
      const bottom = Math.min(size, top + PANEL);
      let left = top;
      for (let i = top; i < bottom; i++) left = Math.min(left, firstColumns[i]);
      const inBand = (i: number, j: number): number => (this.rowStart(i) + j) * BYTES;
      const inPanel = (i: number, j: number): number => (panel + (j - left) * PANEL + i - top) * BYTES;
      heap.fill(0, panel, panel + (bottom - left) * PANEL);
      for (let i = top; i < bottom; i++)
        copy(inBand(i, firstColumns[i]), inBand(i, i + 1), BYTES, inPanel(i, firstColumns[i]), PANEL * BYTES);
      const start = inPanel(top, left);
      if (left < top) substitute(start, start, inPanel(top, top), inBand(left, left), bandwidth * BYTES);
      update(start, inPanel(top, top), inPanel(top, bottom), start, BYTES);
      for (let i = top; i < bottom; i++)
        copy(inPanel(i, firstColumns[i]), inPanel(i, i + 1), PANEL * BYTES, inBand(i, firstColumns[i]), BYTES);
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
