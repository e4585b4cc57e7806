import type { Point } from "../../functional/compiled.js";
import { equationIn, fieldIn, fieldOf, M, U } from "../../functional/fields.js";
import type { Objective } from "../../functional/objective.js";
import { atSteps, subtractOverTimes } from "../../functional/time-scheme.js";
import type { Stencil } from "../../numerics/stencil.js";
import { addProduct, addTransposedProduct } from "../../numerics/stencil.js";
import type { Factoring } from "../../numerics/stencil-solver.js";
import { scale } from "../../numerics/vectors.js";
import { March } from "../march.js";

/** Solves each population's linearised L2 for the change in its m, given the residuals and the change in its u. */
export class DensityMarch {
  private readonly onSteps: Float64Array;

  private constructor(
    private readonly objective: Objective,
    private readonly populations: { byU: Stencil; march: March }[],
  ) {
    this.onSteps = new Float64Array(objective.problem.grid.steps * objective.problem.grid.size);
  }

  /** Undefined if a march would be unstable. */
  static at(point: Point, factoring: Factoring): DensityMarch | undefined {
    const { objective } = point.functional;
    const populations = [];
    for (const own of objective.problem.populations.keys()) {
      const row = point.stencils()[fieldOf(own, M)];
      const march = March.of(M, row[fieldOf(own, M)], objective, factoring);
      if (!march) return undefined;
      populations.push({ byU: row[fieldOf(own, U)], march });
    }
    return new DensityMarch(objective, populations);
  }

  /** The state comes with L2's residuals in the place of m, and leaves with m. */
  forward(state: Float64Array): void {
    const {
      thetas,
      problem: { grid },
    } = this.objective;
    for (const [own, { byU, march }] of this.populations.entries()) {
      const u = atSteps(fieldIn(state, fieldOf(own, U), grid), U, grid, thetas, this.onSteps.fill(0));
      addProduct(equationIn(state, fieldOf(own, M), grid), byU, scale(u, -1));
      march.solve(fieldIn(state, fieldOf(own, M), grid));
    }
  }

  /** The transpose of `forward`. */
  backward(gradient: Float64Array): void {
    const {
      thetas,
      problem: { grid },
    } = this.objective;
    for (const [own, { byU, march }] of this.populations.entries()) {
      march.solveTransposed(fieldIn(gradient, fieldOf(own, M), grid));
      const onL2 = equationIn(gradient, fieldOf(own, M), grid);
      const onSteps = addTransposedProduct(this.onSteps.fill(0), byU, onL2);
      subtractOverTimes(fieldIn(gradient, fieldOf(own, U), grid), onSteps, U, grid, thetas);
    }
  }
}
