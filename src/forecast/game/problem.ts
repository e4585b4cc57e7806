import { addScaled, difference, weightedDot } from "../../numerics/vectors.js";
import { nest } from "../../problem/sample.js";
import type { FunctionSpec, NodeValues, ProblemSpec } from "../../problem/spec.js";
import { Dynamics } from "./dynamics.js";
import { type Game, pathOf } from "./game.js";

/** The data are filtered already and the rewards are smooth in time, so the penalty has little to do. */
const PENALTY = 1e-8;

function kernelOf({ levels, interaction }: Game, factor: number): FunctionSpec {
  if (!interaction) return 0;
  const { strength, shape } = interaction;
  const values = new Float64Array(levels.size ** 2);
  for (const [node, own] of shape.entries()) {
    values.set(
      shape.map((other) => factor * strength * own * other),
      node * levels.size,
    );
  }
  return nest(values, [...levels.shape, ...levels.shape]);
}

/**
 * The game over so many periods, as a problem for the solver, with one time step a period. The Carleman weight is
 * made for T = 1, so time is rescaled: ν and u grow by the number of periods, K and s by its square.
 */
export function problemOf(game: Game, periods: number, description: string): ProblemSpec {
  const { levels, interaction } = game;
  const dynamics = new Dynamics(levels, game.diffusion);
  const { u, m } = pathOf(game, periods);
  const rewardAt = (step: number): Float64Array => {
    const reward = dynamics.rewardFor(u[step], difference(u[step], u[step - 1]));
    if (!interaction) return reward;
    const { strength, shape } = interaction;
    return addScaled(reward, -strength * weightedDot(levels.cells, shape, m[step]), shape);
  };
  const scaled = (field: Float64Array, factor: number): NodeValues =>
    nest(
      field.map((value) => value * factor),
      levels.shape,
    );
  return {
    version: 1,
    description,
    domain: levels.shape.map(() => [-1, 1]),
    horizon: 1,
    grid: { space: levels.shape, time: periods + 1 },
    diffusion: game.diffusion * periods,
    r: -1,
    kernel: kernelOf(game, periods ** 2),
    // Backward Euler never reads the source at t = 0.
    source: u.map((_, step) => scaled(rewardAt(Math.max(step, 1)), periods ** 2)),
    u0: scaled(u[0], periods),
    m0: scaled(m[0], 1),
    noise: { u0: 0, m0: 0 },
    method: "robust",
    parameters: { alpha: PENALTY, theta: 1 },
  };
}
