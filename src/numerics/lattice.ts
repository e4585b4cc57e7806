import { product } from "./vectors.js";

/** Evenly spaced nodes, the last axis varying fastest. A periodic axis has its last node next to its first. */
export interface Lattice {
  shape: readonly number[];
  periodic: readonly boolean[];
}

export function stridesOf(shape: readonly number[]): number[] {
  return shape.map((_, axis) => product(shape.slice(axis + 1)));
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

/** Every list with one entry from each of the lists. */
export function combinations<Each>(lists: readonly (readonly Each[])[]): Each[][] {
  return lists.reduce<Each[][]>(
    (partial, list) => partial.flatMap((start) => list.map((each) => [...start, each])),
    [[]],
  );
}

/** A box of nodes, as runs of one length. */
export interface Box {
  corner: number[];
  starts: number[];
  length: number;
}

/** The boxes into which a shape falls when each axis is cut before these positions. */
export function boxesOf(shape: readonly number[], cuts: number[][]): Box[] {
  const strides = stridesOf(shape);
  const intervals = cuts.map((positions, axis) => {
    const ends = [...new Set([0, ...positions, shape[axis]])].sort((a, b) => a - b);
    return ends.slice(1).map((to, i) => [ends[i], to]);
  });
  const last = Math.max(
    0,
    intervals.findLastIndex((each) => each.length > 1),
  );
  return combinations(intervals).map((box) => {
    let starts = [box[last][0] * strides[last]];
    for (const [axis, [from, to]] of box.slice(0, last).entries())
      starts = starts.flatMap((start) =>
        Array.from({ length: to - from }, (_, i) => start + (from + i) * strides[axis]),
      );
    return { corner: box.map(([from]) => from), starts, length: (box[last][1] - box[last][0]) * strides[last] };
  });
}

/** How far a node lies, in the flat array, from the one at this offset. Every axis wraps around. */
export function flatShift(shape: readonly number[], position: number[], offset: readonly number[]): number {
  const moves = position.map((i, axis) => ((i + offset[axis] + 2 * shape[axis]) % shape[axis]) - i);
  return stridesOf(shape).reduce((shift, stride, axis) => shift + stride * moves[axis], 0);
}

/** Values with one axis cut to this length, or lengthened to it by starting over. Any leading axes may be left out. */
export function withAxisLength(
  values: Float64Array,
  shape: readonly number[],
  axis: number,
  length: number,
): Float64Array {
  const [nodes, inner] = [shape[axis], product(shape.slice(axis + 1))];
  const out = new Float64Array((values.length / nodes) * length);
  for (let from = 0, to = 0; to < out.length; from += nodes * inner) {
    for (let i = 0; i < length * inner; i++) out[to++] = values[from + (i % (nodes * inner))];
  }
  return out;
}

/** Each axis's length when circles are folded flat. */
function foldedLengths({ shape, periodic }: Lattice): number[] {
  return shape.map((nodes, axis) => (periodic[axis] ? nodes / 2 : nodes));
}

/** How far apart neighbours lie in the `narrowOrder`. */
export function bandwidthOf(lattice: Lattice): number {
  return product(lattice.shape) / Math.max(...foldedLengths(lattice));
}

/** Each node's place in an order that keeps neighbours close: the longest axis varies slowest, and circles are folded. */
export function narrowOrder(lattice: Lattice): Int32Array {
  const [{ shape, periodic }, lengths] = [lattice, foldedLengths(lattice)];
  const axes = [...shape.keys()].sort((a, b) => lengths[b] - lengths[a]);
  const [own, ordered] = [stridesOf(shape), stridesOf(axes.map((axis) => shape[axis]))];
  const places = new Int32Array(product(shape));
  for (const [rank, axis] of axes.entries()) {
    const nodes = shape[axis];
    for (let node = 0; node < places.length; node++) {
      const i = Math.floor(node / own[axis]) % nodes;
      places[node] += ordered[rank] * (periodic[axis] ? Math.min(2 * i, 2 * (nodes - i) - 1) : i);
    }
  }
  return places;
}
