import { resample } from "../numerics/interpolation.js";
import { stridesOf, withAxisLength } from "../numerics/lattice.js";
import { addConstant, addScaled, dot, product, weightedDot } from "../numerics/vectors.js";
import type { GeneralSpec } from "./spec.js";

/** Evenly spaced nodes on a box, at evenly spaced times. The last axis varies fastest. */
export interface Grid {
  /** Nodes along each axis. The last node of a periodic one is its first again, and is not counted. */
  shape: number[];
  periodic: boolean[];
  /** Nodes at one time. */
  size: number;
  /** Positions, with both ends. */
  axes: number[][];
  spacings: number[];
  /** Distance in a flat array between neighbours along each axis. */
  strides: number[];
  /** Trapezoid weight of each node. */
  cells: Float64Array;
  /** Their sum. */
  volume: number;
  /** A game at rest has one time and one step, and the time in which it settles as its horizon. */
  times: number[];
  steps: number;
  timeStep: number;
  horizon: number;
  timeOffset: number;
}

function evenlySpaced(from: number, to: number, count: number): number[] {
  // Weighting the ends keeps them, and the symmetry of a symmetric box, exact.
  const inner = (i: number): number => (from * (count - 1 - i) + to * i) / (count - 1);
  return Array.from({ length: count }, (_, i) => (i === 0 ? from : i === count - 1 ? to : inner(i)));
}

export function createGrid(spec: Pick<GeneralSpec, "domain" | "walls" | "horizon" | "grid" | "timeOffset">): Grid {
  const {
    domain,
    walls,
    horizon = 1,
    timeOffset = 0,
    grid: { space, time = 1 },
  } = spec;
  const box = domain ?? space.map(() => [-1, 1]);
  const periodic = space.map((_, axis) => (Array.isArray(walls) ? walls[axis] : walls) === "periodic");
  const shape = space.map((nodes, axis) => nodes - Number(periodic[axis]));
  const spacings = box.map(([from, to], axis) => (to - from) / (space[axis] - 1));
  const [size, strides, steps] = [product(shape), stridesOf(shape), Math.max(1, time - 1)];
  const cells = new Float64Array(size).fill(1);
  for (const [axis, nodes] of shape.entries()) {
    for (let node = 0; node < size; node++) {
      const i = Math.floor(node / strides[axis]) % nodes;
      cells[node] *= spacings[axis] / (!periodic[axis] && (i === 0 || i === nodes - 1) ? 2 : 1);
    }
  }
  const axes = box.map(([from, to], axis) => evenlySpaced(from, to, space[axis]));
  const [volume, times] = [cells.reduce((sum, cell) => sum + cell), evenlySpaced(0, horizon, time)];
  const timeStep = horizon / steps;
  return { shape, periodic, size, axes, spacings, strides, cells, volume, times, steps, timeStep, horizon, timeOffset };
}

export function isAtRest({ times }: Grid): boolean {
  return times.length === 1;
}

/** Which way a step from a node along an axis leads. A reflecting wall turns it round: that is the Neumann constraint. */
export function stepFrom({ shape, periodic }: Grid, axis: number, position: number, step: number): number {
  return periodic[axis] || (position + step >= 0 && position + step < shape[axis]) ? step : -step;
}

/** The position of the neighbour that such a step reaches. */
export function neighbourOf(grid: Grid, axis: number, position: number, step: number): number {
  return (position + stepFrom(grid, axis, position, step) + grid.shape[axis]) % grid.shape[axis];
}

function closedShape({ axes }: Grid): number[] {
  return axes.map((positions) => positions.length);
}

function resized(values: Float64Array, from: number[], to: number[]): Float64Array {
  return to.reduceRight(
    (current, length, axis) =>
      length === from[axis] ? current : withAxisLength(current, to.with(axis, from[axis]), axis, length),
    values,
  );
}

/** Fields at the nodes, with the first node of each periodic axis repeated at its end, as users see them. */
export function withEnds(fields: Float64Array, grid: Grid): Float64Array {
  return resized(fields, grid.shape, closedShape(grid));
}

/** Fields of the shape [count, ...space] on another grid of the same box, with so many `rows` in place of `count`. */
export function regrid(
  fields: Float64Array,
  from: Grid,
  to: Grid,
  rows: number = fields.length / from.size,
): Float64Array {
  const moved = resample(
    withEnds(fields, from),
    [fields.length / from.size, ...closedShape(from)],
    [rows, ...closedShape(to)],
  );
  return resized(moved, closedShape(to), to.shape);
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

/** Along each axis, before − 2 · here + after at every node. */
export function secondDifferences(values: Float64Array, grid: Grid): Float64Array[] {
  return grid.strides.map((stride, axis) => {
    const [nodes, out] = [grid.shape[axis], new Float64Array(values.length)];
    // As if there were no ends, whose nodes are then set apart.
    const inner = out.subarray(stride, -stride);
    inner.set(values.subarray(0, inner.length));
    addScaled(addScaled(inner, -2, values.subarray(stride)), 1, values.subarray(2 * stride));
    for (const i of [0, nodes - 1]) {
      const before = (neighbourOf(grid, axis, i, -1) - i) * stride;
      const after = (neighbourOf(grid, axis, i, 1) - i) * stride;
      for (let line = i * stride; line < out.length; line += nodes * stride) {
        for (let p = line; p < line + stride; p++) out[p] = values[p + before] - 2 * values[p] + values[p + after];
      }
    }
    return out;
  });
}
