import { hasSimd, type Machine, SCRATCH } from "./simd.js";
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
  type Variable,
  when,
} from "./wasm.js";

/** The block of the product whose sums stay in registers. */
const TILE = { rows: 2, columns: 4 };

/**
 * multiplyRows on addresses, for an even or an odd depth. A tile that overhangs spills into the next row, so the tiles
 * go from the last column, at `b` and `out`, to the first.
 */
function productRoutine(odd: boolean): Routine {
  return routine(7, ([a, aEnd, b, bStart, rowBytes, out, outRowBytes], declare) => {
    const several = (count: number, type: number): Variable[] => Array.from({ length: count }, () => declare(type));
    const times = (count: number, variable: Variable): Code => i32.mul(i32.of(count), variable.get);
    const [top, target, k] = several(3, TYPE.i32);
    const [rows, columns] = [several(TILE.rows, TYPE.i32), several(TILE.columns, TYPE.i32)];
    const [left, right] = [several(TILE.rows, TYPE.v128), declare(TYPE.v128)];
    const sums = rows.map(() => several(TILE.columns, TYPE.v128));
    const accumulate = (load: typeof pair.load, entries: number): Code => [
      rows.map((row, i) => left[i].set(load(i32.add(row.get, k.get)))),
      columns.map((column, j) => [
        right.set(load(i32.add(column.get, k.get))),
        sums.map((row, i) => row[j].set(pair.add(row[j].get, pair.mul(left[i].get, right.get)))),
      ]),
      advance(k, i32.of(entries * BYTES)),
    ];
    const more = i32.less(k.get, rowBytes.get);
    const tile = [
      rows.map((row, i) => row.set(i32.add(top.get, times(i, rowBytes)))),
      sums.flat().map((sum) => sum.set(pair.of(0))),
      k.set(i32.of(0)),
      odd ? accumulate(pair.loadLow, 1) : [],
      when(more, doWhile(accumulate(pair.load, 2), more)),
      sums.map((row) => [
        row.map((sum, j) => f64.store(target.get, f64.add(pair.lane(sum.get, 0), pair.lane(sum.get, 1)), j * BYTES)),
        advance(target, outRowBytes.get),
      ]),
    ];
    return doWhile(
      [
        advance(b, times(-TILE.columns, rowBytes)),
        advance(out, i32.of(-TILE.columns * BYTES)),
        columns.map((column, j) => column.set(i32.add(b.get, times(j, rowBytes)))),
        top.set(a.get),
        target.set(out.get),
        doWhile([tile, advance(top, times(TILE.rows, rowBytes))], i32.less(top.get, aEnd.get)),
      ],
      i32.less(bStart.get, b.get),
    );
  });
}

export function plainMultiplyRows(a: Float64Array, b: Float64Array, depth: number, out: Float64Array): Float64Array {
  const columns = b.length / depth;
  for (let entry = 0; entry < out.length; entry++) {
    const [rowA, rowB] = [Math.floor(entry / columns) * depth, (entry % columns) * depth];
    let sum = 0;
    for (let k = 0; k < depth; k++) sum += a[rowA + k] * b[rowB + k];
    out[entry] = sum;
  }
  return out;
}

/** Entries of the left matrix that are copied in at once, which keeps the heap small and in cache. */
const BATCH_ENTRIES = 2 ** 15;

let machine: ((entries: number) => Machine) | undefined;

/** out[i][j] = Σ a[i][k] · b[j][k], where both have rows of `depth` entries. */
export function multiplyRows(a: Float64Array, b: Float64Array, depth: number, out: Float64Array): Float64Array {
  if (!hasSimd()) return plainMultiplyRows(a, b, depth, out);
  machine ??= SCRATCH.link([productRoutine(false), productRoutine(true)]);
  const [rows, columns] = [a.length / depth, b.length / depth];
  const batch = Math.min(rows, TILE.rows * Math.max(16, Math.floor(BATCH_ENTRIES / (depth + columns))));
  const tiled = TILE.columns * Math.ceil(columns / TILE.columns);
  const aStart = tiled * depth;
  const outStart = aStart + (batch + TILE.rows) * depth;
  const { heap, routines } = machine(outStart + (batch + TILE.rows) * tiled);
  const [aAt, outAt, rowBytes] = [aStart * BYTES, (outStart + tiled) * BYTES, depth * BYTES];
  heap.set(b);
  for (let row = 0; row < rows; row += batch) {
    const count = Math.min(batch, rows - row);
    heap.set(count === rows ? a : a.subarray(row * depth, (row + count) * depth), aStart);
    routines[depth % 2](aAt, aAt + count * rowBytes, aAt, 0, rowBytes, outAt, columns * BYTES);
    out.set(heap.subarray(outStart, outStart + count * columns), row * columns);
  }
  return out;
}
