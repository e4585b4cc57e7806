import { applyAlongAxes, type Matrix, transpose } from "./matrix.js";
import { product } from "./vectors.js";

/**
 * The first `count` modes cos(π k i / (nodes − 1)) of an axis, one a row. They have zero slope at the walls,
 * diagonalise the discrete Laplacian, and are orthonormal under trapezoid weights.
 */
function cosineModes(nodes: number, spacing: number, count: number = nodes): Matrix {
  const intervals = nodes - 1;
  const cosines = Float64Array.from({ length: 2 * intervals }, (_, i) => Math.cos((Math.PI * i) / intervals));
  const values = new Float64Array(count * nodes);
  for (let k = 0; k < count; k++) {
    const amplitude = Math.sqrt((k === 0 || k === intervals ? 1 : 2) / (intervals * spacing));
    for (let i = 0; i < nodes; i++) values[k * nodes + i] = amplitude * cosines[(k * i) % cosines.length];
  }
  return { rows: count, columns: nodes, values };
}

/** Products of cosine modes over a box, as the columns of a matrix Ψ. Transforms take many fields at once. */
export class CosineBasis {
  /** Number of modes. */
  readonly size: number;
  readonly axes: Matrix[];
  private readonly transposed: Matrix[];

  constructor(
    shape: readonly number[],
    spacings: readonly number[],
    readonly counts: readonly number[] = shape,
  ) {
    this.size = product(counts);
    this.axes = shape.map((nodes, axis) => cosineModes(nodes, spacings[axis], counts[axis]));
    this.transposed = this.axes.map(transpose);
  }

  /** Ψᵀ times each of the fields, which lie one after another. */
  analyse(fields: Float64Array): Float64Array {
    return applyAlongAxes(this.axes, fields);
  }

  /** Ψ times each set of amplitudes. */
  synthesise(amplitudes: Float64Array): Float64Array {
    return applyAlongAxes(this.transposed, amplitudes);
  }
}
