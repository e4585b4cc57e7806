import { product } from "../../numerics/vectors.js";
import type { Grid } from "../../problem/grid.js";
import type { Problem } from "../../problem/problem.js";
import type { Parameters } from "../../problem/spec.js";
import { naturalUnits, type Units } from "../../problem/units.js";
import {
  type Condition,
  type Formulation,
  HELD,
  M,
  onGrid,
  type PenaltyTerm,
  perSquaredUnit,
  U,
  unitParameters,
  unitsOf,
} from "../formulation.js";
import { PAPER_PARAMETERS } from "./paper.js";

/** Where a fit starts: the equations are slack, so that the fields first follow the surveys. */
const FIRST_WEIGHTS = { alpha: 1, equationWeight: 1e3, dataWeight: 1 };
/** What is assumed of a field at t = 0 that is not given: its standard deviation at each node, in its units. */
const VAGUE = { u: 3, m: 1 };

/** α ∫∫ (u_xt² + 0.1 u_xxt² + 0.01 u_xxxt²) along each axis: the pull on people changes slowly and smoothly. A steady one is free. */
function pullPenalty(grid: Grid, alpha: number, units: Units): PenaltyTerm[] {
  const none = grid.shape.map(() => 0);
  const terms = none.flatMap((_, axis): PenaltyTerm[] => [
    { orders: [1, ...none.with(axis, 1)], weights: [alpha, 0] },
    { orders: [1, ...none.with(axis, 3)], weights: [0.01 * alpha, 0] },
    { orders: [1, ...none.with(axis, 2)], weights: [0.1 * alpha, 0] },
  ]);
  return onGrid(grid, terms, units);
}

function conditionsOf({ spec, grid, u0, terminal, m0, noise, uPrior }: Problem, units: Units): Condition[] {
  const within = (deviation: number): number => (deviation > 0 ? 1 / (deviation ** 2 * product(grid.spacings)) : HELD);
  const ofM = {
    field: M,
    level: 0,
    values: m0,
    weight: within(spec.m0 === undefined ? VAGUE.m * units.density : noise.m0),
  };
  if (terminal) return [{ field: U, level: grid.times.length - 1, values: terminal, weight: HELD }, ofM];
  const values = u0 ?? uPrior.slice(0, grid.size);
  return [{ field: U, level: 0, values, weight: within(u0 ? noise.u0 : VAGUE.u * units.value) }, ofM];
}

/**
 * Fields from surveys of m. J is twice the negative logarithm of a posterior: the surveys' χ² is the likelihood, and
 * the equations and the penalty are the prior, whose weights the marginal likelihood chooses.
 */
export function history(problem: Problem, given: Partial<Parameters>): Formulation {
  const { grid, diffusion, surveys } = problem;
  // A long window says nothing of how fast things change. The time in which diffusion mixes the box does.
  const mixingTime = naturalUnits(problem).length ** 2 / diffusion;
  const window = grid.timeStep * surveys.reduce((last, { level, later }) => Math.max(last, level + later), 1);
  const natural = naturalUnits(problem, Math.min(window, mixingTime));
  const schemes = { lambda: 0, d: 1, theta: 0.5, firstTheta: 0.5 };
  const parameters = { ...PAPER_PARAMETERS, ...schemes, ...FIRST_WEIGHTS, ...unitParameters(natural), ...given };
  const units = unitsOf(parameters);
  const forwards = new Float64Array(grid.times.length - 1).fill(parameters.theta).with(0, parameters.firstTheta);
  const [ofValue, ofDensity] = perSquaredUnit(grid, units).map(
    (factor) => parameters.equationWeight * factor * units.time * grid.timeStep,
  );
  return {
    parameters,
    thetas: [forwards.map((theta) => 1 - theta).reverse(), forwards],
    stepWeights: [forwards.map(() => ofValue), forwards.map(() => parameters.d * ofDensity)],
    penalty: pullPenalty(grid, parameters.alpha, units),
    centring: false,
    conditions: conditionsOf(problem, units),
    surveys,
    keepsDensity: true,
  };
}
