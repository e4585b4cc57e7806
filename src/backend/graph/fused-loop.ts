import { advance, BYTES, type Code, doWhile, i32, pair, type Routine, routine, TYPE } from "../../numerics/wasm.js";
import type { Node } from "./node.js";
import type { Segment } from "./segments.js";

/** An array that a loop reads: streamed, or one number for each of its segments. */
export interface Operand {
  segments: Segment[];
  streamed: boolean;
}

/** Maps of one size that run in one pass, two entries at a time. An odd run writes one entry too many. */
export interface FusedLoop {
  size: number;
  /** In order, each with its inputs: earlier maps, operands or numbers. */
  maps: { node: Node; inputs: (Node | Operand | number)[] }[];
  operands: Operand[];
  stored: Node[];
}

const INTEGER_BYTES = Int32Array.BYTES_PER_ELEMENT;

/**
 * One row for each run over which every operand is in one segment: the run's end, then where each operand is. A
 * streamed operand's address has the run's start taken off, so that one counter serves all.
 */
export function runTable({ size, operands }: FusedLoop, addressOf: (source: Node) => number): Int32Array {
  const table: number[] = [];
  const places = operands.map(() => 0);
  const addresses = new Int32Array(operands.length);
  for (let start = 0; start < size; ) {
    let end = size;
    for (let i = 0; i < operands.length; i++) {
      const { segments, streamed } = operands[i];
      if (start === 0 || segments[places[i]].end === start) {
        const { source, offset } = segments[start === 0 ? 0 : ++places[i]];
        addresses[i] = (addressOf(source) + offset - (streamed ? start : 0)) * BYTES;
      }
      end = Math.min(end, segments[places[i]].end);
    }
    table.push(end * BYTES);
    for (let i = 0; i < addresses.length; i++) table.push(addresses[i]);
    start = end;
  }
  return Int32Array.from(table);
}

/** A routine of the start and the end of the run table. */
export function loopRoutine({ maps, operands, stored }: FusedLoop, addressOf: (node: Node) => number): Routine {
  return routine(2, ([row, tableEnd], declare) => {
    const [k, end] = [declare(TYPE.i32), declare(TYPE.i32)];
    const values = new Map<Node | Operand | number, Code>();
    const [once, perRun, perPair]: Code[][] = [[], [], []];
    const define = (key: Node | Operand | number, value: Code, where: Code[]): void => {
      const variable = declare(TYPE.v128);
      where.push(variable.set(value));
      values.set(key, variable.get);
    };
    const read = (input: Node | Operand | number): Code => {
      if (values.has(input)) return values.get(input) as Code;
      if (typeof input === "number") define(input, pair.of(input), once);
      else {
        const address = i32.load(row.get, (1 + operands.indexOf(input as Operand)) * INTEGER_BYTES);
        if ((input as Operand).streamed) define(input, pair.load(i32.add(address, k.get)), perPair);
        else define(input, pair.loadSplat(address), perRun);
      }
      return values.get(input) as Code;
    };
    for (const { node, inputs } of maps) {
      const simd = node.plan?.form === "map" ? node.plan.operation.simd : undefined;
      define(node, simd?.(...inputs.map(read)) as Code, perPair);
      if (stored.includes(node)) perPair.push(pair.store(k.get, read(node), addressOf(node) * BYTES));
    }
    const run = [
      end.set(i32.load(row.get)),
      perRun,
      doWhile([perPair, advance(k, i32.of(2 * BYTES))], i32.less(k.get, end.get)),
      k.set(end.get),
      advance(row, i32.of((1 + operands.length) * INTEGER_BYTES)),
    ];
    return [once, doWhile(run, i32.less(row.get, tableEnd.get))];
  });
}
