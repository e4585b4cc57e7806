import { split } from "../../numerics/vectors.js";
import type { Equations } from "./equations.js";
import { Stencil } from "./stencil.js";

// docs/gradient.md derives these. Both act on values and residuals at the time steps.

/** The derivative of the residuals, less their time derivatives, with respect to the fields. */
export class SpatialJacobian {
  readonly valueByU: Stencil;
  readonly densityByU: Stencil;
  readonly densityByM: Stencil;

  constructor(
    private readonly equations: Equations,
    fields: Float64Array,
  ) {
    const { size, objective, faces } = equations;
    const { r, problem } = objective;
    const [u, m] = split(equations.overSteps(fields).values, 2);
    this.valueByU = new Stencil(size, problem.grid.strides);
    this.densityByU = new Stencil(size, problem.grid.strides);
    this.densityByM = new Stencil(size, problem.grid.strides);
    for (const [axis, { stride, spacing: h, lowerShare, upperShare }] of faces.entries()) {
      const nodes = lowerShare.length;
      const spread = problem.diffusion / h ** 2;
      for (let start = 0; start < size; start += nodes) {
        for (let node = 0; node < nodes - stride; node++) {
          const p = start + node;
          const q = p + stride;
          const lower = lowerShare[node];
          const upper = upperShare[node];
          const halfSlope = (u[q] - u[p]) / (2 * h * h);
          const faceR = (r[p] + r[q]) / 2;
          const mobility = (faceR * (m[p] + m[q])) / (2 * h * h);
          const drift = faceR * halfSlope;
          this.valueByU.setFace(
            axis,
            p,
            -1,
            1,
            lower * (spread - r[p] * halfSlope),
            -upper * (spread + r[q] * halfSlope),
          );
          this.densityByU.setFace(axis, p, -mobility, mobility, -lower, upper);
          this.densityByM.setFace(axis, p, drift - spread, drift + spread, -lower, upper);
        }
      }
    }
  }

  addProduct(out: Float64Array, change: Float64Array): void {
    const [[L1, L2], [u, m]] = [split(out, 2), split(change, 2)];
    this.valueByU.addProduct(L1, u);
    this.equations.addCoupling(L1, m);
    this.densityByU.addProduct(L2, u);
    this.densityByM.addProduct(L2, m);
  }

  addTransposedProduct(out: Float64Array, multipliers: Float64Array): void {
    const [[u, m], [y1, y2]] = [split(out, 2), split(multipliers, 2)];
    this.valueByU.addTransposedProduct(u, y1);
    this.equations.addTransposedCoupling(m, y1);
    this.densityByU.addTransposedProduct(u, y2);
    this.densityByM.addTransposedProduct(m, y2);
  }
}

/** Σ multiplier · (second derivative of that residual): what Newton's matrix has and Gauss-Newton's lacks. */
export class Bending {
  readonly uByU: Stencil;
  readonly mByU: Stencil;

  constructor({ size, objective, faces }: Equations, multipliers: Float64Array) {
    const { r, problem } = objective;
    const [y1, y2] = split(multipliers, 2);
    this.uByU = new Stencil(size, problem.grid.strides);
    this.mByU = new Stencil(size, problem.grid.strides);
    for (const [axis, { stride, spacing: h, lowerShare, upperShare }] of faces.entries()) {
      const nodes = lowerShare.length;
      for (let start = 0; start < size; start += nodes) {
        for (let node = 0; node < nodes - stride; node++) {
          const p = start + node;
          const q = p + stride;
          const fromValue = (lowerShare[node] * y1[p] * r[p] + upperShare[node] * y1[q] * r[q]) / (2 * h * h);
          const fromDensity = ((upperShare[node] * y2[q] - lowerShare[node] * y2[p]) * (r[p] + r[q])) / (4 * h * h);
          this.uByU.setFace(axis, p, -1, 1, fromValue, -fromValue);
          this.mByU.setFace(axis, p, -1, 1, fromDensity, fromDensity);
        }
      }
    }
  }

  addProduct(out: Float64Array, change: Float64Array): void {
    const [[outU, outM], [u, m]] = [split(out, 2), split(change, 2)];
    this.uByU.addProduct(outU, u);
    this.mByU.addProduct(outM, u);
    this.mByU.addTransposedProduct(outU, m);
  }
}
