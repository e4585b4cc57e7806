import { lazily } from "../common/lazily.js";
import { type Machine, SCRATCH } from "./simd.js";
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

/** Copies the entries from `from` up to `end`, each list with a step of its own. */
const copyRoutine = (): Routine =>
  routine(5, ([from, end, fromStep, to, toStep]) =>
    doWhile(
      [f64.store(to.get, f64.load(from.get)), advance(from, fromStep.get), advance(to, toStep.get)],
      i32.less(from.get, end.get),
    ),
  );

/** Visits the entries of a row before its diagonal, two at a time, after one alone if the band is odd. */
function alongRow(k: Variable, bandBytes: Variable, visit: (load: typeof pair.load, isPair: boolean) => Code): Code {
  return [
    k.set(i32.and(bandBytes.get, i32.of(BYTES))),
    when(k.get, [k.set(i32.of(0)), visit(pair.loadLow, false), k.set(i32.of(BYTES))]),
    doWhile([visit(pair.load, true), advance(k, i32.of(2 * BYTES))], i32.less(k.get, bandBytes.get)),
  ];
}

/**
 * Substitutes in the rows from `row` to `last`, downwards for L and upwards for Lᵀ. `x` is where the first row's band
 * starts in the vector, which has as many zeros before it as the band is wide.
 */
function substitutionRoutine(transposed: boolean): Routine {
  return routine(4, ([row, last, x, bandBytes], declare) => {
    const [k, value, hasMore] = [declare(TYPE.i32), declare(TYPE.v128), declare(TYPE.i32)];
    const [inRow, inX, own] = [i32.add(row.get, k.get), i32.add(x.get, k.get), i32.add(x.get, bandBytes.get)];
    const finish = (entry: Code): Code => f64.store(own, f64.mul(entry, f64.load(i32.add(row.get, bandBytes.get))));
    const gather = [
      value.set(pair.loadLow(own)),
      alongRow(k, bandBytes, (load) => value.set(pair.sub(value.get, pair.mul(load(inRow), load(inX))))),
      finish(f64.add(pair.lane(value.get, 0), pair.lane(value.get, 1))),
    ];
    const spread = [
      finish(f64.load(own)),
      value.set(pair.loadSplat(own)),
      alongRow(k, bandBytes, (load, isPair) => {
        const rest = pair.sub(load(inX), pair.mul(value.get, load(inRow)));
        return isPair ? pair.store(inX, rest) : f64.store(inX, pair.lane(rest, 0));
      }),
    ];
    const move = transposed ? i32.sub : i32.add;
    const next = [
      hasMore.set(i32.sub(row.get, last.get)),
      row.set(move(row.get, i32.add(bandBytes.get, i32.of(BYTES)))),
      x.set(move(x.get, i32.of(BYTES))),
    ];
    return doWhile([transposed ? spread : gather, next], hasMore.get);
  });
}

const linked = lazily(() =>
  SCRATCH.link([panelRoutine(true), panelRoutine(false), copyRoutine(), ...[false, true].map(substitutionRoutine)]),
);

type Name = "substitute" | "update" | "copy" | "solveLower" | "solveUpper";

/** The routines, with a heap of so many entries. */
export function bandedMachine(entries: number): Record<Name, Machine["routines"][number]> & Pick<Machine, "heap"> {
  const { heap, routines } = linked()(entries);
  const [substitute, update, copy, solveLower, solveUpper] = routines;
  return { heap, substitute, update, copy, solveLower, solveUpper };
}
