/** A square matrix, not necessarily symmetric, whose entries lie within `width` of the diagonal. */
export class BandedSystem {
  private readonly entries: Float64Array;

  constructor(
    private readonly size: number,
    private readonly width: number,
  ) {
    this.entries = new Float64Array(size * (2 * width + 1));
  }

  add(row: number, column: number, value: number): void {
    this.entries[this.place(row, column)] += value;
  }

  /** Gaussian elimination, which uses the matrix up. There is no pivoting: the diagonal must dominate. */
  solve(right: Float64Array): Float64Array {
    const { size, width, entries } = this;
    const x = right.slice();
    for (let pivot = 0; pivot < size; pivot++) {
      const last = Math.min(size - 1, pivot + width);
      for (let row = pivot + 1; row <= last; row++) {
        const factor = entries[this.place(row, pivot)] / entries[this.place(pivot, pivot)];
        for (let j = pivot + 1; j <= last; j++) entries[this.place(row, j)] -= factor * entries[this.place(pivot, j)];
        x[row] -= factor * x[pivot];
      }
    }
    for (let row = size - 1; row >= 0; row--) {
      for (let j = row + 1; j <= Math.min(size - 1, row + width); j++) x[row] -= entries[this.place(row, j)] * x[j];
      x[row] /= entries[this.place(row, row)];
    }
    return x;
  }

  private place(row: number, column: number): number {
    return 2 * this.width * row + this.width + column;
  }
}
