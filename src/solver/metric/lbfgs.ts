import type { Point } from "../../functional/compiled.js";
import { addScaled, difference, dot, scale } from "../../numerics/vectors.js";
import type { InvertibleMetric, Metric } from "./metric.js";

const MEMORY = 10;

/** L-BFGS is a metric too: it corrects another one by the last few steps, and plain gradient descent follows it. */
export class LbfgsMetric implements Metric {
  private pairs: { step: Float64Array; change: Float64Array; curvature: number }[] = [];
  private previous?: { fields: Float64Array; gradient: Float64Array };

  constructor(private readonly base: InvertibleMetric) {}

  precondition(point: Point, gradient: Float64Array): Float64Array {
    const plain = this.base.toStep(this.base.precondition(point, gradient));
    this.remember(point.fields, gradient);
    return this.pairs.length === 0 ? plain : this.solve(gradient);
  }

  toStep(move: Float64Array): Float64Array {
    return move;
  }

  /** The two-loop recursion, with the base metric scaled to the newest pair. */
  solve(vector: Float64Array): Float64Array {
    const remainder = vector.slice();
    const weights = this.pairs.map(({ step, change, curvature }) => {
      const weight = dot(step, remainder) / curvature;
      addScaled(remainder, -weight, change);
      return weight;
    });
    const solution = this.base.solve(remainder);
    const newest = this.pairs.at(0);
    if (newest) scale(solution, newest.curvature / dot(newest.change, this.base.solve(newest.change)));
    for (let i = this.pairs.length - 1; i >= 0; i--) {
      const { step, change, curvature } = this.pairs[i];
      addScaled(solution, weights[i] - dot(change, solution) / curvature, step);
    }
    return solution;
  }

  /** A step that was refused, or that met negative curvature, clears the memory. */
  private remember(fields: Float64Array, gradient: Float64Array): void {
    if (this.previous) {
      const step = difference(fields, this.previous.fields);
      const change = difference(gradient, this.previous.gradient);
      const curvature = dot(step, change);
      this.pairs = curvature > 0 ? [{ step, change, curvature }, ...this.pairs].slice(0, MEMORY) : [];
    }
    this.previous = { fields, gradient };
  }
}
