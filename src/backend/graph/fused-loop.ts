import {
  advance,
  BYTES,
  type Code,
  doWhile,
  f64,
  i32,
  pair,
  type Routine,
  routine,
  TYPE,
} from "../../numerics/wasm.js";
import type { Node } from "./node.js";
import { HEADER, type Operand, rowLength } from "./run-table.js";

/** Maps of one shape that run in one pass, two entries at a time. An odd run writes one entry too many. */
export interface FusedLoop {
  shape: number[];
  /** In order, each with its inputs: earlier maps, operands or numbers. A sum of all of one's entries is among them. */
  maps: { node: Node; inputs: (Node | Operand | number)[] }[];
  operands: Operand[];
  stored: Node[];
}

const INTEGER_BYTES = Int32Array.BYTES_PER_ELEMENT;
const VECTOR_BYTES = 2 * BYTES;

/** A routine of the start and the end of the run table, which it overwrites. */
export function loopRoutine({ maps, operands, stored }: FusedLoop, addressOf: (node: Node) => number): Routine {
  return routine(2, ([group, tableEnd], declare) => {
    const [k, end, row, groupEnd, lines] = Array.from({ length: 5 }, () => declare(TYPE.i32));
    // Where each lane is, and where the run ends, so that a sum can leave out the entry too many.
    const [lanes, limit] = [declare(TYPE.v128), declare(TYPE.v128)];
    const values = new Map<Node | Operand | number, Code>();
    const [once, perRun, perPair, afterRun, last]: Code[][] = [[], [], [], [], []];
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
      if (node.plan?.form === "map") {
        define(node, node.plan.operation.simd?.(...inputs.map(read)) as Code, perPair);
        if (stored.includes(node)) perPair.push(pair.store(k.get, read(node), addressOf(node) * BYTES));
        continue;
      }
      // Summing each run apart keeps the rounding error small.
      const [ofRun, total, value] = [declare(TYPE.v128), declare(TYPE.v128), read(inputs[0])];
      perPair.push(ofRun.set(pair.add(ofRun.get, pair.and(value, pair.less(lanes.get, limit.get)))));
      afterRun.push(total.set(pair.add(total.get, ofRun.get)), ofRun.set(pair.of(0)));
      last.push(f64.store(i32.of(addressOf(node) * BYTES), f64.add(pair.lane(total.get, 0), pair.lane(total.get, 1))));
    }
    if (last.length > 0) {
      perRun.push(lanes.set(pair.from(0, BYTES)), limit.set(pair.splat(f64.fromInteger(i32.sub(end.get, k.get)))));
      perPair.push(lanes.set(pair.add(lanes.get, pair.of(2 * BYTES))));
    }
    const rowBytes = rowLength(operands) * INTEGER_BYTES;
    const toNextLine = Array.from({ length: rowBytes / VECTOR_BYTES }, (_, i) => i * VECTOR_BYTES).map((at) =>
      pair.store(row.get, pair.addIntegers(pair.load(row.get, at), pair.load(row.get, rowBytes + at)), at),
    );
    const run = [
      end.set(i32.load(row.get)),
      perRun,
      doWhile([perPair, advance(k, i32.of(2 * BYTES))], i32.less(k.get, end.get)),
      afterRun,
      k.set(end.get),
      toNextLine,
      advance(row, i32.of(2 * rowBytes)),
    ];
    const line = [
      row.set(i32.add(group.get, i32.of(HEADER * INTEGER_BYTES))),
      doWhile(run, i32.less(row.get, groupEnd.get)),
      advance(lines, i32.of(-1)),
    ];
    const oneGroup = [
      lines.set(i32.load(group.get)),
      groupEnd.set(i32.add(group.get, i32.load(group.get, INTEGER_BYTES))),
      doWhile(line, lines.get),
      group.set(groupEnd.get),
    ];
    return [once, doWhile(oneGroup, i32.less(group.get, tableEnd.get)), last];
  });
}
