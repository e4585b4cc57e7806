import { lazily } from "../common/lazily.js";
import { ELEMENT, type Fourier, fourier, fourierCost } from "./fourier.js";
import type { Lattice } from "./lattice.js";
import { applyAlongAxes, type Matrix, transpose } from "./matrix.js";
import { hasSimd } from "./simd.js";
import { product } from "./vectors.js";

/**
 * The modes of an axis: cosines between walls, and on a circle each cosine followed by its sine. They diagonalise the
 * discrete Laplacian, and are orthonormal under trapezoid weights.
 */
export class AxisModes {
  /** The nodes after which every mode repeats, between walls as its mirror image. */
  readonly period: number;
  readonly amplitudes: Float64Array;
  private readonly fourier: () => Fourier;

  constructor(
    readonly nodes: number,
    readonly periodic: boolean,
    spacing: number,
  ) {
    this.period = periodic ? nodes : 2 * nodes - 2;
    const length = spacing * (periodic ? nodes : nodes - 1);
    this.amplitudes = new Float64Array(nodes).map((_, k) =>
      Math.sqrt((k === 0 || 2 * this.wavesOf(k) === this.period ? 1 : 2) / length),
    );
    this.fourier = lazily(() => fourier(this.period));
  }

  /** A mode's change of phase from node to node. */
  phaseOf(mode: number): number {
    return (2 * Math.PI * this.wavesOf(mode)) / this.period;
  }

  /** The first modes, one a row. */
  matrix(count: number): Matrix {
    const { nodes, period } = this;
    const [cosines, sines] = [Math.cos, Math.sin].map((wave) =>
      new Float64Array(period).map((_, i) => wave((2 * Math.PI * i) / period)),
    );
    const values = new Float64Array(count * nodes);
    for (let k = 0; k < count; k++) {
      const [waves, wave] = [this.wavesOf(k), this.periodic && k > 0 && k % 2 === 0 ? sines : cosines];
      for (let i = 0; i < nodes; i++) values[k * nodes + i] = this.amplitudes[k] * wave[(waves * i) % period];
    }
    return { rows: count, columns: nodes, values };
  }

  /** In place, for every line of nodes that lie `stride` apart: to amplitudes if it `analyses`, and otherwise back. */
  transform(values: Float64Array, stride: number, analyses: boolean): void {
    const { heap, run } = this.fourier()();
    const { nodes, amplitudes } = this;
    // An even sequence has a real transform, so the imaginary parts can hold two more.
    const [lanes, lines] = [this.periodic ? 2 : 4, values.length / nodes];
    const ones = amplitudes.map(() => 1);
    const [before, after] = analyses ? [ones, amplitudes] : [amplitudes, ones];
    const startOf = (line: number): number => Math.floor(line / stride) * nodes * stride + (line % stride);
    for (let first = 0; first < lines; first += lanes) {
      const count = Math.min(lanes, lines - first);
      if (count < 4) heap.fill(0, 0, ELEMENT * this.period);
      for (let lane = 0; lane < count; lane++)
        this.gather(heap, lane, values, startOf(first + lane), stride, before, !analyses);
      const at = run();
      for (let lane = 0; lane < count; lane++)
        this.scatter(heap, at + lane, values, startOf(first + lane), stride, after, analyses);
    }
  }

  private wavesOf(mode: number): number {
    return this.periodic ? (mode + 1) >> 1 : mode;
  }

  private gather(
    heap: Float64Array,
    lane: number,
    values: Float64Array,
    start: number,
    stride: number,
    factors: Float64Array,
    areModes: boolean,
  ): void {
    const { nodes, period } = this;
    if (this.periodic) {
      for (let k = 0; k < nodes; k++)
        heap[lane + (areModes ? placeOnCircle(k) : ELEMENT * k)] = factors[k] * values[start + k * stride];
      return;
    }
    for (let k = 1; k < nodes - 1; k++) {
      const half = 0.5 * factors[k] * values[start + k * stride];
      heap[lane + ELEMENT * k] = half;
      heap[lane + ELEMENT * (period - k)] = half;
    }
    heap[lane] = factors[0] * values[start];
    heap[lane + ELEMENT * (nodes - 1)] = factors[nodes - 1] * values[start + (nodes - 1) * stride];
  }

  private scatter(
    heap: Float64Array,
    lane: number,
    values: Float64Array,
    start: number,
    stride: number,
    factors: Float64Array,
    areModes: boolean,
  ): void {
    const { nodes } = this;
    if (this.periodic && areModes) {
      for (let k = 0; k < nodes; k++)
        values[start + k * stride] = (k > 0 && k % 2 === 0 ? -1 : 1) * factors[k] * heap[lane + placeOnCircle(k)];
    } else for (let k = 0; k < nodes; k++) values[start + k * stride] = factors[k] * heap[lane + ELEMENT * k];
  }
}

/** A cosine's amplitude is a real part, and a sine's an imaginary one. */
function placeOnCircle(mode: number): number {
  return ELEMENT * ((mode + 1) >> 1) + (mode > 0 && mode % 2 === 0 ? 2 : 0);
}

/** Multiplications for each node that the fast transform must save, to be worth its warm-up. */
const LEAST_SAVING = 30;

/** Products of each axis's modes, as the columns of a matrix Ψ. Transforms take many fields at once. */
export class ModeBasis {
  /** Number of modes. */
  readonly size: number;
  readonly axes: AxisModes[];
  /** The modes of each axis, up to its count. */
  readonly matrices: () => Matrix[];
  private readonly transposed: () => Matrix[];
  private readonly isFast: boolean;

  constructor({ shape, periodic, spacings }: Lattice & { spacings: readonly number[] }, counts = shape) {
    this.size = product(counts);
    this.axes = shape.map((nodes, axis) => new AxisModes(nodes, periodic[axis], spacings[axis]));
    this.matrices = lazily(() => this.axes.map((axis, i) => axis.matrix(counts[i])));
    this.transposed = lazily(() => this.matrices().map(transpose));
    const saving = this.axes.reduce((total, { nodes, period }) => total + nodes - fourierCost(period), 0);
    this.isFast = this.size === product(shape) && saving > LEAST_SAVING && hasSimd();
  }

  /** Ψᵀ times each of the fields, which lie one after another. It may overwrite them. */
  analyse(fields: Float64Array): Float64Array {
    return this.isFast ? this.transform(fields, true) : applyAlongAxes(this.matrices(), fields, fields);
  }

  /** Ψ times each set of amplitudes. It may overwrite them. */
  synthesise(amplitudes: Float64Array): Float64Array {
    return this.isFast ? this.transform(amplitudes, false) : applyAlongAxes(this.transposed(), amplitudes, amplitudes);
  }

  private transform(values: Float64Array, analyses: boolean): Float64Array {
    let stride = this.size;
    for (const axis of this.axes) {
      stride /= axis.nodes;
      axis.transform(values, stride, analyses);
    }
    return values;
  }
}
