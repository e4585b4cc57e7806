import type { PenaltyTerm } from "../../functional/formulation.js";
import type { Objective } from "../../functional/objective.js";
import { conjugateGradients, type LinearSolution } from "../../numerics/conjugate-gradients.js";
import { norm, product } from "../../numerics/vectors.js";
import { type Curvature, multiplier } from "./curvature.js";
import { Preconditioner } from "./preconditioner.js";

/** A grid with at most this many nodes at a time has all its modes in the smooth block. */
const SMALL_GRID = 36;
/** Otherwise the block starts with this many modes along each axis, in one, two and three dimensions. */
const FIRST_COUNTS = [12, 6, 4];
/** Iterations after which the block is widened, if it can be. */
const PATIENCE = 60;
/** The residual that is asked of conjugate gradients, relative to the right side. */
const TOLERANCE = { loosest: 1e-2, tightest: 1e-6 };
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
    const perAxis = size <= SMALL_GRID ? size : FIRST_COUNTS[shape.length - 1];
    const counts = shape.map((nodes) => Math.min(nodes, perAxis));
    this.preconditioner = new Preconditioner(objective, penalty, counts);
  }

  /** False if the curvature is found not to be positive definite. */
  use(curvature: Curvature): boolean {
    this.curvature = curvature;
    return (curvature.bending ? [0] : SHIFTS).some((shift) => this.preconditioner.factor(curvature, shift));
  }

  /**
   * The solution is in whitened coordinates, which hold until the next `use` or `solve`. `harmless` is the error, in
   * the curvature's own norm and squared, that may be left.
   */
  solve(rightSide: Float64Array, harmless: number = Infinity): LinearSolution {
    const curvature = this.curvature as Curvature;
    const multiply = multiplier(curvature, rightSide.length);
    for (;;) {
      const { preconditioner } = this;
      const wider = this.widerCounts();
      const whitened = preconditioner.whiten(rightSide);
      const tolerance = Math.max(TOLERANCE.tightest, Math.min(TOLERANCE.loosest, Math.sqrt(harmless) / norm(whitened)));
      const solution = conjugateGradients(
        (move) => preconditioner.whiten(multiply(preconditioner.unwhiten(move))),
        whitened,
        tolerance,
        wider ? PATIENCE : MOST_ITERATIONS,
      );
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
