import type { Scalar, Tensor } from "@tensorflow/tfjs";
import { repeatInto, scale, split } from "../numerics/vectors.js";
import type { Grid } from "../problem/grid.js";
import { denoise } from "../problem/noise.js";
import { discretise, type Problem, questionOf } from "../problem/problem.js";
import type { Method, Parameters, ProblemSpec } from "../problem/spec.js";
import { type Condition, type Formulation, HELD, U } from "./formulation.js";
import { equilibrium } from "./methods/equilibrium.js";
import { history } from "./methods/history.js";
import { paper } from "./methods/paper.js";
import { robust } from "./methods/robust.js";

export const TERMS = ["value", "density", "penalty", "misfit"] as const;
/** The terms of J: the weighted squares of L1 and of L2, the penalty, and the misfit to noisy data and surveys. */
export type Term = (typeof TERMS)[number];
/** `term` is the caller's own. */
export type Terms<Each> = Record<Term, Each> & { term?: Each };

/** A term that the caller adds to J. u and m have the shape [t, ...space]. */
export type OwnTerm = (u: Tensor, m: Tensor) => Scalar;

/** What is asked, before a method has chosen its weights. */
export interface Question {
  problem: Problem;
  method: Method;
  term?: OwnTerm;
}

/**
 * Every number that J needs, in double precision. Fields are flat arrays laid out [u, m][time][node];
 * residuals, one per time step, are [L1, L2][step][node].
 */
export interface Objective extends Question, Formulation {
  steps: number;
}

function withoutBlanks(parameters: Partial<Parameters>): Partial<Parameters> {
  const entries = Object.entries({ ...parameters, firstTheta: parameters.firstTheta ?? parameters.theta });
  return Object.fromEntries(entries.filter(([, value]) => value !== undefined));
}

export function createObjective(
  spec: ProblemSpec,
  method: Method = spec.method ?? "robust",
  term?: OwnTerm,
): Objective {
  return formulate({ problem: discretise(spec), method, term });
}

/** The objective of a question, with these parameters as well as those that its problem states. */
export function formulate({ problem, method, term }: Question, parameters: Partial<Parameters> = {}): Objective {
  const given = withoutBlanks({ ...problem.spec.parameters, ...parameters });
  const { u0, terminal, grid } = problem;
  const formulation = {
    forecast: () => ({ paper, robust })[method](problem, u0 as Float64Array, given),
    equilibrium: () => equilibrium(problem, terminal as Float64Array, given),
    history: () => history(problem, given),
  }[questionOf(problem)]();
  return { ...formulation, problem, method, term, steps: grid.times.length - 1 };
}

/** The view of one field at one time. */
export function levelOf(
  fields: Float64Array,
  { field, level }: Pick<Condition, "field" | "level">,
  { size }: Grid,
): Float64Array {
  const start = (field * fields.length) / 2 + level * size;
  return fields.subarray(start, start + size);
}

/** The weight of each squared residual in J. */
export function residualWeights({ problem, steps, stepWeights }: Objective): Float64Array {
  const { cells, size } = problem.grid;
  const weights = repeatInto(new Float64Array(2 * steps * size), cells);
  for (const [row, level] of split(weights, 2 * steps).entries())
    scale(level, stepWeights[row < steps ? 0 : 1][row % steps]);
  return weights;
}

/**
 * Where a descent starts: what is known of each field, held constant in time but for the changes in uPrior. Data that
 * may move are smoothed first, since the equations linearised about noise would send the first steps astray.
 */
export function startingFields({ problem, conditions }: Objective): Float64Array {
  const { grid, noise, uPrior } = problem;
  const fields = new Float64Array(2 * uPrior.length);
  const halves = split(fields, 2);
  for (const { field, level, values, weight } of conditions) {
    repeatInto(halves[field], weight === HELD ? values : denoise(values, field === U ? noise.u0 : noise.m0, grid));
    if (field !== U) continue;
    for (let i = 0; i < uPrior.length; i++) fields[i] += uPrior[i] - uPrior[level * grid.size + (i % grid.size)];
  }
  return fields;
}
