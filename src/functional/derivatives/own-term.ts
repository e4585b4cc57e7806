import * as tf from "@tensorflow/tfjs";
import { type Program, Trace, type Workspace } from "../../backend/float64/trace.js";
import { addScaled, largestMagnitude, scale, split } from "../../numerics/vectors.js";
import { naturalUnits } from "../../problem/units.js";
import { FIELDS, type PerField } from "../formulation.js";
import type { Objective, OwnTerm } from "../objective.js";
import { gradientsOf } from "../tensors/gradients.js";
import type { Fit } from "./fits.js";

/** The step of the differences of the gradient, relative to the fields. */
const NUDGE = 1e-6;

/** Half the Hessian of the caller's term at a point. */
export interface TermHessian {
  times(direction: Float64Array): Float64Array;
  /** Its row sums, for a preconditioner: the whole of it if the term is pointwise. */
  fits: Fit[];
}

/** Second derivatives of the caller's term, by central differences of its autodiff gradient. */
export class OwnTermDerivatives {
  private readonly gradient: Program;
  private readonly sizes: PerField;

  constructor(
    private readonly objective: Objective,
    term: OwnTerm,
    workspace: Workspace,
  ) {
    const { times, shape } = objective.problem.grid;
    const { value, density } = naturalUnits(objective.problem);
    const whole = [times.length, ...shape];
    this.sizes = [value, density];
    this.gradient = new Trace([whole, whole], (u, m) => [
      tf.stack(gradientsOf(() => term(u, m), [u, m]).map((gradient) => gradient ?? tf.zeros(whole))),
    ]).compile([0], workspace);
  }

  hessianAt(fields: Float64Array): TermHessian {
    const gradientAt = (direction: Float64Array, length: number): Float64Array =>
      this.gradient(...split(addScaled(fields.slice(), length, direction), 2))[0];
    const times = (direction: Float64Array): Float64Array => {
      const reach = Math.max(...split(direction, 2).map((half, field) => largestMagnitude(half) / this.sizes[field]));
      // A shorter step keeps a small density within the domain of a logarithm.
      for (let length = NUDGE / reach, tries = 0; reach > 0 && tries < 3; length *= 1e-3, tries++) {
        const change = addScaled(gradientAt(direction, length).slice(), -1, gradientAt(direction, -length));
        if (Number.isFinite(largestMagnitude(change))) return scale(change, 1 / (4 * length));
      }
      return new Float64Array(direction.length);
    };
    const fits = FIELDS.flatMap((field) => {
      const ones = new Float64Array(fields.length);
      split(ones, 2)[field].fill(1);
      const sums = split(times(ones), 2)[field].map((sum) => Math.max(sum, 0));
      const levels = split(sums, this.objective.steps + 1);
      return largestMagnitude(sums) > 0 ? levels.map((weights, level) => ({ field, level, later: 0, weights })) : [];
    });
    return { times, fits };
  }
}
