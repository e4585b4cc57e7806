import type { Point } from "../../functional/compiled.js";
import type { Blocks } from "../../functional/derivatives/local.js";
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
import { type Hessian, multiplier } from "./hessian.js";
import { LinearSystem } from "./linear-system.js";
import type { Metric } from "./metric.js";

/** The share of the residuals' second derivatives is lowered until the matrix is positive definite. */
const SECOND_ORDER_SHARES = [1, 0.5];
/** The first step sees the penalty as if α were this much larger. */
const FIRST_DAMPING = 0.1;
/** The most of the damping that is left after each step. */
const DAMPING_DECAY = 0.3;
const MOST_PASSES = 60;

/** What an inexact solve leaves over falls on the least weighted time, and must not outgrow the fields there. */
function harmlessError({ functional, fields }: Point): number {
  const { stepWeights, problem } = functional.objective;
  return (smallest(stepWeights[1]) * dot(fields, fields) * product(problem.grid.spacings)) / 10;
}

/**
 * The Hessian of J as a metric, or Gauss-Newton's part of it. Two things make Newton take ten steps, not hundreds:
 *
 * - The Hessian weighs each residual's second derivative by that residual. A step along J's curved valley leaves the
 *   residuals far off for a moment, so the weights come from the residuals that the last step predicted instead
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
  /** Under the bound, the step of the last pass but one, and the coordinates in which the last pass corrected it. */
  private passes?: { earlier: Float64Array; last: Float64Array };
  /** The residuals that the linearised equations predicted after the last full step. */
  private predicted?: Float64Array;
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
    const residualWeights = point.functional.residualWeights();
    if (this.projection.bounded) this.bounds ??= new Bounds(point.functional.objective);
    const halfGradient = scale(gradient.slice(), 0.5);
    let whitened: Float64Array | undefined;
    if (this.predicted) {
      // The better the linearised equations foresaw this point, the less damping is needed.
      const miss = difference(point.residuals, this.predicted);
      const damping =
        this.damping * Math.min(DAMPING_DECAY, weightedDot(residualWeights, miss, miss) / point.magnitude);
      this.damping = damping > 0.5 ? damping : 0;
      for (const share of SECOND_ORDER_SHARES) {
        whitened ??= this.direction(
          point,
          halfGradient,
          point.residualHessian(scale(multiplyBy(this.predicted.slice(), residualWeights), share)),
        );
      }
    }
    whitened ??= this.direction(point, halfGradient);
    if (!whitened) {
      this.reliable = false;
      this.step = new Float64Array(gradient.length);
    }
    if (this.kind === "newton") this.predicted = addScaled(point.jacobian().times(this.step), 1, point.residuals);
    return whitened ?? this.step;
  }

  toStep(move: Float64Array): Float64Array {
    const step = this.system.unwhiten(move);
    if (!this.passes) return step;
    // As far as a move goes along the last pass, it takes the earlier passes with it.
    const { earlier, last } = this.passes;
    return addScaled(step, -dot(last, move) / (dot(last, last) || 1), earlier);
  }

  solve(vector: Float64Array): Float64Array {
    return scale(this.system.unwhiten(this.system.solve(vector).x), 0.5);
  }

  /** A straight step leaves J's curved valley by what is not linear in the residuals; this second step cancels that. */
  secondOrderCorrection(point: Point, step: Float64Array): Float64Array | undefined {
    if (this.kind !== "newton") return undefined;
    const { functional, fields, residuals } = point;
    const reached = functional.at(addScaled(fields.slice(), 1, step)).residuals;
    const nonlinear = addScaled(addScaled(reached, -1, residuals), -1, point.jacobian().times(step));
    const load = point.jacobian().transposedTimes(multiplyBy(nonlinear, functional.residualWeights()));
    return Number.isFinite(dot(load, load)) ? scale(this.solve(load), -2) : undefined;
  }

  /** Undefined if the matrix is not positive definite. */
  private direction(point: Point, halfGradient: Float64Array, secondOrder?: Blocks): Float64Array | undefined {
    const { bounds } = this;
    const hessian = {
      penalty: point.functional.penalty(),
      damping: this.damping,
      point,
      secondOrder,
      term: point.termHessian(),
    };
    if (!bounds) return this.solveForStep(hessian, halfGradient, harmlessError(point));

    let warm = bounds.started;
    if (!warm) bounds.restart(this.projection.move(point));
    const multiply = multiplier(hessian, halfGradient.length);
    this.step = new Float64Array(halfGradient.length);
    for (let pass = 1; ; pass++) {
      // Each pass only corrects the last: solved afresh, the stiff barrier' share of the load would drown the rest.
      const earlier = this.step;
      const { barrier, load } = bounds.pull(addScaled(point.fields.slice(), 1, earlier));
      addScaled(addScaled(load, 1, halfGradient), 1, multiply(earlier));
      const harmless = Math.min(harmlessError(point), bounds.target / 10);
      const whitened = this.solveForStep({ ...hessian, barrier }, load, harmless);
      if (!whitened) return undefined;
      addScaled(this.step, 1, earlier);
      this.passes = { earlier, last: whitened };
      const tolerance = 0.01 * Math.abs(dot(halfGradient, this.step)) + 1e-10 * point.J;
      const { share, done } = bounds.advance(addScaled(point.fields.slice(), 1, this.step), tolerance);
      this.reliable &&= done;
      if (done || pass === MOST_PASSES) return whitened;
      // Close to the boundary, a state that no longer fits would creep.
      if (warm && share < 0.01) bounds.restart(this.projection.move(point));
      warm &&= share >= 0.01;
    }
  }

  private solveForStep(hessian: Hessian, load: Float64Array, harmless: number): Float64Array | undefined {
    if (!this.system.use(hessian)) return undefined;
    const { x, outcome } = this.system.solve(load, harmless);
    if (outcome === "indefinite" && hessian.secondOrder) return undefined;
    this.step = scale(this.system.unwhiten(x), -1);
    this.reliable = outcome === "solved" && this.damping === 0;
    return x;
  }
}
