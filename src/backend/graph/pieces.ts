import type { Part } from "../float64/kernel.js";
import { view } from "../float64/runs.js";
import type { Node } from "./node.js";

/** A box of a tensor. Its entry at an index is `source[offset + Σ index · strides]`, or else the `fill`. */
export interface Piece {
  from: number[];
  to: number[];
  source?: Node;
  offset: number;
  strides: number[];
  fill?: number;
}

function wholeOf(source: Node, shape: number[], offset: number = 0): Piece[] {
  return [{ from: shape.map(() => 0), to: shape, source, offset, strides: view(shape).strides }];
}

export function squeezed(shape: number[]): number[] {
  return shape.filter((size) => size !== 1);
}

/** The piece, if a tensor is one stretch of an array. */
export function stretchIn([piece, ...rest]: Piece[], shape: number[]): Piece | undefined {
  const { strides } = view(shape);
  const inOrder = shape.every((size, axis) => size === 1 || piece.strides[axis] === strides[axis]);
  return rest.length === 0 && piece.source && inOrder ? piece : undefined;
}

/** What of a part's input lies in its box, at its place in the output. An axis of size 1 is repeated. */
function moved({ frame, shape, from: corner, to: place }: Part, piece: Piece): Piece[] {
  const shifts = place.map((position, axis) => position - corner[axis]);
  const from = place.map((start, axis) =>
    frame[axis] === 1 ? start : Math.max(start, piece.from[axis] + shifts[axis]),
  );
  const to = place.map((start, axis) =>
    Math.min(start + shape[axis], frame[axis] === 1 ? Infinity : piece.to[axis] + shifts[axis]),
  );
  if (from.some((start, axis) => start >= to[axis])) return [];
  const strides = piece.strides.map((stride, axis) => (frame[axis] === 1 ? 0 : stride));
  return [
    {
      ...piece,
      from,
      to,
      strides,
      offset: strides.reduce((offset, stride, axis) => offset - stride * shifts[axis], piece.offset),
    },
  ];
}

/** The boxes around a part. */
function padding(frame: number[], part: Part | undefined, fill: number): Piece[] {
  const zeros = frame.map(() => 0);
  const box = (from: number[], to: number[]): Piece => ({ from, to, offset: 0, strides: zeros, fill });
  if (!part) return [box(zeros, frame)];
  const ends = part.to.map((start, axis) => start + part.shape[axis]);
  const boxes = frame.flatMap((_, axis) => {
    const [from, to] = [
      zeros.map((zero, i) => (i < axis ? part.to[i] : zero)),
      frame.map((size, i) => (i < axis ? ends[i] : size)),
    ];
    return [box(from, to.with(axis, part.to[axis])), box(from.with(axis, ends[axis]), to)];
  });
  return boxes.filter(({ from, to }) => from.every((start, axis) => start < to[axis]));
}

/** Slices, joins, paddings and broadcasts, composed into pieces of other arrays, so that none of them moves any data. */
export class Pieces {
  private readonly known = new Map<Node, Piece[]>();

  constructor(private readonly leaves: ReadonlySet<Node>) {}

  /** Those of a node under a shape of its size. One that cannot be reshaped so is its own source. */
  of(node: Node, shape: number[]): Piece[] {
    const { plan } = node;
    if (this.leaves.has(node) || (plan?.form !== "same" && plan?.form !== "move")) return wholeOf(node, shape);
    if (plan.form === "same") return this.of(node.inputs[0], shape);
    const { frame, parts, fill } = plan;
    const pieces = this.known.get(node) ?? [
      ...parts.flatMap((part) => this.of(node.inputs[part.input], part.frame).flatMap((piece) => moved(part, piece))),
      ...(fill === undefined ? [] : padding(frame, parts[0], fill)),
    ];
    this.known.set(node, pieces);
    if (`${squeezed(frame)}` !== `${squeezed(shape)}`) {
      const stretch = stretchIn(pieces, frame);
      return wholeOf(stretch?.source ?? node, shape, stretch?.offset);
    }
    const long = [...frame.keys()].filter((axis) => frame[axis] !== 1).reverse();
    const axes = shape.map((size) => (size === 1 ? -1 : (long.pop() as number)));
    const spread = (values: number[], otherwise: number): number[] =>
      axes.map((axis) => (axis < 0 ? otherwise : values[axis]));
    return pieces.map((piece) => ({
      ...piece,
      from: spread(piece.from, 0),
      to: spread(piece.to, 1),
      strides: spread(piece.strides, 0),
    }));
  }
}
