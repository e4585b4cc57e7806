import { addConstant, dot, product, weightedDot } from "../numerics/vectors.js";
import type { ProblemSpec } from "./spec.js";

/** Evenly spaced nodes on a box, walls included, at evenly spaced times. The last axis varies fastest. */
export interface Grid {
  /** Nodes along each axis. */
  shape: number[];
  /** Nodes at one time. */
  size: number;
  axes: number[][];
  spacings: number[];
  /** Distance in a flat array between neighbours along each axis. */
  strides: number[];
  /** Trapezoid weight of each node. */
  cells: Float64Array;
  /** Their sum. */
  volume: number;
  times: number[];
  timeStep: number;
  horizon: number;
}

function evenlySpaced(from: number, to: number, count: number): number[] {
  // Weighting the ends keeps them, and the symmetry of a symmetric box, exact.
  const inner = (i: number): number => (from * (count - 1 - i) + to * i) / (count - 1);
  return Array.from({ length: count }, (_, i) => (i === 0 ? from : i === count - 1 ? to : inner(i)));
}

/** The position of a flat index along each axis. */
export function unravel(index: number, shape: readonly number[]): number[] {
  const position = new Array<number>(shape.length);
  for (let axis = shape.length - 1, rest = index; axis >= 0; axis--) {
    position[axis] = rest % shape[axis];
    rest = Math.floor(rest / shape[axis]);
  }
  return position;
}

export function createGrid({ domain, horizon, grid }: Pick<ProblemSpec, "domain" | "horizon" | "grid">): Grid {
  const shape = grid.space;
  const box = domain ?? shape.map(() => [-1, 1]);
  const spacings = box.map(([from, to], axis) => (to - from) / (shape[axis] - 1));
  const size = product(shape);
  const width = (i: number, axis: number): number => spacings[axis] / (i === 0 || i === shape[axis] - 1 ? 2 : 1);
  const cells = Float64Array.from({ length: size }, (_, node) => product(unravel(node, shape).map(width)));
  return {
    shape,
    size,
    axes: box.map(([from, to], axis) => evenlySpaced(from, to, shape[axis])),
    spacings,
    strides: shape.map((_, axis) => product(shape.slice(axis + 1))),
    cells,
    volume: cells.reduce((sum, cell) => sum + cell),
    times: evenlySpaced(0, horizon, grid.time),
    timeStep: horizon / (grid.time - 1),
    horizon,
  };
}

/** The integral of values at the nodes, over the volume. */
export function meanOver({ cells, volume }: Grid, values: Float64Array): number {
  return dot(cells, values) / volume;
}

export function rootMeanSquare({ cells, volume }: Grid, values: Float64Array): number {
  return Math.sqrt(weightedDot(cells, values, values) / volume);
}

/** The root mean square about the mean. */
export function spreadOver(grid: Grid, values: Float64Array): number {
  return rootMeanSquare(grid, addConstant(values.slice(), -meanOver(grid, values)));
}

/** Along each axis, before − 2 · here + after at every node, with mirrored walls. */
export function secondDifferences(values: Float64Array, { shape, strides }: Grid): Float64Array[] {
  return strides.map((stride, axis) =>
    values.map((value, node) => {
      const i = Math.floor(node / stride) % shape[axis];
      return (
        values[node + (i === 0 ? stride : -stride)] -
        2 * value +
        values[node + (i === shape[axis] - 1 ? -stride : stride)]
      );
    }),
  );
}
