import { InputError } from "../common/errors.js";
import { addScaled, repeatInto, scale, split } from "../numerics/vectors.js";
import { discretise, type Problem } from "../problem/problem.js";
import type { Method, Parameters, ProblemSpec } from "../problem/spec.js";
import { type Formulation, formulate, type PerField } from "./methods.js";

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
  /** The Carleman weight times the time step, for each step. */
  stepWeights: Float64Array;
  /** 1 for L1, and q·d for L2. */
  equationWeights: PerField;
}

/** Beyond this exponent, products of weights and residuals overflow a double. */
const LARGEST_EXPONENT = 300;

/** e^(−2a c^λ) · exp(2 (T − t + c)^λ), from the difference of the exponents: each factor alone overflows. */
function carlemanWeight({ lambda, c, a }: Parameters, T: number, t: number): number {
  const exponent = 2 * (T - t + c) ** lambda - 2 * a * c ** lambda;
  if (Math.abs(exponent) <= LARGEST_EXPONENT) return Math.exp(exponent);
  throw new InputError(
    `With horizon ${T}, lambda ${lambda}, c ${c} and a ${a}, the Carleman weight is e^${exponent.toPrecision(3)}, ` +
      "which is out of range. Lower parameters.lambda, or rescale time so that the horizon is near 1.",
  );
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
  const problem = discretise(spec);
  const formulation = formulate(problem, method, spec.parameters);
  const { parameters } = formulation;
  const { lambda, c, d, theta, firstTheta } = parameters;
  const { times, timeStep } = problem.grid;
  const thetas = new Float64Array(times.length - 1).fill(theta).with(0, firstTheta);
  const T = spec.horizon;
  // The paper's q is infinite at λ = 0, where there is no weight to balance.
  const q = lambda === 0 ? 1 : 1 / (lambda * (T + c) ** (lambda - 1));
  return {
    ...formulation,
    method,
    problem,
    steps: thetas.length,
    thetas,
    r: atSteps(problem.r, thetas),
    f: atSteps(problem.f, thetas),
    source: atSteps(problem.source, thetas),
    stepWeights: atSteps(Float64Array.from(times), thetas).map((t) => timeStep * carlemanWeight(parameters, T, t)),
    equationWeights: [1, q * d],
  };
}

/** The weight of each squared residual in J. */
export function residualWeights({ problem, stepWeights, equationWeights }: Objective): Float64Array {
  const { cells, size } = problem.grid;
  const weights = repeatInto(new Float64Array(2 * stepWeights.length * size), cells);
  let start = 0;
  for (const equationWeight of equationWeights) {
    for (const stepWeight of stepWeights) {
      scale(weights.subarray(start, start + size), equationWeight * stepWeight);
      start += size;
    }
  }
  return weights;
}

/** The initial data, held constant in time. */
export function constantFields({ grid, u0, m0 }: Problem): Float64Array {
  const half = grid.times.length * grid.size;
  const fields = new Float64Array(2 * half);
  repeatInto(fields.subarray(0, half), u0);
  repeatInto(fields.subarray(half), m0);
  return fields;
}
