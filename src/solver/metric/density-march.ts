import type { Point } from "../../functional/analytic/functional.js";
import type { Objective } from "../../functional/objective.js";
import { BandedLu } from "../../numerics/banded-lu.js";
import { addScaled, scale, split } from "../../numerics/vectors.js";

/** A smaller pivot means a drift that piles density up faster than a time step can follow. */
const LEAST_PIVOT = 0.1;

/**
 * Solves the linearised L2 for the change in m, forwards in time, given its residuals and the change in u. With B and
 * G the derivatives of L2 by m and by u, a step of length k reads
 *
 *     (1 + θ k B) (later + earlier · (1 − θ)/θ) = earlier/θ + k (residual − G u)
 */
export class DensityMarch {
  private readonly matrices: BandedLu[];
  private readonly onSteps: Float64Array;
  private readonly flows: Float64Array;
  private point?: Point;
  private stable = false;

  constructor(private readonly objective: Objective) {
    const { size, strides } = objective.problem.grid;
    this.matrices = Array.from(objective.thetas, () => new BandedLu(size, strides[0]));
    this.onSteps = new Float64Array(objective.steps * size);
    this.flows = new Float64Array(objective.steps * size);
  }

  /** False if the march would be unstable. */
  factor(point: Point): boolean {
    if (point === this.point) return this.stable;
    const { thetas, problem } = this.objective;
    const { size, strides, timeStep } = problem.grid;
    const { centre, forward, backward } = point.jacobian.densityByM;
    this.point = point;
    this.stable = this.matrices.every((matrix, step) => {
      const values = matrix.values.fill(0);
      const share = thetas[step] * timeStep;
      for (let node = 0, p = step * size; node < size; node++, p++) {
        values[matrix.rowStart(node) + node] = 1 + share * centre[p];
        for (let axis = 0; axis < strides.length; axis++) {
          const next = node + strides[axis];
          if (next >= size) continue;
          values[matrix.rowStart(node) + next] = share * forward[axis][p];
          values[matrix.rowStart(next) + node] = share * backward[axis][p];
        }
      }
      return matrix.factor(LEAST_PIVOT);
    });
    return this.stable;
  }

  /** The fields come with each step's residual in the place of its later m, and leave with that m. */
  forward(fields: Float64Array): void {
    const { thetas, steps, problem } = this.objective;
    const { onSteps, flows } = this;
    const { size, timeStep } = problem.grid;
    const [u, m] = split(fields, 2);
    for (let step = 0; step < steps; step++) {
      const theta = thetas[step];
      for (let p = step * size; p < (step + 1) * size; p++) onSteps[p] = u[p] + theta * (u[p + size] - u[p]);
    }
    this.point?.jacobian.densityByU.addProduct(flows.fill(0), onSteps);
    const levels = split(m, steps + 1);
    for (const [step, flow] of split(flows, steps).entries()) {
      const [earlier, later, theta] = [levels[step], levels[step + 1], thetas[step]];
      addScaled(scale(addScaled(later, -1, flow), timeStep), 1 / theta, earlier);
      this.matrices[step].solve(later);
      addScaled(later, 1 - 1 / theta, earlier);
    }
  }

  /** The transpose of `forward`. */
  backward(onFields: Float64Array): Float64Array {
    const gradient = onFields.slice();
    const { thetas, steps, problem } = this.objective;
    const { onSteps } = this;
    const { size, timeStep } = problem.grid;
    const [u, m] = split(gradient, 2);
    const levels = split(m, steps + 1);
    for (let step = steps - 1; step >= 0; step--) {
      const [earlier, later, theta] = [levels[step], levels[step + 1], thetas[step]];
      addScaled(earlier, 1 - 1 / theta, later);
      this.matrices[step].solveTransposed(later);
      addScaled(earlier, 1 / theta, later);
      scale(later, timeStep);
    }
    this.point?.jacobian.densityByU.addTransposedProduct(onSteps.fill(0), m.subarray(size));
    for (let step = 0; step < steps; step++) {
      const theta = thetas[step];
      for (let p = step * size; p < (step + 1) * size; p++) {
        u[p] -= (1 - theta) * onSteps[p];
        u[p + size] -= theta * onSteps[p];
      }
    }
    return gradient;
  }
}
