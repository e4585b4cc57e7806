import { combinations } from "../../numerics/lattice.js";
import { product } from "../../numerics/vectors.js";
import { BYTES } from "../../numerics/wasm.js";
import { view } from "../float64/runs.js";
import type { FusedLoop } from "./fused-loop.js";
import type { Piece } from "./pieces.js";

/** No run is longer. Padding is read from a constant strip of this length. */
export const STRIP = 1024;

/**
 * One row for each run of a loop over which every operand is in one piece: the run's end, then where each operand is,
 * in bytes. A streamed operand's address has the run's start taken off, so that one counter serves all.
 */
export function runTable({ shape, operands }: FusedLoop, addressOf: (piece: Piece) => number): Int32Array {
  const all = operands.flatMap(({ pieces }) => pieces);
  const cuts = shape.map((size, axis) =>
    [...new Set([0, size, ...all.map(({ from }) => from[axis])])].sort((a, b) => a - b),
  );
  const continues = (axis: number): boolean =>
    cuts[axis].length === 2 && all.every(({ strides }) => strides[axis - 1] === strides[axis] * shape[axis]);
  let inner = shape.length - 1;
  while (inner > 0 && continues(inner)) inner--;
  const { strides } = view(shape);
  // Within a cell, each address is an offset plus a stride for each axis up to the inner one.
  const cells = combinations(cuts.slice(0, inner + 1).map((ends) => ends.slice(0, -1))).map((corner) => {
    const pieces = operands.map(
      ({ pieces: own }) =>
        own.find(({ from, to }) => corner.every((i, axis) => from[axis] <= i && i < to[axis])) as Piece,
    );
    const terms = pieces.flatMap((piece) => [addressOf(piece) + piece.offset, ...piece.strides.slice(0, inner + 1)]);
    return { terms: Int32Array.from(terms), padded: pieces.map(({ source }) => source === undefined) };
  });
  const lines = product(shape.slice(0, inner));
  const table = new Int32Array((lines * cuts[inner].length + product(shape) / STRIP) * (1 + operands.length));
  const index = new Int32Array(inner + 1);
  let filled = 0;
  const addRuns = ({ terms, padded }: (typeof cells)[number], first: number, last: number): void => {
    for (let start = first; start < last; start += STRIP) {
      table[filled++] = Math.min(last, start + STRIP) * BYTES;
      for (let i = 0, term = 0; i < padded.length; i++) {
        let address = terms[term++];
        for (let axis = 0; axis <= inner; axis++) address += terms[term++] * index[axis];
        table[filled++] = (address - (operands[i].streamed ? (padded[i] ? start : first) : 0)) * BYTES;
      }
    }
  };
  const visit = (axis: number, cell: number, start: number): void => {
    const ends = cuts[axis];
    for (let interval = 0; interval < ends.length - 1; interval++) {
      const within = cell * (ends.length - 1) + interval;
      index[axis] = ends[interval];
      if (axis === inner)
        addRuns(cells[within], start + ends[interval] * strides[axis], start + ends[interval + 1] * strides[axis]);
      else
        for (; index[axis] < ends[interval + 1]; index[axis]++)
          visit(axis + 1, within, start + index[axis] * strides[axis]);
    }
  };
  visit(0, 0, 0);
  return table.subarray(0, filled);
}
