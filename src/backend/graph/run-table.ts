import { combinations } from "../../numerics/lattice.js";
import { product } from "../../numerics/vectors.js";
import { BYTES } from "../../numerics/wasm.js";
import { view } from "../float64/runs.js";
import type { Piece } from "./pieces.js";

/** An array that a loop reads: streamed, or one number for each run. */
export interface Operand {
  pieces: Piece[];
  streamed: boolean;
}

/** No run is longer. Padding is read from a constant strip of this length. */
export const STRIP = 1024;
/** The integers before a group's rows. */
export const HEADER = 4;

/** The integers in a row of the table: the run's end and each operand's address, in whole vectors of four. */
export function rowLength(operands: Operand[]): number {
  return 4 * Math.ceil((1 + operands.length) / 4);
}

/**
 * The runs of a loop, over each of which every operand is in one piece. A row has the run's end, then where each operand
 * is, in bytes. A streamed operand's address has the run's start taken off, so that one counter serves all.
 *
 * Neighbouring lines are alike, so the table has groups of them: the number of lines, the bytes of the group, and then
 * for each run of the first line its row, and the row's change from one line to the next.
 */
export function runTable(shape: number[], operands: Operand[], addressOf: (piece: Piece) => number): Int32Array {
  const width = rowLength(operands);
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
  const groups = inner > 0 ? product(shape.slice(0, inner - 1)) * (cuts[inner - 1].length - 1) : 1;
  const runs = cuts[inner].length + Math.floor(product(shape.slice(inner)) / STRIP);
  const table = new Int32Array(groups * (HEADER + 2 * width * runs));
  const index = new Int32Array(inner + 1);
  const lineStride = strides[inner - 1] ?? 0;
  let filled = 0;
  const addRuns = ({ terms, padded }: (typeof cells)[number], first: number, last: number): void => {
    for (let start = first; start < last; start += STRIP, filled += 2 * width) {
      table[filled] = Math.min(last, start + STRIP) * BYTES;
      table[filled + width] = lineStride * BYTES;
      for (let i = 0, term = 0; i < padded.length; i++) {
        const { streamed } = operands[i];
        let address = terms[term++];
        for (let axis = 0; axis <= inner; axis++) address += terms[term++] * index[axis];
        table[filled + 1 + i] = (address - (streamed ? (padded[i] ? start : first) : 0)) * BYTES;
        if (inner > 0) table[filled + width + 1 + i] = (terms[term - 2] - (streamed ? lineStride : 0)) * BYTES;
      }
    }
  };
  const addGroup = (cell: number, start: number, lines: number): void => {
    const [ends, header] = [cuts[inner], filled];
    filled += HEADER;
    for (let interval = 0; interval < ends.length - 1; interval++) {
      index[inner] = ends[interval];
      const [first, last] = [start + ends[interval] * strides[inner], start + ends[interval + 1] * strides[inner]];
      addRuns(cells[cell * (ends.length - 1) + interval], first, last);
    }
    table.set([lines, (filled - header) * table.BYTES_PER_ELEMENT], header);
  };
  const visit = (axis: number, cell: number, start: number): void => {
    const ends = cuts[axis];
    for (let interval = 0; interval < ends.length - 1; interval++) {
      const [within, end] = [cell * (ends.length - 1) + interval, ends[interval + 1]];
      index[axis] = ends[interval];
      if (axis === inner - 1) addGroup(within, start + index[axis] * lineStride, end - index[axis]);
      else for (; index[axis] < end; index[axis]++) visit(axis + 1, within, start + index[axis] * strides[axis]);
    }
  };
  if (inner > 0) visit(0, 0, 0);
  else addGroup(0, 0, 1);
  return table.subarray(0, filled);
}
