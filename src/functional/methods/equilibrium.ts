import { largestMagnitude } from "../../numerics/vectors.js";
import { forPopulation } from "../../problem/consistency.js";
import { type Grid, isAtRest, secondDifferences } from "../../problem/grid.js";
import type { Problem } from "../../problem/problem.js";
import type { Parameters } from "../../problem/spec.js";
import { naturalUnits } from "../../problem/units.js";
import { fieldOf, M, roleOf } from "../fields.js";
import { type Formulation, HELD, heldTerminal, perSquaredUnit } from "../formulation.js";
import { timeScheme } from "../time-scheme.js";
import { checkDensity, NEGLIGIBLE_DIP } from "./data-quality.js";
import { PAPER_PARAMETERS } from "./paper.js";

/** Whether values change from one node to the next by a tenth of their range or more, in a way that no cubic does. */
function hasJump(values: Float64Array, grid: Grid): boolean {
  const range = largestMagnitude(values.map((value) => value - values[0]));
  const fourthDifferences = secondDifferences(values, grid).map(
    (second, axis) => secondDifferences(second, grid)[axis],
  );
  return range > 0 && fourthDifferences.some((fourth) => largestMagnitude(fourth) > 0.3 * range);
}

/**
 * The classical problem: m is held at t = 0 and u or m is tied at t = T, or the game is at rest. It is well posed, so J is only the mean square of the
 * residuals, each in its own units, and its least value is 0.
 */
export function equilibrium(problem: Problem, given: Partial<Parameters>, hasTerm: boolean): Formulation {
  const { grid, populations } = problem;
  for (const { name, m0, target } of populations) {
    const advice = "an equilibrium takes its data as they are";
    forPopulation(name, () => checkDensity(m0, NEGLIGIBLE_DIP, advice));
    if (target) forPopulation(name, () => checkDensity(target, NEGLIGIBLE_DIP, advice, "target"));
  }
  // The midpoint rule rings on a jump, unless each field's first step is backward Euler.
  const data = populations.flatMap(({ terminal, m0 }) => (terminal ? [terminal, m0] : [m0]));
  const firstTheta = data.some((values) => hasJump(values, grid)) ? 1 : 0.5;
  const parameters = { ...PAPER_PARAMETERS, lambda: 0, alpha: 0, d: 1, theta: 0.5, firstTheta, ...given };
  const stepWeights = perSquaredUnit(problem, naturalUnits(problem)).map((factor, field) => {
    const weight = (factor * grid.horizon * grid.timeStep) / 2 ** grid.shape.length;
    return new Float64Array(grid.steps).fill(roleOf(field) === M ? parameters.d * weight : weight);
  });
  const conditions = populations.flatMap((population, index) => [
    ...heldTerminal(population, index, grid),
    { field: fieldOf(index, M), timeIndex: 0, values: population.m0, weight: HELD },
  ]);
  return {
    ...{ parameters, thetas: timeScheme(grid, parameters, true), stepWeights },
    penalty: [],
    conditions: isAtRest(grid) ? [] : conditions,
    centring: false,
    surveyWeight: 0,
    keepsMass: !hasTerm,
    keepsDensity: false,
  };
}
