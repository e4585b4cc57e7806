import type { PenaltyTerm } from "../../functional/formulation.js";
import type { Objective } from "../../functional/objective.js";
import { conjugateGradients, type LinearSolution } from "../../numerics/conjugate-gradients.js";
import { norm, product } from "../../numerics/vectors.js";
import { type Curvature, multiplier } from "./curvature.js";
import { Preconditioner } from "./preconditioner.js";

export const KNOB = { hm: 1, modes: 12, full: 25, tolerance: 1e-2, grow: 60, cg: 0, factors: 0, log: false };

/** The smooth block may take this many multiplications to factor. */
const FACTOR_BUDGET = 1e10;
/** Its tables of products of modes may have this many entries. */
const TABLE_BUDGET = 1e7;
const MOST_ITERATIONS = 1000;
/** Rounding can make a matrix with a condition number near 1e16 look indefinite; these raise its diagonal. */
const SHIFTS = [0, 1e-14, 1e-11, 1e-8, 1e-4];

/** Solves with a curvature by preconditioned conjugate gradients, widening the smooth block when they are slow. */
export class LinearSystem {
  private preconditioner: Preconditioner;
  private curvature?: Curvature;

  constructor(
    private readonly objective: Objective,
    private readonly penalty: PenaltyTerm[],
  ) {
    const { shape, size } = objective.problem.grid;
    const perAxis = size <= KNOB.full ? size : [KNOB.modes, 6, 4][shape.length - 1];
    const counts = shape.map((nodes) => Math.min(nodes, perAxis));
    this.preconditioner = new Preconditioner(objective, penalty, counts);
  }

  /** False if the curvature is found not to be positive definite. */
  use(curvature: Curvature): boolean {
    this.curvature = curvature;
    KNOB.factors++;
    return (curvature.bending ? [0] : SHIFTS).some((shift) => this.preconditioner.factor(curvature, shift));
  }

  /** The solution is in whitened coordinates, which hold until the next `use` or `solve`. */
  solve(rightSide: Float64Array, harmless: number = Infinity): LinearSolution {
    const curvature = this.curvature as Curvature;
    const multiply = multiplier(curvature, rightSide.length);
    for (;;) {
      const { preconditioner } = this;
      const wider = this.widerCounts();
      const whitened = preconditioner.whiten(rightSide);
      const tolerance = Math.max(1e-6, Math.min(KNOB.tolerance, Math.sqrt(harmless) / norm(whitened)));
      const solution = conjugateGradients(
        (move) => preconditioner.whiten(multiply(preconditioner.unwhiten(move))),
        whitened,
        tolerance,
        wider ? KNOB.grow : MOST_ITERATIONS,
      );
      KNOB.cg += solution.iterations;
      if (KNOB.log)
        console.log("  cg", preconditioner.counts, solution.iterations, solution.outcome, !!curvature.bending);
      if (solution.outcome !== "limit" || !wider) return solution;
      this.preconditioner = new Preconditioner(this.objective, this.penalty, wider);
      if (!this.use(curvature)) return { ...solution, outcome: "indefinite" };
    }
  }

  unwhiten(move: Float64Array): Float64Array {
    return this.preconditioner.unwhiten(move);
  }

  /** About twice the smooth modes, if there are more and they fit the budget. */
  private widerCounts(): number[] | undefined {
    const { shape, times } = this.objective.problem.grid;
    const { counts } = this.preconditioner;
    const affordable = (wider: number[]): boolean =>
      product(wider) > product(counts) &&
      16 * times.length * product(wider) ** 3 <= FACTOR_BUDGET &&
      wider.every((count, axis) => count ** 2 * shape[axis] <= TABLE_BUDGET);
    const doubled = counts.map((count, axis) => Math.min(shape[axis], Math.ceil(count * 2 ** (1 / shape.length))));
    // With every mode the block is exact, which is worth a longer stride.
    return (product(shape) <= 2 * product(doubled) ? [shape, doubled] : [doubled]).find(affordable);
  }
}
