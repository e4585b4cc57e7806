import type { Objective } from "../../functional/objective.js";
import { conjugateGradients, type LinearSolution } from "../../numerics/conjugate-gradients.js";
import { addScaled, norm } from "../../numerics/vectors.js";
import { type Hessian, multiplier } from "./hessian.js";
import { firstPlan, nextPlan, type Plan } from "./plans.js";
import { Preconditioner } from "./preconditioner.js";

/** The residual that is asked of conjugate gradients, relative to the right side. */
const TOLERANCE = { loosest: 1e-2, tightest: 1e-6, last: 0.3, finishing: 2e-4 };
const MOST_ITERATIONS = 1000;
/** Rounding can make a matrix with a condition number near 1e16 look indefinite; these raise its diagonal. */
const SHIFTS = [0, 1e-14, 1e-11, 1e-8, 1e-4];

/** Solves with a Hessian by preconditioned conjugate gradients, with a stronger preconditioner when they are slow. */
export class LinearSystem {
  /** Made when first needed. */
  private preconditioner!: Preconditioner;
  private hessian?: Hessian;
  private rooms?: Float64Array[];

  /** A plan that is given stays. */
  constructor(
    private readonly objective: Objective,
    private readonly plan?: Plan,
  ) {}

  /** False if the Hessian is found not to be positive definite. One that is `near` the last may keep its factors. */
  use(hessian: Hessian, near: boolean = false): boolean {
    this.hessian = hessian;
    if (near && this.preconditioner.follow(hessian.point)) return true;
    this.preconditioner ??= new Preconditioner(this.objective, this.plan ?? firstPlan(this.objective));
    return (hessian.multipliers ? [0] : SHIFTS).some((shift) => this.preconditioner.factor(hessian, shift));
  }

  /**
   * `x` is in whitened coordinates, which hold until the next `use` or `solve`, and `change` is the same for the fields.
   * The error, in the Hessian's own norm and squared, may be `harmless`, and need not be below what is `negligible`.
   */
  solve(
    rightSide: Float64Array,
    harmless: number = Infinity,
    negligible: number = 0,
  ): LinearSolution & { change: Float64Array } {
    const hessian = this.hessian as Hessian;
    const multiply = multiplier(hessian);
    this.rooms ??= [0, 1, 2].map(() => new Float64Array(rightSide.length));
    const { rooms } = this;
    for (;;) {
      const { preconditioner } = this;
      const next = this.plan ? undefined : nextPlan(this.objective.problem, preconditioner.plan);
      const whitened = preconditioner.whiten(rightSide, rooms[2]);
      const size = norm(whitened);
      const wanted = Math.max(TOLERANCE.tightest, Math.min(TOLERANCE.loosest, Math.sqrt(harmless) / size));
      const enough = Math.min(TOLERANCE.last, Math.sqrt(Math.min(harmless, negligible)) / size);
      // Where the end is near, a few more iterations spare a whole Newton step.
      const tolerance = enough >= TOLERANCE.finishing ? enough : wanted;
      let [change, direction]: Float64Array[] = [new Float64Array(rightSide.length)];
      const found = conjugateGradients(
        (move) => {
          direction = preconditioner.unwhiten(move, rooms[0]);
          return preconditioner.whiten(multiply(direction), rooms[1]);
        },
        whitened,
        tolerance,
        Math.ceil(Math.min(next?.patience ?? Infinity, MOST_ITERATIONS)),
        (length) => addScaled(change, length, direction),
      );
      if (found.outcome === "indefinite") change = preconditioner.unwhiten(found.x);
      const solution = { ...found, change };
      if (solution.outcome !== "limit" || !next) return solution;
      this.preconditioner = new Preconditioner(this.objective, next.plan);
      if (!this.use(hessian)) return { ...solution, outcome: "indefinite" };
    }
  }

  /** Of the preconditioner, which on a small grid is the Hessian itself. */
  logDeterminant(): number {
    return this.preconditioner.logDeterminant();
  }

  unwhiten(move: Float64Array, room?: Float64Array): Float64Array {
    return this.preconditioner.unwhiten(move, room);
  }
}
