import type { Optimizer } from "@tensorflow/tfjs";
import type { BackendName } from "../backend/names.js";
import type { OwnTerm, Terms } from "../functional/objective.js";
import type { FunctionSpec, GeneralSpec, Method, NodeValues, Parameters, ProblemSpec } from "../problem/spec.js";
import type { GradientName, MetricName, OptimizerName } from "./names.js";

export type Status = "converged" | "iteration-limit" | "stalled" | "diverged" | "cancelled";

/** Fields on the whole grid, as `[t][x]` or `[t][x1][x2]`. */
export interface Fields {
  u: NodeValues[];
  m: NodeValues[];
}

/** Formulas in x and t, or node values. A result will do. */
export interface StartingFields {
  u?: FunctionSpec;
  m?: FunctionSpec;
  populations?: { u: FunctionSpec; m: FunctionSpec }[];
}

export interface PopulationResult extends Fields {
  name: string;
  /** ∫ m dx at each time. */
  mass: number[];
  /** For a game at rest, λ. */
  ergodicConstant?: number;
  /** For an equilibrium, what one person could gain, on average, by a best reply. */
  exploitability?: number;
}

export interface Iteration {
  iteration: number;
  seconds: number;
  J: number;
  /** The paper's first-order optimality: the projected gradient's norm over the gradient's norm at the start. For a sweep, which needs no gradient, the same ratio of the residuals. */
  optimality: number;
}

export interface Progress extends Iteration {
  /** The current fields and their relative cost F(t); computed only when called, during the callback. */
  snapshot(): Fields & { relativeCost: number[]; populations?: PopulationResult[] };
}

export interface SolveOptions {
  /** Overrides the problem's method. */
  method?: Method;
  backend?: BackendName;
  gradient?: GradientName;
  optimizer?: OptimizerName | Optimizer;
  metric?: MetricName;
  /** Makes the named optimizer the textbook one, with this rate and TensorFlow.js's other defaults. */
  learningRate?: number;
  /** Whether a line search sets the length of the optimizer's step. On unless `learningRate` is given. */
  lineSearch?: boolean;
  maxIterations?: number;
  /** Converged when a Newton step promises to lower J by less than this fraction. */
  tolerance?: number;
  /** Where the descent starts; by default the initial data held constant in time. */
  start?: StartingFields;
  /** Replaces these keys of the problem: what a stored result recorded, where the rules have changed since. */
  held?: Pick<GeneralSpec, "parameters" | "noise">;
  /** Added to J. It is called only to record its ops, so it must depend on nothing but u and m. */
  term?: OwnTerm;
  signal?: AbortSignal;
  onProgress?: (progress: Progress) => void;
}

export type ErrorSource = "residual" | "noise" | "penalty" | "grid";

/** One entry for each time. For m it is relative, in L2; for u, L2 less the mean, over the largest such norm of u. */
export interface ErrorOverTime {
  u: number[];
  m: number[];
}

/** For an unknown function, both are node values. */
export interface Estimate<Value = number> {
  value: Value;
  standardError: Value;
}

/** How well the game explains the observations, with its equations held firmly. */
export interface SurveyFit {
  /** About `degreesOfFreedom` for a game that is true. */
  chiSquared: number;
  degreesOfFreedom: number;
  explained: boolean;
}

export interface TrustHorizon {
  /** Do not believe the fields after this time. */
  time: number;
  limitedBy: "horizon" | "convergence" | ErrorSource;
}

/** With `populations`, `u`, `m`, `mass`, `ergodicConstant` and `noise` are those of the first. */
export interface Solution<Spec = ProblemSpec, Value = number> extends Omit<PopulationResult, "name"> {
  format: "mfgcast-result";
  version: 1;
  status: Status;
  /** What happened and, unless converged, what to try. */
  message: string;
  warnings: string[];
  iterations: number;
  /** For an equilibrium, how many of them were sweeps of two marches, and not steps of the optimizer. */
  sweeps?: number;
  /** From the parsed problem to the fields. */
  seconds: number;
  J: number;
  startJ: number;
  /** The terms of J: the two weighted residuals, the penalty, the misfit to noisy data, and any `term`. */
  parts: Terms<number>;
  optimality: number;
  /** The one that did the work. */
  backend: BackendName;
  method: Method;
  t: number[];
  /** Node positions along each axis. */
  axes: number[][];
  /** The paper's F(t), one entry per time step: entry j belongs to t[j + 1]. */
  relativeCost: number[];
  populations?: PopulationResult[];
  /** The least density at each time. */
  minimum: number[];
  /** A bound on the error that should hold nine times in ten. It is 1 where the solve did not converge. */
  estimatedError: ErrorOverTime;
  trustHorizon: TrustHorizon;
  /** With `unknowns`. */
  estimates?: Record<string, Estimate<Value>>;
  /** With `observations`. */
  fit?: SurveyFit;
  history: Iteration[];
  /** The values in force, whether given, default or chosen from the noise. */
  parameters: Parameters;
  noise: { u0: number; m0: number };
  /** `solve(problem, settings)` repeats the run, unless it had a `term` or the caller's own ("custom") optimizer. */
  problem: Spec;
  settings: Omit<SolveOptions, "optimizer" | "signal" | "onProgress" | "term"> & {
    optimizer: OptimizerName | "custom";
  };
}

/** The result of any problem: one at rest, or with unknown functions, too. */
export type GeneralSolution = Solution<GeneralSpec, number | NodeValues>;
