import { type Machine, SCRATCH } from "./simd.js";
import { advance, BYTES, type Code, doWhile, i32, pair, type Routine, routine, TYPE } from "./wasm.js";

// Two complex sequences are transformed at once. An element is four numbers: both real parts, then both imaginary ones.
export const ELEMENT = 4;

const LARGEST_RADIX = 31;

type Complex = [re: Code, im: Code];

function sumOf(terms: [factor: number, value: Code][]): Code {
  const rounded = terms.map(
    ([factor, value]) => [Math.abs(factor - Math.round(factor)) < 1e-12 ? Math.round(factor) : factor, value] as const,
  );
  const [first = [1, pair.of(0)], ...rest] = rounded.filter(([factor]) => factor !== 0);
  const times = (factor: number, value: Code): Code => (factor === 1 ? value : pair.mul(pair.of(factor), value));
  return rest.reduce(
    (total, [factor, value]) => (factor < 0 ? pair.sub : pair.add)(total, times(Math.abs(factor), value)),
    times(...first),
  );
}

/** One pass of Stockham's transform: y[q + s (r p + k)] = w(p, k) Σ_j x[q + s (p + j m)] e^(−2πi jk/r). */
function passRoutine(radix: number): Routine {
  return routine(5, ([x, y, twiddles, span, stride], declare) => {
    const [end, rowEnd] = [declare(TYPE.i32), declare(TYPE.i32)];
    const body: Code[] = [];
    const keep = (make: (part: number) => Code): Complex =>
      [0, 1].map((part) => {
        const variable = declare(TYPE.v128);
        body.push(variable.set(make(part)));
        return variable.get;
      }) as Complex;
    const at = (base: Code, count: number, step: Code): Code => i32.add(base, i32.mul(i32.of(count), step));
    const a = Array.from({ length: radix }, (_, j) =>
      keep((part) => pair.load(at(x.get, j, span.get), part * 2 * BYTES)),
    );
    const half = Array.from({ length: Math.floor(radix / 2) + 1 }, (_, j) => j);
    const isPaired = (j: number): boolean => j > 0 && 2 * j < radix;
    const sums = half.map((j) => (isPaired(j) ? keep((part) => pair.add(a[j][part], a[radix - j][part])) : a[j]));
    const gaps = half.map((j) => (isPaired(j) ? keep((part) => pair.sub(a[j][part], a[radix - j][part])) : a[j]));
    const put = (k: number, value: Complex): void => {
      const [re, im] = k === 0 ? value : keep((part) => value[part]);
      const [cos, sin] = [0, 1].map((part) => pair.loadSplat(twiddles.get, (2 * k + part) * BYTES));
      const turned =
        k === 0
          ? value
          : [pair.add(pair.mul(re, cos), pair.mul(im, sin)), pair.sub(pair.mul(im, cos), pair.mul(re, sin))];
      body.push(turned.map((each, part) => pair.store(at(y.get, k, stride.get), each, part * 2 * BYTES)));
    };
    for (const k of half) {
      const combined = (wave: (angle: number) => number, terms: Complex[]): Complex =>
        keep((part) => sumOf(half.map((j) => [wave((2 * Math.PI * j * k) / radix), terms[j][part]])));
      const even = combined(Math.cos, sums);
      if (!isPaired(k)) put(k, even);
      else {
        const odd = combined(Math.sin, gaps);
        put(k, [pair.add(even[0], odd[1]), pair.sub(even[1], odd[0])]);
        put(radix - k, [pair.sub(even[0], odd[1]), pair.add(even[1], odd[0])]);
      }
    }
    const row = [
      rowEnd.set(i32.add(x.get, stride.get)),
      doWhile([body, [x, y].map((each) => advance(each, i32.of(ELEMENT * BYTES)))], i32.less(x.get, rowEnd.get)),
      y.set(at(y.get, radix - 1, stride.get)),
      advance(twiddles, i32.of(2 * radix * BYTES)),
    ];
    return [end.set(i32.add(x.get, span.get)), doWhile(row, i32.less(x.get, end.get))];
  });
}

/** Undefined if a prime factor is too large. */
function radicesOf(length: number): number[] | undefined {
  if (length === 1) return [];
  for (const radix of [4, ...Array.from({ length: LARGEST_RADIX - 1 }, (_, i) => i + 2)])
    if (length % radix === 0) return radicesOf(length / radix)?.toSpliced(0, 0, radix);
  return undefined;
}

