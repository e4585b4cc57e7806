import { type Field, U } from "../functional/formulation.js";
import type { Objective } from "../functional/objective.js";
import { block, type Stencil } from "../numerics/stencil.js";
import type { Factoring, StencilSolver } from "../numerics/stencil-solver.js";
import { addScaled, scale, split } from "../numerics/vectors.js";

/** A smaller pivot means a drift that piles up faster than a time step can follow. */
const LEAST_PIVOT = 0.1;

/** One time step, from a known level to an unknown one, which has the share θ in it. */
interface Step {
  known: number;
  unknown: number;
  theta: number;
  solver: StencilSolver;
}

/**
 * Solves one linearised equation for its own field, step by step in its stable direction: u backwards in time and m
 * forwards. With B the derivative of its local terms and k the signed time step,
 *
 *     (1 + θ k B) (unknown + known · (1 − θ)/θ) = known/θ + k · right side
 */
export class March {
  private constructor(
    private readonly steps: Step[],
    private readonly timeStep: number,
  ) {}

  /** Undefined if a step would be unstable. */
  static of(
    field: Field,
    derivative: Stencil | undefined,
    objective: Objective,
    factoring: Factoring,
  ): March | undefined {
    const { size, timeStep } = objective.problem.grid;
    const signed = field === U ? -timeStep : timeStep;
    const steps: Step[] = [];
    for (const [step, later] of objective.thetas[field].entries()) {
      const [known, unknown, theta] = field === U ? [step + 1, step, 1 - later] : [step, step + 1, later];
      const matrix = derivative ? block(derivative, step * size, size) : { centre: new Float64Array(size), bands: [] };
      const solver = factoring(matrix, theta * signed, 1, LEAST_PIVOT);
      if (!solver) return undefined;
      steps.push({ known, unknown, theta, solver });
    }
    return new March(field === U ? steps.reverse() : steps, signed);
  }

  /** The field comes with each step's right side in the place of its unknown level, and leaves solved. */
  solve(field: Float64Array): void {
    const levels = split(field, this.steps.length + 1);
    for (const { known, unknown, theta, solver } of this.steps) {
      solver.solve(addScaled(scale(levels[unknown], this.timeStep), 1 / theta, levels[known]));
      addScaled(levels[unknown], 1 - 1 / theta, levels[known]);
    }
  }

  /** The transpose of `solve`. */
  solveTransposed(field: Float64Array): void {
    const levels = split(field, this.steps.length + 1);
    for (const { known, unknown, theta, solver } of this.steps.toReversed()) {
      addScaled(levels[known], 1 - 1 / theta, levels[unknown]);
      solver.solveTransposed(levels[unknown]);
      addScaled(levels[known], 1 / theta, levels[unknown]);
      scale(levels[unknown], this.timeStep);
    }
  }
}
