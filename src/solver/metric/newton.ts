import type { Point } from "../../functional/compiled.js";
import { M } from "../../functional/fields.js";
import { unitsOf } from "../../functional/formulation.js";
import type { Objective } from "../../functional/objective.js";
import { addScaled, difference, dot, scale, smallest, weightedDot } from "../../numerics/vectors.js";
import { relativeSize } from "../diagnostics.js";
import { LinearSystem } from "./linear-system.js";
import type { Leader } from "./metric.js";

/** The share of the residuals' second derivatives is lowered until the matrix is positive definite. */
const SECOND_ORDER_SHARES = [1, 0.5];
/** The first step sees the penalty as if α were this much larger. */
const FIRST_DAMPING = 0.1;
/** The most of the damping that is left after each step. */
const DAMPING_DECAY = 0.3;

/** The two savings below can cost a step, which only a state of this size makes up for. */
const LARGE = 10_000;
/** A preconditioner serves until the fields have moved by this share. */
const NEAR = 0.01;
/** The share of the gain that counts as convergence, below which a step need not be exact. */
const NEGLIGIBLE = 0.01;

/** What an inexact solve leaves over falls on the least weighted time, and must not outgrow the fields there. */
function harmlessError({ functional }: Point): number {
  const { stepWeights, problem, parameters } = functional.objective;
  const { time, density } = unitsOf(parameters);
  const {
    grid,
    populations: [{ mass }],
  } = problem;
  const size = Math.max(density / 2, mass / grid.volume) / time;
  return (smallest(stepWeights[M]) * size ** 2 * grid.volume * grid.times.length) / 10;
}

function surprise({ functional, residuals, magnitude }: Point, predicted: Float64Array): number {
  const miss = difference(residuals, predicted);
  return weightedDot(functional.residualWeights(), miss, miss) / magnitude;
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
export class NewtonMetric implements Leader {
  step: Float64Array = new Float64Array();
  reliable = false;
  readonly system: LinearSystem;
  /** The residuals that the linearised equations predicted after the last full step. */
  private predicted?: Float64Array;
  /** The step in the metric's coordinates, reversed. */
  private whitened: Float64Array = new Float64Array();
  /** Where the Hessian was last factored, if that was undamped and whole. */
  private factoredAt?: Float64Array;
  /** As a multiple of the penalty. */
  private damping: number;

  /** A `warm` start is close to the minimiser, and needs no damping. */
  constructor(
    objective: Objective,
    private readonly kind: "newton" | "gauss-newton",
    warm: boolean = false,
    private readonly tolerance: number = 0,
  ) {
    const { alpha } = objective.parameters;
    this.system = new LinearSystem(objective);
    this.damping = kind === "newton" && !warm && alpha > 0 ? FIRST_DAMPING / alpha : 0;
  }

  precondition(point: Point, gradient: Float64Array): Float64Array {
    [this.step, this.whitened] = [new Float64Array(), new Float64Array()];
    let whitened: Float64Array | undefined;
    if (this.predicted) {
      // The better the linearised equations foresaw this point, the less damping is needed.
      const damping = this.damping && this.damping * Math.min(DAMPING_DECAY, surprise(point, this.predicted));
      this.damping = damping > 0.5 ? damping : 0;
      for (const share of SECOND_ORDER_SHARES) {
        whitened ??= this.direction(
          point,
          gradient,
          share === 1 ? this.predicted : scale(this.predicted.slice(), share),
        );
      }
    }
    whitened ??= this.direction(point, gradient);
    if (!whitened) {
      this.reliable = false;
      this.step = new Float64Array(gradient.length);
    }
    if (this.kind === "newton") this.predicted = addScaled(point.change(this.step), 1, point.residuals);
    return whitened ?? this.step;
  }

  toStep(move: Float64Array): Float64Array {
    // Plain gradient descent moves along the step itself.
    const [along, size] = [dot(move, this.whitened), dot(this.whitened, this.whitened)];
    const isParallel = move.length === this.whitened.length && along ** 2 > (1 - 1e-13) * size * dot(move, move);
    return isParallel ? scale(this.step.slice(), -along / size) : this.system.unwhiten(move);
  }

  solve(vector: Float64Array): Float64Array {
    return scale(this.system.solve(vector).change, 0.5);
  }

  /** A straight step leaves J's curved valley by what is not linear in the residuals; this second step cancels that. */
  secondOrderCorrection(point: Point, step: Float64Array): Float64Array | undefined {
    if (this.kind !== "newton") return undefined;
    const { functional, fields, residuals } = point;
    const reached = functional.at(addScaled(fields.slice(), 1, step)).residuals;
    const nonlinear = addScaled(addScaled(reached, -1, residuals), -1, point.change(step));
    const load = point.pullBack(nonlinear);
    return Number.isFinite(dot(load, load)) ? scale(this.solve(load), -2) : undefined;
  }

  /** Undefined if the matrix is not positive definite. */
  private direction(point: Point, gradient: Float64Array, multipliers?: Float64Array): Float64Array | undefined {
    const { damping, factoredAt } = this;
    const isLarge = gradient.length >= LARGE;
    const near =
      factoredAt !== undefined &&
      multipliers !== undefined &&
      relativeSize(difference(point.fields, factoredAt), point) < NEAR;
    this.factoredAt = undefined;
    if (!this.system.use({ damping, point, multipliers }, near)) return undefined;
    // The matrix is half the Hessian, so this solves for twice the step.
    const { x, change, outcome } = this.system.solve(
      gradient,
      4 * harmlessError(point),
      isLarge ? 4 * NEGLIGIBLE * this.tolerance * point.magnitude : 0,
    );
    if (outcome === "indefinite" && multipliers) return undefined;
    if (isLarge && (multipliers || !this.predicted) && damping === 0)
      this.factoredAt = near ? factoredAt : point.fields;
    [this.step, this.whitened] = [scale(change, -0.5), scale(x, 0.5)];
    this.reliable = outcome === "solved" && this.damping === 0;
    return x;
  }
}
