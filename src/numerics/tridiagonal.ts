import type { LinearSolver } from "./banded-lu.js";

/**
 * The matrix 1 + factor · A, for an A that couples neighbours along one axis, factored for all its lines at once. An
 * entry that would join the two ends of a line is left out.
 */
export class Tridiagonal implements LinearSolver {
  /** Of the pivots. */
  private readonly reciprocals: Float64Array;

  constructor(
    private readonly before: Float64Array,
    centre: Float64Array,
    private readonly after: Float64Array,
    private readonly factor: number,
    private readonly nodes: number,
    private readonly stride: number,
  ) {
    const reciprocals = new Float64Array(centre.length);
    for (let line = 0; line < centre.length; line += nodes * stride) {
      for (let p = line; p < line + stride; p++) reciprocals[p] = 1 / (1 + factor * centre[p]);
      for (let p = line + stride, end = line + nodes * stride; p < end; p++) {
        const fill = factor * before[p] * after[p - stride] * reciprocals[p - stride];
        reciprocals[p] = 1 / (1 + factor * (centre[p] - fill));
      }
    }
    this.reciprocals = reciprocals;
  }

  hasPivotsFrom(least: number): boolean {
    const { reciprocals } = this;
    for (let p = 0; p < reciprocals.length; p++) if (!(1 / reciprocals[p] >= least)) return false;
    return true;
  }

  solve(x: Float64Array): void {
    this.substitute(x, this.before, this.after, 0);
  }

  solveTransposed(x: Float64Array): void {
    this.substitute(x, this.after, this.before, this.stride);
  }

  /** In the transpose, a row's entries are stored `apart` from it. */
  private substitute(x: Float64Array, below: Float64Array, above: Float64Array, apart: number): void {
    const { reciprocals, factor, nodes, stride } = this;
    for (let line = 0; line < x.length; line += nodes * stride) {
      const end = line + nodes * stride;
      for (let p = line; p < line + stride; p++) x[p] *= reciprocals[p];
      for (let p = line + stride; p < end; p++)
        x[p] = x[p] * reciprocals[p] - factor * below[p - apart] * reciprocals[p] * x[p - stride];
      for (let p = end - stride - 1; p >= line; p--) x[p] -= factor * above[p + apart] * reciprocals[p] * x[p + stride];
    }
  }
}
