import { lazily } from "../common/lazily.js";
import { Arena, hasSimd, type Machine } from "./simd.js";
import { advance, BYTES, type Code, type Declare, doWhile, i32, pair, type Routine, routine, TYPE } from "./wasm.js";

// Loops over whole arrays with SIMD. The arrays pass through WebAssembly's memory in blocks that stay in the cache: to
// copy an entry takes a tenth of what a JavaScript loop spends on it, and nothing waits for the JIT compiler.

/** Shorter arrays are faster in plain loops. */
const SHORTEST = 96;
const BLOCK = 2048;
/** The heap starts with the numbers that a loop takes or gives. The gap also keeps blocks from sharing cache lines. */
const GAP = 8;
const startOf = (array: number): number => GAP + array * (BLOCK + GAP);
/** Entries for each turn of a loop. */
const STRIDE = 4;

const ARENA = new Arena();

export function isWorthStreaming({ length }: Float64Array): boolean {
  return length >= SHORTEST && hasSimd();
}

type Turn = (entries: Code[], at: Code, half: number) => Code;

/** A routine of the end of the block, in bytes. */
function loopOver(arrays: number, write: (declare: Declare) => [Code, Turn, Code]): Routine {
  return routine(1, ([end], declare) => {
    const [k, [before, turn, after]] = [declare(TYPE.i32), write(declare)];
    const halves = [0, 1].map((half) => {
      const entries = Array.from({ length: arrays }, (_, i) => pair.load(k.get, (startOf(i) + 2 * half) * BYTES));
      return turn(entries, k.get, half);
    });
    return [before, doWhile([halves, advance(k, i32.of(STRIDE * BYTES))], i32.less(k.get, end.get)), after];
  });
}

function machineOf(arrays: number, make: () => Routine): () => Machine {
  const linked = lazily(() => ARENA.link([make()]));
  return () => linked()(startOf(arrays));
}

function load(heap: Float64Array, arrays: Float64Array[], start: number, end: number): void {
  for (let i = 0; i < arrays.length; i++)
    heap.set(end - start === arrays[i].length ? arrays[i] : arrays[i].subarray(start, end), startOf(i));
}

/** A function that sets each entry of the first array to a formula of all the arrays' entries, and of two numbers. */
export function streamedMap(
  count: number,
  formula: (entries: Code[], first: Code, second: Code) => Code,
): (arrays: Float64Array[], first?: number, second?: number) => Float64Array {
  const machine = machineOf(count, () =>
    loopOver(count, (declare) => {
      const numbers = [declare(TYPE.v128), declare(TYPE.v128)];
      return [
        numbers.map((number, i) => number.set(pair.loadSplat(i32.of(i * BYTES)))),
        (entries, at, half) =>
          pair.store(at, formula(entries, numbers[0].get, numbers[1].get), (startOf(0) + 2 * half) * BYTES),
        [],
      ];
    }),
  );
  return (arrays, first = 0, second = 0) => {
    const { heap, routines } = machine();
    const target = arrays[0];
    heap[0] = first;
    heap[1] = second;
    for (let start = 0; start < target.length; start += BLOCK) {
      const length = Math.min(BLOCK, target.length - start);
      load(heap, arrays, start, start + length);
      routines[0](length * BYTES);
      target.set(heap.subarray(GAP, GAP + length), start);
    }
    return target;
  };
}

/** A function that joins a term of the arrays' entries over all of them. The term of zeros must count for nothing. */
export function streamedFold(
  count: number,
  join: (a: Code, b: Code) => Code,
  term: (entries: Code[]) => Code,
): (arrays: Float64Array[]) => number {
  const machine = machineOf(count, () =>
    loopOver(count, (declare) => {
      // Two running pairs hide the latency of `join`. The total so far is kept at the start of the heap.
      const [low, high] = [declare(TYPE.v128), declare(TYPE.v128)];
      const lane = (index: number): Code => pair.splat(pair.lane(low.get, index));
      return [
        low.set(pair.loadLow(i32.of(0))),
        (entries, _, half) => [low, high][half].set(join([low, high][half].get, term(entries))),
        [low.set(join(low.get, high.get)), pair.store(i32.of(0), join(lane(0), lane(1)))],
      ];
    }),
  );
  return (arrays) => {
    const { heap, routines } = machine();
    const size = arrays[0].length;
    heap[0] = 0;
    for (let start = 0; start < size; start += BLOCK) {
      const length = Math.min(BLOCK, size - start);
      load(heap, arrays, start, start + length);
      for (let spare = length; spare % STRIDE > 0; spare++)
        for (let i = 0; i < count; i++) heap[startOf(i) + spare] = 0;
      routines[0](length * BYTES);
    }
    return heap[0];
  };
}
