import type { Lattice } from "./lattice.js";
import { applyAlongAxes, type Matrix, transpose } from "./matrix.js";
import { product } from "./vectors.js";

/** A mode's change of phase from node to node. On a circle, each cosine is followed by its sine. */
export function phaseOf({ shape, periodic }: Lattice, axis: number, mode: number): number {
  return periodic[axis] ? (2 * Math.PI * Math.ceil(mode / 2)) / shape[axis] : (Math.PI * mode) / (shape[axis] - 1);
}

/**
 * The first `count` modes of an axis, one a row: cosines between walls, and cosines and sines on a circle. They
 * diagonalise the discrete Laplacian, and are orthonormal under trapezoid weights.
 */
function axisModes(nodes: number, periodic: boolean, spacing: number, count: number): Matrix {
  const [intervals, period] = periodic ? [nodes, nodes] : [nodes - 1, 2 * nodes - 2];
  const [cosines, sines] = [Math.cos, Math.sin].map((wave) =>
    new Float64Array(period).map((_, i) => wave((2 * Math.PI * i) / period)),
  );
  const values = new Float64Array(count * nodes);
  for (let k = 0; k < count; k++) {
    const [waves, wave] = periodic ? [Math.ceil(k / 2), k > 0 && k % 2 === 0 ? sines : cosines] : [k, cosines];
    const amplitude = Math.sqrt((k === 0 || 2 * waves === period ? 1 : 2) / (intervals * spacing));
    for (let i = 0; i < nodes; i++) values[k * nodes + i] = amplitude * wave[(waves * i) % period];
  }
  return { rows: count, columns: nodes, values };
}

/** Products of each axis's modes, as the columns of a matrix Ψ. Transforms take many fields at once. */
export class ModeBasis {
  /** Number of modes. */
  readonly size: number;
  readonly axes: Matrix[];
  private readonly transposed: Matrix[];

  constructor({ shape, periodic, spacings }: Lattice & { spacings: readonly number[] }, counts = shape) {
    this.size = product(counts);
    this.axes = shape.map((nodes, axis) => axisModes(nodes, periodic[axis], spacings[axis], counts[axis]));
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
