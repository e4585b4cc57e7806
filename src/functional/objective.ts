import type { Scalar, Tensor } from "@tensorflow/tfjs";
import { discretise, type Problem } from "../problem/problem.js";
import type { GeneralSpec, Method, Parameters } from "../problem/spec.js";
import type { Formulation } from "./formulation.js";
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

/** Every number that J needs, in double precision. */
export interface Objective extends Question, Formulation {}

function withoutBlanks(parameters: Partial<Parameters>): Partial<Parameters> {
  const entries = Object.entries({ ...parameters, firstTheta: parameters.firstTheta ?? parameters.theta });
  return Object.fromEntries(entries.filter(([, value]) => value !== undefined));
}

export function createObjective(
  spec: GeneralSpec,
  method: Method = spec.method ?? "robust",
  term?: OwnTerm,
): Objective {
  return formulate({ problem: discretise(spec), method, term });
}

/** The objective of a question, with these parameters as well as those that its problem states. */
export function formulate({ problem, method, term }: Question, parameters: Partial<Parameters> = {}): Objective {
  const given = withoutBlanks({ ...problem.spec.parameters, ...parameters });
  const formulation = {
    forecast: () => ({ paper, robust })[method](problem, given),
    equilibrium: () => equilibrium(problem, given, term !== undefined),
    history: () => history(problem, given),
  }[problem.question]();
  return { ...formulation, problem, method, term };
}
