import type { Point } from "../../functional/compiled.js";
import type { KrylovSystem } from "../../numerics/gmres.js";
import { minimalResidual } from "../../numerics/gmres.js";
import { multiplyBy, repeatInto, scale } from "../../numerics/vectors.js";
import { isAtRest } from "../../problem/grid.js";
import type { ApproximateInverse } from "./inverses.js";
import { byElimination, byMarches, eliminationCost } from "./inverses.js";
import type { Leader } from "./metric.js";

/** The residual that is asked of a linear solve, relative to the right side. */
const TOLERANCE = { loosest: 1e-2, tightest: 1e-5 };
/** Iterations: for marches where elimination could take over, for factors from an earlier point, and for any. */
const MOST = { marches: 60, stale: 25, any: 150 };
/** The entries that the kept directions may have, in all. */
const MEMORY = 3e7;

/**
 * Newton's method for equations that can all be met: the step solves R′ step = −R, by GMRES. That is Gauss-Newton's
 * step on J, without the squared condition number.
 */
export class RootMetric implements Leader {
  step: Float64Array = new Float64Array();
  reliable = false;
  /** Once the marches have proved slow, the latest factors. */
  private factors?: ApproximateInverse;

  precondition(point: Point): Float64Array {
    const { grid } = point.functional.objective.problem;
    const roots = point.functional.residualWeights().map(Math.sqrt);
    const perRoot = roots.map((root) => (root > 0 ? 1 / root : 0));
    const tolerance = Math.max(TOLERANCE.tightest, Math.min(TOLERANCE.loosest, Math.sqrt(point.J)));
    const solveWith = (
      inverse: ApproximateInverse | undefined,
      mostIterations: number,
    ): { x: Float64Array; solved: boolean } => {
      if (!inverse) return { x: new Float64Array(roots.length), solved: false };
      const system: KrylovSystem = {
        multiply: (x, out) => multiplyBy(point.change(x, out), roots),
        precondition: (residual, out) => inverse(multiplyBy(repeatInto(out, residual), perRoot)),
      };
      const memory = Math.max(5, Math.min(MOST.marches, Math.floor(MEMORY / (2 * roots.length))));
      const x = multiplyBy(point.residuals.slice(), roots);
      return { x, solved: minimalResidual(system, x, { tolerance, mostIterations, memory }) };
    };
    const cost = eliminationCost(point.functional.objective.problem);
    const isCheap = cost < (isAtRest(grid) ? 200 : 10);
    let { x, solved } = this.factors
      ? solveWith(isCheap ? undefined : this.factors, MOST.stale)
      : solveWith(isCheap ? undefined : byMarches(point), cost < Infinity ? MOST.marches : MOST.any);
    if (!solved && cost < Infinity) {
      this.factors = byElimination(point);
      ({ x, solved } = solveWith(this.factors, MOST.marches));
    }
    [this.step, this.reliable] = [scale(x.slice(), -1), solved];
    return x;
  }

  toStep(move: Float64Array): Float64Array {
    return move;
  }
}
