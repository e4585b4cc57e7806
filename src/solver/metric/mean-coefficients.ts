import type { Point } from "../../functional/analytic/functional.js";
import { dot, split, weightedDot } from "../../numerics/vectors.js";

/** The coefficients of one step's linearised equations, averaged over space. */
export interface MeanCoefficients {
  /** r m. */
  mobility: number;
  /** f. */
  reward: number;
  /** The square of a component of r ∇u. */
  squaredDrift: number;
}

function sumOfSquaredDrifts(u: Float64Array, r: Float64Array, shares: Float64Array, stride: number): number {
  let sum = 0;
  for (let p = 0; p < u.length - stride; p++) if (shares[p] > 0) sum += (r[p] * (u[p + stride] - u[p])) ** 2;
  return sum;
}

export function meanCoefficients({ functional, fields }: Point): MeanCoefficients[] {
  const { equations, objective } = functional;
  const { steps, problem } = objective;
  const { cells, volume, size } = problem.grid;
  const { faces } = equations;
  const [u, m] = split(equations.overSteps(fields).values, 2).map((field) => split(field, steps));
  const f = split(objective.f, steps);
  return split(objective.r, steps).map((r, step) => ({
    mobility: weightedDot(cells, r, m[step]) / volume,
    reward: dot(cells, f[step]) / volume,
    squaredDrift:
      faces.reduce(
        (sum, { lowerShare, stride, spacing }) =>
          sum + sumOfSquaredDrifts(u[step], r, lowerShare, stride) / spacing ** 2,
        0,
      ) /
      (size * faces.length),
  }));
}
