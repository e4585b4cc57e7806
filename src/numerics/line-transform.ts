import { lazily } from "../common/lazily.js";
import { ELEMENT, type Fourier } from "./fourier.js";
import { SCRATCH } from "./simd.js";
import { advance, BYTES, type Code, doWhile, f64, i32, pair, type Routine, routine, TYPE } from "./wasm.js";

/** Where an entry of a line stands among the numbers that the Fourier transform takes or gives, and its factor. */
export interface Route {
  place: number;
  /** A second place that takes the same. */
  mirror?: number;
  factor: number;
}

/** A route is two addresses and its factor. */
const ROUTE_BYTES = 2 * BYTES;
/** About so many entries are in WebAssembly's memory at once. */
const BATCH_ENTRIES = 2 ** 13;

/** Moves the entries of two lines, `step` bytes apart in each, to their places or back. */
function routeRoutine(gathers: boolean): Routine {
  return routine(6, ([route, end, first, second, step, base], declare) => {
    const value = declare(TYPE.v128);
    const at = (index: number): Code => i32.add(base.get, i32.load(route.get, (index * BYTES) / 2));
    const scaled = (both: Code): Code => value.set(pair.mul(both, pair.loadSplat(route.get, BYTES)));
    const move = gathers
      ? [
          scaled(pair.withHigh(pair.loadLow(first.get), f64.load(second.get))),
          [0, 1].map((index) => pair.store(at(index), value.get)),
        ]
      : [
          scaled(pair.load(at(0))),
          [first, second].map((line, lane) => f64.store(line.get, pair.lane(value.get, lane))),
        ];
    const next = [advance(first, step.get), advance(second, step.get), advance(route, i32.of(ROUTE_BYTES))];
    return doWhile([move, next], i32.less(route.get, end.get));
  });
}

const machine = lazily(() => SCRATCH.link([routeRoutine(true), routeRoutine(false)]));

function tableOf(routes: Route[]): Int32Array {
  const table = new Int32Array((routes.length * ROUTE_BYTES) / Int32Array.BYTES_PER_ELEMENT);
  const factors = new Float64Array(table.buffer);
  for (const [i, { place, mirror = place, factor }] of routes.entries()) {
    table[4 * i] = place * BYTES;
    table[4 * i + 1] = mirror * BYTES;
    factors[2 * i + 1] = factor;
  }
  return table;
}

/**
 * A Fourier transform between two routings, in place, of every line of entries that lie `stride` apart. Where the
 * sequences are `even`, their transforms are real, so the imaginary parts can hold two more lines.
 */
export function lineTransform(
  fourier: Fourier,
  [before, after]: Route[][],
  even: boolean,
): (values: Float64Array, stride: number) => void {
  const [nodes, table, lanes] = [before.length, tableOf([...before, ...after]), even ? ELEMENT : 2];
  const [gathering, scattering, batchStart] = [0, 1, 2].map((i) => fourier.entries * BYTES + i * nodes * ROUTE_BYTES);
  return (values, stride) => {
    const batch = nodes * stride * lanes * Math.ceil(BATCH_ENTRIES / (nodes * stride * lanes));
    const { heap, integers, routines } = machine()(batchStart / BYTES + batch);
    const [run, [gather, scatter], step] = [fourier.runner(), routines, stride * BYTES];
    integers.set(table, gathering / Int32Array.BYTES_PER_ELEMENT);
    for (let start = 0; start < values.length; start += batch) {
      const part = values.subarray(start, start + batch);
      const lines = part.length / nodes;
      // A lane that is left over repeats the last line.
      const addressOf = (index: number): number => {
        const line = Math.min(index, lines - 1);
        return batchStart + (Math.floor(line / stride) * nodes * stride + (line % stride)) * BYTES;
      };
      heap.set(part, batchStart / BYTES);
      for (let first = 0; first < lines; first += lanes) {
        if (!even) heap.fill(0, 0, ELEMENT * nodes);
        for (let lane = 0; lane < lanes; lane += 2)
          gather(gathering, scattering, addressOf(first + lane), addressOf(first + lane + 1), step, lane * BYTES);
        const at = run();
        for (let lane = 0; lane < lanes; lane += 2)
          scatter(
            scattering,
            batchStart,
            addressOf(first + lane),
            addressOf(first + lane + 1),
            step,
            (at + lane) * BYTES,
          );
      }
      part.set(heap.subarray(batchStart / BYTES, batchStart / BYTES + part.length));
    }
  };
}
