import type { Point } from "../../functional/compiled.js";

/** A way to measure steps, which turns the gradient into a direction of descent in coordinates of its own. */
export interface Metric {
  /** Moves the metric to a point, and returns the gradient there in its coordinates. */
  precondition(point: Point, gradient: Float64Array): Float64Array;
  /** The change of the fields for a move in those coordinates. */
  toStep(move: Float64Array): Float64Array;
  /** The inverse of the metric, at the current point, times a vector. It may change the coordinates. */
  solve?(vector: Float64Array): Float64Array;
  /** A correction that makes s · step + s² · correction follow J's valley, if the metric can tell one. */
  secondOrderCorrection?(point: Point, step: Float64Array): Float64Array | undefined;
}

/** A metric whose full step leads to the minimiser, so that it can judge convergence. */
export interface Leader extends Metric {
  /** The full step from the current point. */
  step: Float64Array;
  /** Whether that step is undamped and solves its equations, so that what it promises can be believed. */
  reliable: boolean;
}

export type InvertibleMetric = Metric & Required<Pick<Metric, "solve">>;
