import { addScaled, repeatInto, scale, split } from "../numerics/vectors.js";
import { denoise } from "../problem/noise.js";
import { discretise, type Problem } from "../problem/problem.js";
import type { Method, Parameters, ProblemSpec } from "../problem/spec.js";
import { carlemanWeight } from "./carleman.js";
import type { Formulation } from "./formulation.js";
import { paper } from "./paper.js";
import { robust } from "./robust.js";

export const TERMS = ["value", "density", "penalty", "misfit"] as const;
/** The terms of J: the weighted squares of L1 and of L2, the penalty, and the misfit to noisy data. */
export type Term = (typeof TERMS)[number];
export type Terms<Each> = Record<Term, Each>;

/**
 * Every number that J needs, in double precision. Fields are flat arrays laid out [u, m][time][node];
 * residuals, one per time step, are [L1, L2][step][node].
 */
export interface Objective extends Formulation {
  method: Method;
  problem: Problem;
  steps: number;
  /** Where each step takes its fields and coefficients: at θ · later + (1 − θ) · earlier. */
  thetas: Float64Array;
  /** The coefficients where each step takes them, [step][node]. */
  r: Float64Array;
  f: Float64Array;
  source: Float64Array;
  /** For L1 and for L2, the weight of each step: the Carleman weight times the time step, and times q·d for L2. */
  stepWeights: [Float64Array, Float64Array];
}

const FORMULATIONS = { paper, robust };

function withoutBlanks(parameters: Partial<Parameters>): Partial<Parameters> {
  const entries = Object.entries({ ...parameters, firstTheta: parameters.firstTheta ?? parameters.theta });
  return Object.fromEntries(entries.filter(([, value]) => value !== undefined));
}

/** θ · later + (1 − θ) · earlier for each step, from values at every time. */
function atSteps(levels: Float64Array, thetas: Float64Array): Float64Array {
  const nodes = levels.length / (thetas.length + 1);
  const values = levels.slice(nodes);
  for (const [step, later] of split(values, thetas.length).entries()) {
    addScaled(scale(later, thetas[step]), 1 - thetas[step], levels.subarray(step * nodes));
  }
  return values;
}

export function createObjective(spec: ProblemSpec, method: Method = spec.method ?? "robust"): Objective {
  return reformulate({ problem: discretise(spec), method }, spec.parameters ?? {});
}

/** The objective of the same problem and method with other given parameters. */
export function reformulate(
  { problem, method }: Pick<Objective, "problem" | "method">,
  given: Partial<Parameters>,
): Objective {
  const formulation = FORMULATIONS[method](problem, withoutBlanks(given));
  const { parameters } = formulation;
  const { lambda, c, d, theta, firstTheta } = parameters;
  const { times, timeStep } = problem.grid;
  const thetas = new Float64Array(times.length - 1).fill(theta).with(0, firstTheta);
  const T = times[times.length - 1];
  // The paper's q is infinite at λ = 0, where there is no weight to balance.
  const q = lambda === 0 ? 1 : 1 / (lambda * (T + c) ** (lambda - 1));
  const weights = atSteps(Float64Array.from(times), thetas).map((t) => timeStep * carlemanWeight(parameters, T, t));
  return {
    ...formulation,
    method,
    problem,
    steps: thetas.length,
    thetas,
    r: atSteps(problem.r, thetas),
    f: atSteps(problem.f, thetas),
    source: atSteps(problem.source, thetas),
    stepWeights: [weights.with(0, weights[0] * parameters.firstWeight), weights.map((weight) => q * d * weight)],
  };
}

/** The weight of each squared residual in J. */
export function residualWeights({ problem, steps, stepWeights }: Objective): Float64Array {
  const { cells, size } = problem.grid;
  const weights = repeatInto(new Float64Array(2 * steps * size), cells);
  for (const [row, level] of split(weights, 2 * steps).entries())
    scale(level, stepWeights[row < steps ? 0 : 1][row % steps]);
  return weights;
}

/** The fields from which the penalty is measured: uPrior for u, and 0 for m. */
export function priorFields({ uPrior }: Problem): Float64Array {
  const fields = new Float64Array(2 * uPrior.length);
  fields.set(uPrior);
  return fields;
}

/**
 * Where a descent starts: the initial data, held constant in time but for the changes in uPrior. Data that may move
 * are smoothed first, since the equations linearised about noise would send the first steps astray.
 */
export function startingFields({ problem, misfit }: Objective): Float64Array {
  const { grid, noise, uPrior } = problem;
  const fields = new Float64Array(2 * uPrior.length);
  const halves = split(fields, 2);
  for (const [field, name] of (["u0", "m0"] as const).entries()) {
    repeatInto(halves[field], misfit[field] > 0 ? denoise(problem[name], noise[name], grid) : problem[name]);
  }
  for (let i = 0; i < uPrior.length; i++) fields[i] += uPrior[i] - uPrior[i % grid.size];
  return fields;
}