const PASSES = new Map<number, (entries: number) => Machine>();

export interface Fourier {
  /** Those at the start of the scratch memory that it works in. */
  entries: number;
  /** A function that transforms the first elements and returns where the result is. It holds until that memory is next used. */
  runner(): () => number;
}

function stockham(length: number, radices: number[]): Fourier {
  const twiddles: number[] = [];
  let stride = 1;
  const passes = radices.map((radix) => {
    const pass = { radix, stride, start: 2 * ELEMENT * length + twiddles.length };
    for (let i = 0; i < length / stride; i++) {
      const angle = (2 * Math.PI * stride * Math.floor(i / radix) * (i % radix)) / length;
      twiddles.push(Math.cos(angle), Math.sin(angle));
    }
    if (!PASSES.has(radix)) PASSES.set(radix, SCRATCH.link([passRoutine(radix)]));
    stride *= radix;
    return pass;
  });
  const [table, bytes] = [Float64Array.from(twiddles), ELEMENT * BYTES];
  const entries = 2 * ELEMENT * length + table.length;
  const runner = (): (() => number) => {
    const machines = radices.map((radix) => PASSES.get(radix)?.(entries) as Machine);
    SCRATCH.heap(entries).set(table, 2 * ELEMENT * length);
    return () => {
      let from = 0;
      for (let i = 0; i < passes.length; i++, from = length - from) {
        const { radix, stride: span, start } = passes[i];
        machines[i].routines[0](
          from * bytes,
          (length - from) * bytes,
          start * BYTES,
          (length / radix) * bytes,
          span * bytes,
        );
      }
      return from * ELEMENT;
    };
  };
  return { entries, runner };
}

/** Elements at `from`, times factors, go to the start of the heap. A `sign` of −1 takes the elements' conjugates. */
function multiply(heap: Float64Array, from: number, factors: Float64Array, sign: number): void {
  for (let k = 0, p = 0; k < factors.length; k += 2, p += ELEMENT) {
    for (let lane = p; lane < p + 2; lane++) {
      const re = heap[from + lane];
      const im = sign * heap[from + lane + 2];
      heap[lane] = re * factors[k] - im * factors[k + 1];
      heap[lane + 2] = re * factors[k + 1] + im * factors[k];
    }
  }
}

/** Bluestein's transform of any length, as a convolution with a chirp. */
function bluestein(length: number): Fourier {
  const padded = Math.min(...[1, 3, 5].map((odd) => odd * 2 ** Math.ceil(Math.log2((2 * length) / odd))));
  const inner = fourier(padded);
  const chirp = new Float64Array(2 * length).map((_, i) => {
    const angle = (-Math.PI * ((i >> 1) ** 2 % (2 * length))) / length;
    return i % 2 === 0 ? Math.cos(angle) : Math.sin(angle);
  });
  const first = SCRATCH.heap(inner.entries).fill(0, 0, ELEMENT * padded);
  for (let k = 1 - length; k < length; k++)
    first.set([chirp[2 * Math.abs(k)], 0, -chirp[2 * Math.abs(k) + 1]], ELEMENT * ((k + padded) % padded));
  const at = inner.runner()();
  // The conjugate of its spectrum, as the inverse transform is the conjugate of that of the conjugate.
  const spectrum = new Float64Array(2 * padded).map((_, i) => (first[at + 2 * i] * (i % 2 === 0 ? 1 : -1)) / padded);
  const runner = (): (() => number) => {
    const [heap, run] = [SCRATCH.heap(inner.entries), inner.runner()];
    return () => {
      multiply(heap, 0, chirp, 1);
      heap.fill(0, ELEMENT * length, ELEMENT * padded);
      multiply(heap, run(), spectrum, -1);
      multiply(heap, run(), chirp, -1);
      return 0;
    };
  };
  return { entries: inner.entries, runner };
}

/** The discrete Fourier transform, Σ x[j] e^(−2πi jk/length), in WebAssembly with SIMD. */
export function fourier(length: number): Fourier {
  const radices = radicesOf(length);
  return radices ? stockham(length, radices) : bluestein(length);
}

/** Its time for each element, in multiplications of a matrix product. */
export function fourierCost(length: number): number {
  return radicesOf(length)?.reduce((cost, radix) => cost + radix ** 2 / 5, 25) ?? 300;
}
