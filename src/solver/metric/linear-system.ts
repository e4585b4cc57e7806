import type { Objective } from "../../functional/objective.js";
import { conjugateGradients, type LinearSolution } from "../../numerics/conjugate-gradients.js";
import { norm } from "../../numerics/vectors.js";
import { type Hessian, multiplier } from "./hessian.js";
import { firstPlan, nextPlan, type Plan } from "./plans.js";
import { Preconditioner } from "./preconditioner.js";

/** The residual that is asked of conjugate gradients, relative to the right side. */
const TOLERANCE = { loosest: 1e-2, tightest: 1e-6 };
const MOST_ITERATIONS = 1000;
/** Rounding can make a matrix with a condition number near 1e16 look indefinite; these raise its diagonal. */
const SHIFTS = [0, 1e-14, 1e-11, 1e-8, 1e-4];

/** Solves with a Hessian by preconditioned conjugate gradients, with a stronger preconditioner when they are slow. */
export class LinearSystem {
  /** Made when first needed. */
  private preconditioner!: Preconditioner;
  private hessian?: Hessian;

  /** A plan that is given stays. */
  constructor(
    private readonly objective: Objective,
    private readonly plan?: Plan,
  ) {}

  /** False if the Hessian is found not to be positive definite. */
  use(hessian: Hessian): boolean {
    this.hessian = hessian;
    this.preconditioner ??= new Preconditioner(this.objective, this.plan ?? firstPlan(this.objective));
    return (hessian.multipliers ? [0] : SHIFTS).some((shift) => this.preconditioner.factor(hessian, shift));
  }

  /**
   * The solution is in whitened coordinates, which hold until the next `use` or `solve`. `harmless` is the error, in
   * the Hessian's own norm and squared, that may be left.
   */
  solve(rightSide: Float64Array, harmless: number = Infinity): LinearSolution {
    const hessian = this.hessian as Hessian;
    const multiply = multiplier(hessian);
    for (;;) {
      const { preconditioner } = this;
      const next = this.plan ? undefined : nextPlan(this.objective.problem, preconditioner.plan);
      const whitened = preconditioner.whiten(rightSide);
      const tolerance = Math.max(TOLERANCE.tightest, Math.min(TOLERANCE.loosest, Math.sqrt(harmless) / norm(whitened)));
      const solution = conjugateGradients(
        (move) => preconditioner.whiten(multiply(preconditioner.unwhiten(move))),
        whitened,
        tolerance,
        Math.ceil(Math.min(next?.patience ?? Infinity, MOST_ITERATIONS)),
      );
      if (solution.outcome !== "limit" || !next) return solution;
      this.preconditioner = new Preconditioner(this.objective, next.plan);
      if (!this.use(hessian)) return { ...solution, outcome: "indefinite" };
    }
  }

  /** Of the preconditioner, which on a small grid is the Hessian itself. */
  logDeterminant(): number {
    return this.preconditioner.logDeterminant();
  }

  unwhiten(move: Float64Array): Float64Array {
    return this.preconditioner.unwhiten(move);
  }
}
