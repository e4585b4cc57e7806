import type { Point } from "../../functional/compiled.js";
import { M, U } from "../../functional/formulation.js";
import type { Objective } from "../../functional/objective.js";
import { atSteps } from "../../functional/time-scheme.js";
import { addProduct, type Stencil, transposed } from "../../numerics/stencil.js";
import { directSolver } from "../../numerics/stencil-solver.js";
import { scale, split } from "../../numerics/vectors.js";
import { March } from "../march.js";

/** Solves the linearised L2 for the change in m, given its residuals and the change in u. */
export class DensityMarch {
  private readonly onSteps: Float64Array;
  private point?: Point;
  private march?: March;
  private byU?: Stencil;

  constructor(private readonly objective: Objective) {
    this.onSteps = new Float64Array(objective.steps * objective.problem.grid.size);
  }

  /** False if the march would be unstable. */
  factor(point: Point): boolean {
    if (point !== this.point) {
      const [byU, byM] = point.jacobian().blocks[M];
      Object.assign(this, { point, byU, march: undefined });
      this.march = March.of(M, byM, this.objective, directSolver);
    }
    return this.march !== undefined;
  }

  /** The fields come with each step's residual in the place of its later m, and leave with that m. */
  forward(fields: Float64Array): void {
    const { thetas, problem } = this.objective;
    const [u, m] = split(fields, 2);
    addProduct(m.subarray(problem.grid.size), this.byU, scale(atSteps(u, thetas[U], this.onSteps), -1));
    this.march?.solve(m);
  }

  /** The transpose of `forward`. */
  backward(onFields: Float64Array): Float64Array {
    const gradient = onFields.slice();
    const { onSteps, byU, objective } = this;
    const { size } = objective.problem.grid;
    const [u, m] = split(gradient, 2);
    this.march?.solveTransposed(m);
    addProduct(onSteps.fill(0), byU && transposed(byU), m.subarray(size));
    for (const [step, theta] of objective.thetas[U].entries()) {
      for (let p = step * size; p < (step + 1) * size; p++) {
        u[p] -= (1 - theta) * onSteps[p];
        u[p + size] -= theta * onSteps[p];
      }
    }
    return gradient;
  }
}
