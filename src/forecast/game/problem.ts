import { addScaled, difference, scale, weightedDot } from "../../numerics/vectors.js";
import { nest } from "../../problem/sample.js";
import type { FunctionSpec, NodeValues, ProblemSpec } from "../../problem/spec.js";
import { Dynamics } from "./dynamics.js";
import type { Game, Path } from "./game.js";

/**
 * Rewards are counted in hundredths: r = −1/100, and u, K and s grow a hundredfold. The equations are the same, but the
 * penalty on m, which would hold back the very relaxation that is forecast, shrinks against that on u.
 */
const REWARD_UNITS = 100;
/** The usual weight of the density equation, kept in step with the value equation's new units. */
const DENSITY_WEIGHT = 100 * REWARD_UNITS ** 2;

function kernelOf({ levels, interaction }: Game, factor: number): FunctionSpec {
  if (!interaction) return 0;
  const { strength, shape } = interaction;
  const values = new Float64Array(levels.size ** 2);
  for (const [node, own] of shape.entries())
    addScaled(values.subarray(node * levels.size, (node + 1) * levels.size), factor * strength * own, shape);
  return nest(values, [...levels.shape, ...levels.shape]);
}

/** The running reward under which the path meets the value equation at a step. */
function rewardAt({ levels, diffusion, interaction }: Game, { u, m }: Path, step: number): Float64Array {
  const reward = new Dynamics(levels, diffusion).rewardFor(u[step], difference(u[step], u[step - 1]));
  if (!interaction) return reward;
  const { strength, shape } = interaction;
  return addScaled(reward, -strength * weightedDot(levels.cells, shape, m[step]), shape);
}

/**
 * The game as a problem for the solver, with one time step for each period of its path. The Carleman weight is made
 * for T = 1, so time is rescaled: ν and u grow by the number of periods, K and s by its square.
 */
export function problemOf(game: Game, path: Path): ProblemSpec {
  const { shape } = game.levels;
  const periods = path.m.length - 1;
  const valueUnits = REWARD_UNITS * periods;
  const rewardUnits = valueUnits * periods;
  const scaled = (field: Float64Array, factor: number): NodeValues => nest(scale(field.slice(), factor), shape);
  return {
    version: 1,
    domain: shape.map(() => [-1, 1]),
    horizon: 1,
    grid: { space: [...shape], time: periods + 1 },
    diffusion: game.diffusion * periods,
    r: -1 / REWARD_UNITS,
    kernel: kernelOf(game, rewardUnits),
    // Backward Euler never reads the source at t = 0.
    source: path.u.map((_, step) => scaled(rewardAt(game, path, Math.max(step, 1)), rewardUnits)),
    u0: scaled(path.u[0], valueUnits),
    m0: nest(path.m[0], shape),
    uPrior: path.u.map((u) => scaled(u, valueUnits)),
    noise: { u0: 0, m0: 0 },
    // The penalty's leading term, u_tt², grows with the fourth power of the number of periods.
    parameters: { alpha: periods ** -4, d: DENSITY_WEIGHT, theta: 1, firstWeight: 1 },
  };
}
