import { innerProduct, subtractMultiple } from "./vectors.js";

/** A banded matrix near enough to the identity to become its own factors L U without pivoting. */
export class BandedLu {
  /** Entry (i, j) is at `rowStart(i) + j`. */
  readonly values: Float64Array;

  constructor(
    readonly size: number,
    readonly bandwidth: number,
  ) {
    this.values = new Float64Array(size * (2 * bandwidth + 1));
  }

  rowStart(row: number): number {
    return (2 * row + 1) * this.bandwidth;
  }

  /** Factors in place, and keeps the reciprocals of U's diagonal. False if a pivot is below `least`. */
  factor(least: number): boolean {
    const { values, bandwidth, size } = this;
    for (let j = 0; j < size; j++) {
      const pivot = this.rowStart(j) + j;
      if (!(values[pivot] >= least)) return false;
      values[pivot] = 1 / values[pivot];
      const reach = Math.min(bandwidth, size - 1 - j);
      for (let i = j + 1; i <= j + reach; i++) {
        const entry = this.rowStart(i) + j;
        values[entry] *= values[pivot];
        subtractMultiple(values, entry + 1, values[entry], values, pivot + 1, reach);
      }
    }
    return true;
  }

  /** x ← A⁻¹ x. */
  solve(x: Float64Array): void {
    const { values, bandwidth, size } = this;
    for (let i = 0; i < size; i++) {
      const first = Math.max(0, i - bandwidth);
      x[i] -= innerProduct(values, this.rowStart(i) + first, x, first, i - first);
    }
    for (let i = size - 1; i >= 0; i--) {
      const pivot = this.rowStart(i) + i;
      x[i] = (x[i] - innerProduct(values, pivot + 1, x, i + 1, Math.min(bandwidth, size - 1 - i))) * values[pivot];
    }
  }

  /** x ← A⁻ᵀ x. */
  solveTransposed(x: Float64Array): void {
    const { values, bandwidth, size } = this;
    for (let i = 0; i < size; i++) {
      const pivot = this.rowStart(i) + i;
      x[i] *= values[pivot];
      subtractMultiple(x, i + 1, x[i], values, pivot + 1, Math.min(bandwidth, size - 1 - i));
    }
    for (let i = size - 1; i >= 0; i--) {
      const first = Math.max(0, i - bandwidth);
      subtractMultiple(x, first, x[i], values, this.rowStart(i) + first, i - first);
    }
  }
}
