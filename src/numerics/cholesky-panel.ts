import { type Machine, SCRATCH } from "./simd.js";
import { advance, BYTES, type Code, doWhile, i32, pair, type Routine, routine, TYPE, when } from "./wasm.js";

/** The rows of a banded Cholesky factor that are found together. A panel holds them column after column. */
export const PANEL = 8;

const COLUMN_BYTES = PANEL * BYTES;

/**
 * From each of a panel's columns, `column` up to `end`, subtracts the earlier ones times a row of factors. When it
 * `substitutes`, those are all the columns before it, the row is the finished one of its own number, and its pivot
 * divides. Otherwise they are the columns before the first, and the row is one of the panel's own.
 */
function panelRoutine(substitutes: boolean): Routine {
  return routine(5, ([panel, column, end, row, rowStep], declare) => {
    const [source, factor, last, value] = [declare(TYPE.i32), declare(TYPE.i32), declare(TYPE.i32), declare(TYPE.v128)];
    const sums = Array.from({ length: PANEL / 2 }, () => declare(TYPE.v128));
    const more = i32.less(source.get, (substitutes ? column : last).get);
    const subtract = [
      value.set(pair.loadSplat(factor.get)),
      sums.map((sum, i) => sum.set(pair.sub(sum.get, pair.mul(value.get, pair.load(source.get, 2 * i * BYTES))))),
      advance(source, i32.of(COLUMN_BYTES)),
      advance(factor, i32.of(substitutes ? BYTES : COLUMN_BYTES)),
    ];
    const finished = (sum: Code): Code => (substitutes ? pair.mul(sum, pair.loadSplat(factor.get)) : sum);
    const oneColumn = [
      sums.map((sum, i) => sum.set(pair.load(column.get, 2 * i * BYTES))),
      [source.set(panel.get), factor.set(row.get), when(more, doWhile(subtract, more))],
      sums.map((sum, i) => pair.store(column.get, finished(sum.get), 2 * i * BYTES)),
      [advance(column, i32.of(COLUMN_BYTES)), advance(row, rowStep.get)],
    ];
    return [last.set(column.get), doWhile(oneColumn, i32.less(column.get, end.get))];
  });
}

let machine: ((entries: number) => Machine) | undefined;

/** A heap of so many entries, with the routine that substitutes and then the other. */
export function panelMachine(entries: number): Machine {
  machine ??= SCRATCH.link([panelRoutine(true), panelRoutine(false)]);
  return machine(entries);
}
