import { logDeterminantFrom } from "./banded.js";
import { addProducts, multiplyBy, scale, smallest, split } from "./vectors.js";

/**
 * Many narrow banded matrices of one shape that become their own Cholesky factors L, as in BandedMatrix. Each entry
 * is a vector with a value for every matrix, and so is each unknown, which gives all the loops a useful length.
 */
export class BandedBatch {
  readonly values: Float64Array;
  /** Entry (i, j) is `entries[i][i − j]`. */
  readonly entries: Float64Array[][];

  constructor(
    size: number,
    private readonly bandwidth: number,
    count: number,
  ) {
    this.values = new Float64Array(size * (bandwidth + 1) * count);
    this.entries = split(this.values, size).map((row) => split(row, bandwidth + 1));
  }

  /** False if any of the matrices, with its diagonal raised by the fraction `shift`, is not positive definite. */
  factor(shift: number): boolean {
    const { entries, bandwidth } = this;
    return entries.every((row, i) => {
      const reach = Math.min(i, bandwidth);
      scale(row[0], 1 + shift);
      for (let lag = reach; lag >= 0; lag--) {
        const above = entries[i - lag];
        for (let far = lag + 1; far <= reach; far++) addProducts(row[lag], row[far], above[far - lag], -1);
        if (lag > 0) multiplyBy(row[lag], above[0]);
      }
      if (!(smallest(row[0]) > 0)) return false;
      invertRoots(row[0]);
      return true;
    });
  }

  /** Summed over the matrices. */
  logDeterminant(): number {
    return this.entries.reduce((total, [diagonal]) => total + logDeterminantFrom(diagonal), 0);
  }

  /** x ← L⁻¹ x. */
  solveLower(x: Float64Array[]): void {
    const { entries, bandwidth } = this;
    for (let i = 0; i < x.length; i++) {
      for (let lag = Math.min(i, bandwidth); lag > 0; lag--) addProducts(x[i], entries[i][lag], x[i - lag], -1);
      multiplyBy(x[i], entries[i][0]);
    }
  }

  /** x ← L⁻ᵀ x. */
  solveUpper(x: Float64Array[]): void {
    const { entries, bandwidth } = this;
    for (let i = x.length - 1; i >= 0; i--) {
      multiplyBy(x[i], entries[i][0]);
      for (let lag = Math.min(i, bandwidth); lag > 0; lag--) addProducts(x[i - lag], entries[i][lag], x[i], -1);
    }
  }
}

function invertRoots(values: Float64Array): void {
  for (let i = 0; i < values.length; i++) values[i] = 1 / Math.sqrt(values[i]);
}
