import { innerProduct, subtractMultiple } from "./vectors.js";

/** Each method overwrites x. */
export interface LinearSolver {
  solve(x: Float64Array): void;
  solveTransposed(x: Float64Array): void;
}

/** Calls `add` for each entry of a sparse matrix. Entries at one place add up. */
export type Entries = (add: (row: number, column: number, value: number) => void) => void;

/** A sparse matrix, reordered into a band, that becomes its own factors L U. */
export class BandedLu implements LinearSolver {
  private readonly size: number;
  private bandwidth = 0;
  /** Entry (i, j) is at `i · pitch + bandwidth + j`. */
  private readonly pitch: number;
  private readonly values: Float64Array;
  /** For each step, the row that was swapped in, and the length of U's row beyond the diagonal. */
  private readonly swaps: Int32Array;
  private readonly reaches: Int32Array;
  private readonly ordered: Float64Array;

  /** `places` gives each unknown's place in the band. Without `pivoting`, the matrix must be near the identity. */
  constructor(
    entries: Entries,
    private readonly places: Int32Array,
    private readonly pivoting: boolean = false,
  ) {
    entries((row, column) => {
      this.bandwidth = Math.max(this.bandwidth, Math.abs(places[row] - places[column]));
    });
    const { bandwidth } = this;
    const [size, pitch] = [places.length, (pivoting ? 3 : 2) * bandwidth];
    const values = new Float64Array(size * (pitch + 1));
    entries((row, column, value) => {
      values[places[row] * pitch + bandwidth + places[column]] += value;
    });
    [this.size, this.pitch, this.values] = [size, pitch, values];
    [this.swaps, this.reaches, this.ordered] = [new Int32Array(size), new Int32Array(size), new Float64Array(size)];
  }

  /** Factors in place, and keeps the reciprocals of U's diagonal. False if a pivot is 0, or below `least`. */
  factor(least: number = -Infinity): boolean {
    const { values, bandwidth, size, pitch } = this;
    for (let j = 0, lastColumn = 0; j < size; j++) {
      const [pivot, below] = [j * pitch + bandwidth + j, Math.min(bandwidth, size - 1 - j)];
      let best = 0;
      for (let i = 1; this.pivoting && i <= below; i++)
        if (Math.abs(values[pivot + i * pitch]) > Math.abs(values[pivot + best * pitch])) best = i;
      lastColumn = Math.min(size - 1, Math.max(lastColumn, j + best + bandwidth));
      const reach = lastColumn - j;
      for (let p = pivot, q = pivot + best * pitch; best > 0 && p <= pivot + reach; p++, q++) {
        const value = values[p];
        values[p] = values[q];
        values[q] = value;
      }
      this.swaps[j] = j + best;
      this.reaches[j] = reach;
      if (!(values[pivot] >= least) || values[pivot] === 0) return false;
      values[pivot] = 1 / values[pivot];
      for (let entry = pivot + pitch, i = 0; i < below; i++, entry += pitch) {
        values[entry] *= values[pivot];
        if (values[entry] !== 0) subtractMultiple(values, entry + 1, values[entry], values, pivot + 1, reach);
      }
    }
    return true;
  }

  solve(b: Float64Array): void {
    const { values, bandwidth, size, pitch, swaps, reaches, places, ordered: x } = this;
    for (let i = 0; i < size; i++) x[places[i]] = b[i];
    for (let j = 0; j < size; j++) {
      const value = x[swaps[j]];
      x[swaps[j]] = x[j];
      x[j] = value;
      for (let i = j + 1, last = Math.min(size - 1, j + bandwidth); i <= last; i++)
        x[i] -= value * values[i * pitch + bandwidth + j];
    }
    for (let i = size - 1; i >= 0; i--) {
      const pivot = i * pitch + bandwidth + i;
      x[i] = (x[i] - innerProduct(values, pivot + 1, x, i + 1, reaches[i])) * values[pivot];
    }
    for (let i = 0; i < size; i++) b[i] = x[places[i]];
  }

  solveTransposed(b: Float64Array): void {
    const { values, bandwidth, size, pitch, swaps, reaches, places, ordered: x } = this;
    for (let i = 0; i < size; i++) x[places[i]] = b[i];
    for (let i = 0; i < size; i++) {
      const pivot = i * pitch + bandwidth + i;
      x[i] *= values[pivot];
      subtractMultiple(x, i + 1, x[i], values, pivot + 1, reaches[i]);
    }
    for (let j = size - 1; j >= 0; j--) {
      let value = x[j];
      for (let i = j + 1, last = Math.min(size - 1, j + bandwidth); i <= last; i++)
        value -= x[i] * values[i * pitch + bandwidth + j];
      x[j] = x[swaps[j]];
      x[swaps[j]] = value;
    }
    for (let i = 0; i < size; i++) b[i] = x[places[i]];
  }
}
