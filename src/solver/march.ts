import type { Role } from "../functional/fields.js";
import { U } from "../functional/fields.js";
import type { Objective } from "../functional/objective.js";
import { stepEnds } from "../functional/time-scheme.js";
import type { LinearSolver } from "../numerics/banded-lu.js";
import type { Stencil } from "../numerics/stencil.js";
import { matrixAt } from "../numerics/stencil.js";
import type { Factoring } from "../numerics/stencil-solver.js";
import { addScaled, scale, split } from "../numerics/vectors.js";

/** A smaller pivot means a drift that piles up faster than a time step can follow. */
const LEAST_PIVOT = 0.1;

/** One time step, to an unknown time, which has the share θ in it, from a known one. At rest none is known. */
interface Step {
  known?: number;
  unknown: number;
  theta: number;
  /** The time step, signed. */
  length: number;
  solver: LinearSolver;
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
    private readonly times: number,
  ) {}

  /** Undefined if a step would be unstable. */
  static of(
    role: Role,
    derivative: Stencil,
    { problem: { grid }, thetas }: Objective,
    factoring: Factoring,
  ): March | undefined {
    const steps: Step[] = [];
    for (let step = 0; step < grid.steps; step++) {
      const ends = stepEnds(grid, thetas, step);
      const [{ timeIndex, shares, rates }, known] = role === U ? ends : ends.reverse();
      const solver = factoring(matrixAt(derivative, step), shares[role] / rates[role], LEAST_PIVOT);
      if (!solver) return undefined;
      steps.push({ known: known?.timeIndex, unknown: timeIndex, theta: shares[role], length: 1 / rates[role], solver });
    }
    return new March(role === U ? steps.reverse() : steps, grid.times.length);
  }

  /** The field comes with each step's right side in the place of its unknown time, and leaves solved. */
  solve(field: Float64Array): void {
    const times = split(field, this.times);
    for (const { known, unknown, theta, length, solver } of this.steps) {
      scale(times[unknown], length);
      solver.solve(known === undefined ? times[unknown] : addScaled(times[unknown], 1 / theta, times[known]));
      if (known !== undefined) addScaled(times[unknown], 1 - 1 / theta, times[known]);
    }
  }

  /** The transpose of `solve`. */
  solveTransposed(field: Float64Array): void {
    const times = split(field, this.times);
    for (const { known, unknown, theta, length, solver } of this.steps.toReversed()) {
      if (known !== undefined) addScaled(times[known], 1 - 1 / theta, times[unknown]);
      solver.solveTransposed(times[unknown]);
      if (known !== undefined) addScaled(times[known], 1 / theta, times[unknown]);
      scale(times[unknown], length);
    }
  }
}
