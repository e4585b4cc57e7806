import type { CompiledFunctional } from "../functional/compiled.js";
import type { NodeValues } from "../problem/spec.js";
import type { Ending, Run } from "./descent.js";
import type { ErrorOverTime, ErrorSource, Estimate, SurveyFit } from "./types.js";

/** The parts of a bound on the error, which add up to it. */
export type ErrorParts = Partial<Record<ErrorSource, ErrorOverTime>>;

/** What the descents for one question found. */
export interface Answer {
  ending: Ending;
  /** Absent unless it converged. */
  errors?: ErrorParts;
  warnings: string[];
  estimates?: Record<string, Estimate<number | NodeValues>>;
  /** For an equilibrium: the sweeps that were made, and what each population could gain. */
  sweeps?: number;
  exploitability?: number[];
  fit?: SurveyFit;
  /** Changes of the fields that the data cannot rule out: seeded draws from the posterior, about the minimiser. */
  draws?: Float64Array[];
}

/** Answers one kind of question, from the caller's start if there is one. */
export type Strategy = (functional: CompiledFunctional, start: Float64Array | undefined, run: Run) => Promise<Answer>;
