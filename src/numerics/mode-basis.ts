import { lazily } from "../common/lazily.js";
import { ELEMENT, fourier, fourierCost } from "./fourier.js";
import type { Lattice } from "./lattice.js";
import { lineTransform, type Route } from "./line-transform.js";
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
  /** In place, for every line of nodes that lie `stride` apart: to amplitudes, and back. */
  readonly transforms: () => Record<"analyse" | "synthesise", (values: Float64Array, stride: number) => void>;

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
    this.transforms = lazily(() => {
      const transform = fourier(this.period);
      const [analyse, synthesise] = [true, false].map((analyses) =>
        lineTransform(transform, [this.routesIn(!analyses), this.routesOut(analyses)], !periodic),
      );
      return { analyse, synthesise };
    });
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

  private wavesOf(mode: number): number {
    return this.periodic ? (mode + 1) >> 1 : mode;
  }

  /** Between walls, a line and its mirror image each carry half of the inner nodes. */
  private routesIn(areModes: boolean): Route[] {
    return Array.from(this.amplitudes, (amplitude, k) => {
      const factor = areModes ? amplitude : 1;
      if (this.periodic) return { place: areModes ? placeOnCircle(k) : ELEMENT * k, factor };
      if (k === 0 || k === this.nodes - 1) return { place: ELEMENT * k, factor };
      return { place: ELEMENT * k, mirror: ELEMENT * (this.period - k), factor: factor / 2 };
    });
  }

  private routesOut(areModes: boolean): Route[] {
    return Array.from(this.amplitudes, (amplitude, k) =>
      this.periodic && areModes
        ? { place: placeOnCircle(k), factor: k > 0 && k % 2 === 0 ? -amplitude : amplitude }
        : { place: ELEMENT * k, factor: areModes ? amplitude : 1 },
    );
  }
}

/** A cosine's amplitude is a real part, and a sine's an imaginary one. */
function placeOnCircle(mode: number): number {
  return ELEMENT * ((mode + 1) >> 1) + (mode > 0 && mode % 2 === 0 ? 2 : 0);
}

/** Multiplications for each field that the fast transform must save, to be worth its warm-up. */
const LEAST_SAVING = 20_000;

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
    this.isFast = this.size === product(shape) && saving * this.size > LEAST_SAVING && hasSimd();
  }

  /** Ψᵀ times each of the fields, which lie one after another. It may overwrite them. */
  analyse(fields: Float64Array): Float64Array {
    return this.isFast ? this.transform(fields, "analyse") : applyAlongAxes(this.matrices(), fields, fields);
  }

  /** Ψ times each set of amplitudes. It may overwrite them. */
  synthesise(amplitudes: Float64Array): Float64Array {
    return this.isFast
      ? this.transform(amplitudes, "synthesise")
      : applyAlongAxes(this.transposed(), amplitudes, amplitudes);
  }

  private transform(values: Float64Array, way: "analyse" | "synthesise"): Float64Array {
    let stride = this.size;
    for (const axis of this.axes) {
      stride /= axis.nodes;
      axis.transforms()[way](values, stride);
    }
    return values;
  }
}
