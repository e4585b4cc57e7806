import { largestMagnitude } from "../../numerics/vectors.js";
import { type Grid, secondDifferences } from "../../problem/grid.js";
import type { Problem } from "../../problem/problem.js";
import type { Parameters } from "../../problem/spec.js";
import { naturalUnits } from "../../problem/units.js";
import { type Formulation, HELD, M, U } from "../formulation.js";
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
 * The classical problem: m is held at t = 0 and u at t = T. It is well posed, so J is only the mean square of the
 * residuals, each in its own units, and its least value is 0.
 */
export function equilibrium(problem: Problem, terminal: Float64Array, given: Partial<Parameters>): Formulation {
  const { grid, m0 } = problem;
  checkDensity(m0, NEGLIGIBLE_DIP, "an equilibrium takes its data as they are");
  const { horizon, timeStep, times, volume } = grid;
  const { value: valueSize, density: densitySize } = naturalUnits(problem);
  // The midpoint rule rings on a jump, unless each field's first step is backward Euler.
  const firstTheta = hasJump(terminal, grid) || hasJump(m0, grid) ? 1 : 0.5;
  const parameters = { ...PAPER_PARAMETERS, lambda: 0, alpha: 0, d: 1, theta: 0.5, firstTheta, ...given };
  const forwards = new Float64Array(times.length - 1).fill(parameters.theta).with(0, parameters.firstTheta);
  const weights = (weight: number): Float64Array => forwards.map(() => (weight * horizon * timeStep) / volume);
  return {
    parameters,
    // u runs backwards in time, and must be implicit in that direction.
    thetas: [forwards.map((theta) => 1 - theta).reverse(), forwards],
    stepWeights: [weights(valueSize ** -2), weights(parameters.d * densitySize ** -2)],
    penalty: [],
    conditions: [
      { field: U, level: times.length - 1, values: terminal, weight: HELD },
      { field: M, level: 0, values: m0, weight: HELD },
    ],
    centring: false,
    surveys: [],
    keepsDensity: false,
  };
}
