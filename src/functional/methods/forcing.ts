import { parameter } from "../../backend/graph/node.js";
import { programOf } from "../../backend/graph/program.js";
import { trace } from "../../backend/graph/trace.js";
import { constant } from "../../backend/tensors.js";
import { split } from "../../numerics/vectors.js";
import { spreadOver } from "../../problem/grid.js";
import type { Problem } from "../../problem/problem.js";
import { roleOf, U } from "../fields.js";
import { spatialTerms } from "../tensors/equations.js";
import { gameTensors } from "../tensors/game.js";

/**
 * For each population, the variation in u that the rewards and the drift sustain against diffusion, with the fields
 * held at these values: the largest spread of L1's other terms, times the time for which they act before the slowest
 * mode has mixed.
 */
export function forcedVariations(problem: Problem, fields: Float64Array[]): number[] {
  const { grid, populations } = problem;
  const parameters = fields.map(() => parameter([1, ...grid.shape]));
  const forcings = trace(parameters, (...values) => {
    const game = gameTensors(problem, new Float64Array(grid.steps).fill(1));
    for (const { coefficients } of game.populations) coefficients.diffusion = constant(0);
    return spatialTerms(values, game).filter((_, field) => roleOf(field) === U);
  });
  const longestSide = Math.max(...grid.axes.map((positions) => positions[positions.length - 1] - positions[0]));
  return programOf(
    forcings,
    parameters,
  )(fields).map((forcing, index) => {
    const spreads = split(forcing, forcing.length / grid.size).map((values) => spreadOver(grid, values));
    return Math.max(...spreads) / (populations[index].diffusion * (Math.PI / longestSide) ** 2 + 1 / grid.horizon);
  });
}
