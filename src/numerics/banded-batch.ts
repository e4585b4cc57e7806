import { logDeterminantFrom } from "./banded.js";
import { isWorthStreaming, streamedMap } from "./streamed.js";
import { addProducts, multiplyBy, scale, smallest, split } from "./vectors.js";
import { pair } from "./wasm.js";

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
    for (let i = 0; i < x.length; i++)
      eliminate(
        x[i],
        entries[i][0],
        Math.min(i, bandwidth),
        (lag) => entries[i][lag],
        (lag) => x[i - lag],
      );
  }

  /** x ← L⁻ᵀ x. */
  solveUpper(x: Float64Array[]): void {
    const { entries, bandwidth } = this;
    for (let i = x.length - 1; i >= 0; i--)
      eliminate(
        x[i],
        entries[i][0],
        Math.min(x.length - 1 - i, bandwidth),
        (lag) => entries[i + lag][lag],
        (lag) => x[i + lag],
      );
  }
}

type ByLag = (lag: number) => Float64Array;

/** x ← (x − Σ entry · known) · reciprocal over the lags from 1 to `reach`, of which the first four take one pass. */
function eliminate(x: Float64Array, reciprocals: Float64Array, reach: number, entry: ByLag, known: ByLag): void {
  const atOnce = reach >= 4 && isWorthStreaming(x) ? 4 : 0;
  for (let lag = reach; lag > atOnce; lag--) addProducts(x, entry(lag), known(lag), -1);
  if (atOnce === 0) multiplyBy(x, reciprocals);
  else subtractFour([x, reciprocals, entry(1), known(1), entry(2), known(2), entry(3), known(3), entry(4), known(4)]);
}

const subtractFour = streamedMap(10, ([x, reciprocals, ...factors]) =>
  pair.mul(
    [0, 2, 4, 6].reduce((rest, i) => pair.sub(rest, pair.mul(factors[i], factors[i + 1])), x),
    reciprocals,
  ),
);

function invertRoots(values: Float64Array): void {
  for (let i = 0; i < values.length; i++) values[i] = 1 / Math.sqrt(values[i]);
}
