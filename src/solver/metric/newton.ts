import { Bending } from "../../functional/analytic/derivatives.js";
import type { Point } from "../../functional/analytic/functional.js";
import type { Objective } from "../../functional/objective.js";
import { addScaled, dot, multiplyBy, scale } from "../../numerics/vectors.js";
import { Bounds } from "./bounds.js";
import { KNOB, LinearSystem } from "./linear-system.js";
import type { Metric } from "./metric.js";

/** The share of the residuals' second derivatives is lowered until the matrix is positive definite. */
const BENDING_SHARES = [1, 0.5];
/** After this many passes over the bounds nodes are no longer freed, which rules out cycles. */
export const P = { RELEASING_PASSES: 8, MOST_PASSES: 30 };

/**
 * The Hessian of J as a metric, or Gauss-Newton's part of it.
 *
 * The Hessian weighs each residual's second derivative by that residual. A step along J's curved valley leaves the
 * residuals far off for a moment, so the weights come instead from the residuals that the last step aimed at
 * (a primal-dual Newton method). The two agree at the minimiser, and this takes tens of steps, not hundreds.
 */
export class NewtonMetric implements Metric {
  /** The full step from the current point. */
  step: Float64Array = new Float64Array();
  /** Whether that step solves its equations, so that what it promises can be believed. */
  reliable = false;
  private readonly system: LinearSystem;
  private readonly bounds?: Bounds;
  private multipliers?: Float64Array;

  constructor(
    objective: Objective,
    private readonly kind: "newton" | "gauss-newton",
  ) {
    this.system = new LinearSystem(objective, objective.penalty);
    if (objective.keepsDensity) this.bounds = new Bounds(objective);
  }

  precondition(point: Point, gradient: Float64Array): Float64Array {
    const { equations, residualWeights } = point.functional;
    const halfGradient = scale(gradient.slice(), 0.5);
    let whitened: Float64Array | undefined;
    if (this.multipliers) {
      for (const share of BENDING_SHARES) {
        whitened ??= this.direction(
          point,
          halfGradient,
          new Bending(equations, scale(this.multipliers.slice(), share)),
        );
      }
    }
    whitened ??= this.direction(point, halfGradient);
    if (!whitened) {
      this.reliable = false;
      this.step = new Float64Array(gradient.length);
      return this.step;
    }
    if (this.kind === "newton") this.multipliers = multiplyBy(point.predictedResiduals(this.step), residualWeights);
    return whitened;
  }

  toStep(move: Float64Array): Float64Array {
    return this.system.unwhiten(move);
  }

  solve(vector: Float64Array): Float64Array {
    return scale(this.system.unwhiten(this.system.solve(vector).x), 0.5);
  }

  /** Undefined if the matrix is not positive definite. */
  private direction(point: Point, halfGradient: Float64Array, bending?: Bending): Float64Array | undefined {
    const { system, bounds } = this;
    for (let pass = 1, changed = 1; ; pass++) {
      const curvature = { penalty: point.functional.penalty, point, bending, springs: bounds?.springs };
      if (changed > 0 && !system.use(curvature)) return undefined;
      const { x, outcome } = system.solve(bounds?.load(halfGradient, point.fields) ?? halfGradient);
      if (outcome === "indefinite" && bending) return undefined;
      this.step = scale(system.unwhiten(x), -1);
      this.reliable = outcome === "solved";
      if (!bounds) return x;
      const adjusted = bounds.adjust(addScaled(point.fields.slice(), 1, this.step), pass <= P.RELEASING_PASSES);
      changed = adjusted.changed;
      const promised = -dot(halfGradient, this.step);
      if (KNOB.log) console.log("    pass", pass, adjusted, promised);
      if (changed === 0 && adjusted.slack <= 0.1 * promised + 1e-11 * point.J) return x;
      if (pass === P.MOST_PASSES) {
        this.reliable = false;
        return x;
      }
    }
  }
}
