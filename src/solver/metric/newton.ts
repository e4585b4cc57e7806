import { Bending } from "../../functional/analytic/derivatives.js";
import type { Point } from "../../functional/analytic/functional.js";
import type { Objective } from "../../functional/objective.js";
import {
  addScaled,
  difference,
  dot,
  multiplyBy,
  product,
  scale,
  smallest,
  weightedDot,
} from "../../numerics/vectors.js";
import type { Projection } from "../projection.js";
import { Bounds } from "./bounds.js";
import { KNOB, LinearSystem } from "./linear-system.js";
import type { Metric } from "./metric.js";

/** The share of the residuals' second derivatives is lowered until the matrix is positive definite. */
const BENDING_SHARES = [1, 0.5];
/** The first step sees the penalty as if α were this much larger. */
const FIRST_DAMPING = 0.1;
/** The most of the damping that is left after each step. */
const DAMPING_DECAY = 0.3;
/** After this many passes over the bounds nodes are no longer freed, which rules out cycles. */
const RELEASING_PASSES = 8;
const MOST_PASSES = 30;

/**
 * The Hessian of J as a metric, or Gauss-Newton's part of it. Two things make Newton take ten steps, not hundreds:
 *
 * - The Hessian weighs each residual's second derivative by that residual. A step along J's curved valley leaves the
 *   residuals far off for a moment, so the weights come from the residuals that the last step aimed at instead
 *   (a primal-dual method). The two agree at the minimiser.
 * - Early steps are damped by the penalty's own matrix. That settles the heavily weighted early times first, and
 *   keeps the late ones from being thrown towards a higher local minimum.
 */
export class NewtonMetric implements Metric {
  /** The full step from the current point. */
  step: Float64Array = new Float64Array();
  /** Whether that step is undamped and solves its equations, so that what it promises can be believed. */
  reliable = false;
  private readonly system: LinearSystem;
  private bounds?: Bounds;
  /** The residuals that the last full step aimed at. */
  private aim?: Float64Array;
  /** As a multiple of the penalty. */
  private damping: number;

  constructor(
    objective: Objective,
    private readonly projection: Projection,
    private readonly kind: "newton" | "gauss-newton",
  ) {
    const { alpha } = objective.parameters;
    this.system = new LinearSystem(objective, objective.penalty);
    this.damping = kind === "newton" && alpha > 0 ? FIRST_DAMPING / alpha : 0;
  }

  precondition(point: Point, gradient: Float64Array): Float64Array {
    const { equations, residualWeights } = point.functional;
    if (this.projection.bounded) this.bounds ??= new Bounds(point.functional.objective);
    const halfGradient = scale(gradient.slice(), 0.5);
    let whitened: Float64Array | undefined;
    if (this.aim) {
      // The better the linearised equations foresaw this point, the less damping is needed.
      const miss = difference(point.residuals, this.aim);
      const damping = this.damping * Math.min(DAMPING_DECAY, weightedDot(residualWeights, miss, miss) / point.J);
      this.damping = damping > 0.5 ? damping : 0;
      for (const share of BENDING_SHARES) {
        whitened ??= this.direction(
          point,
          halfGradient,
          new Bending(equations, scale(multiplyBy(this.aim.slice(), residualWeights), share)),
        );
      }
    }
    whitened ??= this.direction(point, halfGradient);
    if (!whitened) {
      this.reliable = false;
      this.step = new Float64Array(gradient.length);
    }
    if (this.kind === "newton") this.aim = point.predictedResiduals(this.step);
    return whitened ?? this.step;
  }

  toStep(move: Float64Array): Float64Array {
    return this.system.unwhiten(move);
  }

  solve(vector: Float64Array): Float64Array {
    return scale(this.system.unwhiten(this.system.solve(vector).x), 0.5);
  }

  /** Undefined if the matrix is not positive definite. */
  private direction(point: Point, halfGradient: Float64Array, bending?: Bending): Float64Array | undefined {
    const { system, bounds, damping } = this;
    const curvature = { penalty: point.functional.penalty, damping, point, bending };
    const { stepWeights, problem } = point.functional.objective;
    // What an inexact solve leaves over falls on the least weighted time, and must not outgrow the fields there.
    const harmless =
      KNOB.hm * smallest(stepWeights[0]) * dot(point.fields, point.fields) * product(problem.grid.spacings);
    for (let pass = 1, changed = 1; ; pass++) {
      if (changed > 0 && !system.use({ ...curvature, springs: bounds?.springs })) return undefined;
      const { x, outcome } = system.solve(bounds?.load(halfGradient, point.fields) ?? halfGradient, harmless);
      if (outcome === "indefinite" && bending) return undefined;
      this.step = scale(system.unwhiten(x), -1);
      this.reliable = outcome === "solved" && damping === 0;
      if (!bounds) return x;
      const adjusted = bounds.adjust(addScaled(point.fields.slice(), 1, this.step), pass <= RELEASING_PASSES);
      changed = adjusted.changed;
      const promised = -dot(halfGradient, this.step);
      if (KNOB.log) console.log("    pass", pass, adjusted, promised, point.J);
      if (changed === 0 && adjusted.slack <= 0.1 * promised + 1e-11 * point.J) return x;
      if (pass === MOST_PASSES) {
        this.reliable = false;
        return x;
      }
    }
  }
}
