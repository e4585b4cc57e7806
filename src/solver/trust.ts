import { seededRandom } from "../common/random.js";
import type { Point } from "../functional/compiled.js";
import { addFitProducts } from "../functional/derivatives/fits.js";
import { addScaled, scale, split } from "../numerics/vectors.js";
import type { Ending } from "./descent.js";
import { centred, sizesOverTime } from "./diagnostics.js";
import { departure } from "./discrepancy.js";
import { multiplier } from "./metric/hessian.js";
import type { NewtonMetric } from "./metric/newton.js";
import type { TrustHorizon } from "./types.js";

/** The fields are not believed once either error passes this fraction of their size. */
const LARGEST_ERROR = 0.25;
const NOISE_DRAWS = 4;

/** How far the minimiser moves, to first order, when the data move by `error`, which is zero after t = 0. */
function response(point: Point, newton: NewtonMetric, error: Float64Array): Float64Array {
  const { objective, penalty } = point.functional;
  const held = error.map((value, i) =>
    objective.conditions[i < error.length / 2 ? 0 : 1].weight === Infinity ? value : 0,
  );
  const halfLoad = scale(multiplier({ penalty: penalty(), point }, error.length)(held), -1);
  addFitProducts(halfLoad, point.fits, error);
  return addScaled(held, 1, newton.solve(scale(halfLoad, 2)));
}

/** The root mean square effect of the data's noise at each time, relative to the fields. */
function noiseSensitivity(point: Point, newton: NewtonMetric): number[] {
  const { grid, noise } = point.functional.objective.problem;
  const random = seededRandom(1);
  const draws = Array.from({ length: NOISE_DRAWS }, () => {
    const error = new Float64Array(point.fields.length);
    const [u, m] = split(error, 2);
    u.set(grid.cells.map(() => noise.u0 * random.normal()));
    m.set(grid.cells.map(() => noise.m0 * random.normal()));
    return sizesOverTime(centred(response(point, newton, error), grid), grid);
  });
  return sizesOverTime(centred(point.fields, grid), grid).map(
    (size, time) => Math.hypot(...draws.map((sizes) => sizes[time])) / Math.sqrt(NOISE_DRAWS) / size,
  );
}

/**
 * The last time up to which two errors stay small: ∫ F dt, the change in the fields that the equations do not
 * explain, and the effect of the noise. Fields that are no minimiser, or start far from noisy data, are not believed.
 */
export function trustHorizon({ status, point, newton }: Ending): TrustHorizon {
  if (status !== "converged") return { time: 0, limitedBy: "convergence" };
  const { grid, noise } = point.functional.objective.problem;
  if (point.functional.objective.problem.terminal) return { time: grid.horizon, limitedBy: "horizon" };
  if (departure(point).fromNoisyData > 2) return { time: 0, limitedBy: "residual" };
  const sensitivity = noise.u0 + noise.m0 > 0 ? noiseSensitivity(point, newton) : undefined;
  const [initial] = sizesOverTime(centred(point.fields, grid), grid);
  let unexplained = 0;
  for (const [step, residual] of sizesOverTime(centred(point.residuals, grid), grid).entries()) {
    unexplained += (residual / initial) * grid.timeStep;
    if (!(unexplained <= LARGEST_ERROR)) return { time: grid.times[step], limitedBy: "residual" };
    if (sensitivity && !(sensitivity[step + 1] <= LARGEST_ERROR)) return { time: grid.times[step], limitedBy: "noise" };
  }
  return { time: grid.times[grid.times.length - 1], limitedBy: "horizon" };
}
