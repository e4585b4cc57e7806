import { block, type Stencil } from "../../numerics/stencil.js";
import { dot, innerProduct } from "../../numerics/vectors.js";
import type { Grid } from "../../problem/grid.js";

/** A stencil averaged over space, as the operator  constant + Σ (second · ∂² + first · ∂)  in undivided differences. */
export interface MeanCoefficients {
  constant: number;
  /** For each axis. */
  second: number[];
  /** For each axis, the mean square: a drift's sign varies. */
  firstSquared: number[];
}

function squaredSkew(forward: Float64Array, backward: Float64Array, stride: number): number {
  let sum = 0;
  for (let p = stride; p < forward.length; p++) {
    // A node on a wall has only one neighbour, and no drift.
    if (forward[p] !== 0 && backward[p - stride] !== 0) sum += (forward[p] - backward[p - stride]) ** 2;
  }
  return sum / forward.length;
}

export function meanCoefficients(stencil: Stencil | undefined, step: number, grid: Grid): MeanCoefficients {
  const { cells, volume, size } = grid;
  if (!stencil) return { constant: 0, second: [], firstSquared: [] };
  const { centre, bands } = block(stencil, step * size, size);
  const second = bands.map(
    ({ stride, forward, backward }) =>
      (dot(cells, forward) + innerProduct(cells, stride, backward, 0, size - stride)) / (2 * volume),
  );
  return {
    constant: second.reduce((sum, each) => sum + 2 * each, dot(cells, centre) / volume),
    second,
    firstSquared: bands.map(({ stride, forward, backward }) => squaredSkew(forward, backward, stride)),
  };
}
