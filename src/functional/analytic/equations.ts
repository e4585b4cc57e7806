import { applyToEach, type Matrix, transpose } from "../../numerics/matrix.js";
import { addProducts, addScaled, split } from "../../numerics/vectors.js";
import type { Objective } from "../objective.js";
import { type Faces, facesOf } from "./faces.js";

/** L1 and L2 on Float64Array, and the linear maps that they and their adjoint share. */
export class Equations {
  readonly faces: Faces[];
  /** Entries in one equation's residual. */
  readonly size: number;
  private readonly transposedKernel: Matrix[];

  constructor(readonly objective: Objective) {
    const { grid, kernel } = objective.problem;
    this.faces = facesOf(grid);
    this.size = objective.steps * grid.size;
    this.transposedKernel = kernel.map(transpose).reverse();
  }

  residuals(fields: Float64Array): Float64Array {
    const { values, rates } = this.overSteps(fields);
    const L1 = rates.subarray(0, this.size);
    addScaled(L1, 1, this.objective.source);
    this.addCoupling(L1, values.subarray(this.size));
    this.addFaceTerms(rates, values, this.objective.problem.diffusion);
    return rates;
  }

  /** The residuals are quadratic in the fields; this is their part of degree two. */
  quadraticPart(fields: Float64Array): Float64Array {
    const out = new Float64Array(2 * this.size);
    this.addFaceTerms(out, this.overSteps(fields).values, 0);
    return out;
  }

  /** The fields where each step takes them, and their rates of change there. */
  overSteps(
    fields: Float64Array,
    values: Float64Array = new Float64Array(2 * this.size),
    rates: Float64Array = new Float64Array(2 * this.size),
  ): { values: Float64Array; rates: Float64Array } {
    const { thetas, steps, problem } = this.objective;
    const { size: nodes, timeStep } = problem.grid;
    const perTimeStep = 1 / timeStep;
    for (let row = 0; row < 2 * steps; row++) {
      const lag = 1 - thetas[row % steps];
      const earlier = row < steps ? 0 : nodes;
      for (let p = row * nodes; p < (row + 1) * nodes; p++) {
        const later = fields[p + earlier + nodes];
        const change = later - fields[p + earlier];
        values[p] = later - lag * change;
        rates[p] = change * perTimeStep;
      }
    }
    return { values, rates };
  }

  /** Adds the transpose of `overSteps`. */
  addOverLevels(out: Float64Array, values: Float64Array, rates: Float64Array): void {
    const { thetas, steps, problem } = this.objective;
    const { size: nodes, timeStep } = problem.grid;
    const perTimeStep = 1 / timeStep;
    for (let row = 0; row < 2 * steps; row++) {
      const lag = 1 - thetas[row % steps];
      const earlier = row < steps ? 0 : nodes;
      for (let p = row * nodes; p < (row + 1) * nodes; p++) {
        const onChange = rates[p] * perTimeStep - lag * values[p];
        out[p + earlier] -= onChange;
        out[p + earlier + nodes] += values[p] + onChange;
      }
    }
  }

  /** out += ∫ K m dy + f m. */
  addCoupling(out: Float64Array, m: Float64Array): void {
    addScaled(out, 1, this.objective.problem.kernel.reduce(applyFactor, m));
    addProducts(out, this.objective.f, m);
  }

  addTransposedCoupling(out: Float64Array, y: Float64Array): void {
    addScaled(out, 1, this.transposedKernel.reduce(applyFactor, y));
    addProducts(out, this.objective.f, y);
  }

  /** Adds ν Δu − r |∇u|²/2 to L1 and −div(ν ∇m + r m ∇u) to L2, face by face. */
  private addFaceTerms(out: Float64Array, values: Float64Array, nu: number): void {
    const [[L1, L2], [u, m], { r }] = [split(out, 2), split(values, 2), this.objective];
    for (const { stride, spacing: h, lowerShare, upperShare } of this.faces) {
      const nodes = lowerShare.length;
      for (let start = 0; start < this.size; start += nodes) {
        for (let node = 0; node < nodes - stride; node++) {
          const p = start + node;
          const q = p + stride;
          const slope = (u[q] - u[p]) / h;
          const outflow = ((nu * (m[q] - m[p])) / h + ((r[p] + r[q]) * (m[p] + m[q]) * slope) / 4) / h;
          L1[p] += lowerShare[node] * slope * (nu / h - (r[p] * slope) / 4);
          L1[q] -= upperShare[node] * slope * (nu / h + (r[q] * slope) / 4);
          L2[p] -= lowerShare[node] * outflow;
          L2[q] += upperShare[node] * outflow;
        }
      }
    }
  }
}

function applyFactor(vectors: Float64Array, factor: Matrix): Float64Array {
  return applyToEach(factor, vectors);
}
