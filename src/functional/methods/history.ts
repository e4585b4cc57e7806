import { product } from "../../numerics/vectors.js";
import { expand } from "../../problem/coefficient.js";
import type { Population } from "../../problem/population.js";
import type { Problem } from "../../problem/problem.js";
import type { Parameters } from "../../problem/spec.js";
import { naturalUnits, type Units } from "../../problem/units.js";
import type { PerRole, Role } from "../fields.js";
import { fieldOf, M, roleOf, U } from "../fields.js";
import {
  type Condition,
  type Formulation,
  HELD,
  heldTerminal,
  onGrid,
  type PenaltyTerm,
  perSquaredUnit,
  unitParameters,
  unitsOf,
} from "../formulation.js";
import { timeScheme } from "../time-scheme.js";
import { PAPER_PARAMETERS } from "./paper.js";

/** Where a fit starts: the equations are slack, so that the fields first follow the surveys. */
const FIRST_WEIGHTS = { alpha: 1, equationWeight: 1e3, dataWeight: 1 };
/** What is assumed of a field at t = 0 that is not given: its standard deviation at each node, in its units. */
const VAGUE = { u: 3, m: 1 };

/** α ∫∫ (u_xt² + 0.1 u_xxt² + 0.01 u_xxxt²) along each axis: the pull on people changes slowly and smoothly. A steady one is free. */
function pullPenalty(problem: Problem, alpha: number, units: Units): PenaltyTerm[] {
  const none = problem.grid.shape.map(() => 0);
  const terms = none.flatMap((_, axis): { orders: number[]; weights: PerRole }[] => [
    { orders: [1, ...none.with(axis, 1)], weights: [alpha, 0] },
    { orders: [1, ...none.with(axis, 3)], weights: [0.01 * alpha, 0] },
    { orders: [1, ...none.with(axis, 2)], weights: [0.1 * alpha, 0] },
  ]);
  return onGrid(problem, terms, units);
}

function conditionsOf({ grid }: Problem, population: Population, index: number, units: Units): Condition[] {
  const { spec, u0, terminal, m0, noise, coefficients } = population;
  const within = (role: Role, values: Float64Array, deviation: number): Condition => {
    const weight = deviation > 0 ? 1 / (deviation ** 2 * product(grid.spacings)) : HELD;
    return { field: fieldOf(index, role), timeIndex: 0, values, weight };
  };
  const ofM = within(M, m0, spec.m0 === undefined ? VAGUE.m * units.density : noise.m0);
  if (terminal) return [...heldTerminal(population, index, grid), ofM];
  const expected = expand(coefficients.uPrior, [grid.times.length, ...grid.shape]).slice(0, grid.size);
  return [u0 ? within(U, u0, noise.u0) : within(U, expected, VAGUE.u * units.value), ofM];
}

/**
 * Fields from surveys of m. J is twice the negative logarithm of a posterior: the surveys' χ² is the likelihood, and
 * the equations and the penalty are the prior, whose weights the marginal likelihood chooses.
 */
export function history(problem: Problem, given: Partial<Parameters>): Formulation {
  const { grid, populations } = problem;
  const surveys = populations.flatMap((each) => each.surveys);
  const diffusion = Math.max(...populations.map((each) => each.diffusion));
  // A long window says nothing of how fast things change. The time in which diffusion mixes the box does.
  const mixingTime = naturalUnits(problem).length ** 2 / diffusion;
  const window = grid.timeStep * surveys.reduce((last, { timeIndex, later }) => Math.max(last, timeIndex + later), 1);
  const natural = naturalUnits(problem, Math.min(window, mixingTime));
  const schemes = { lambda: 0, d: 1, theta: 0.5, firstTheta: 0.5 };
  const parameters = { ...PAPER_PARAMETERS, ...schemes, ...FIRST_WEIGHTS, ...unitParameters(natural), ...given };
  const units = unitsOf(parameters);
  const stepWeights = perSquaredUnit(problem, units).map((factor, field) => {
    const weight = parameters.equationWeight * factor * units.time * grid.timeStep;
    return new Float64Array(grid.steps).fill(roleOf(field) === M ? parameters.d * weight : weight);
  });
  return {
    ...{ parameters, thetas: timeScheme(grid, parameters, true), stepWeights },
    penalty: pullPenalty(problem, parameters.alpha, units),
    centring: false,
    conditions: populations.flatMap((population, index) => conditionsOf(problem, population, index, units)),
    surveyWeight: parameters.dataWeight,
    keepsMass: true,
    keepsDensity: true,
  };
}
