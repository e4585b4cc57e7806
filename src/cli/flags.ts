import { NODE_BACKENDS } from "../backend/names.js";
import { InputError, quote } from "../common/errors.js";
import { METHODS } from "../problem/spec.js";
import { GRADIENTS, METRICS, OPTIMIZERS } from "../solver/names.js";
import type { SolveOptions } from "../solver/types.js";

interface NumberFlag {
  describe: string;
  requiresArg: true;
  coerce(value: unknown): number;
}

/** A numeric flag. yargs's own type turns "abc" into NaN without a word. */
export function numberFlag(
  name: string,
  describe: string,
  expected: string,
  accepts: (value: number) => boolean,
): NumberFlag {
  return {
    describe,
    requiresArg: true,
    coerce(text) {
      const value = String(text).trim() === "" ? Number.NaN : Number(text);
      if (Number.isFinite(value) && accepts(value)) return value;
      throw new InputError(`--${name} is ${quote(text)}; it must be ${expected}.`);
    },
  };
}

export function integerFlag(name: string, describe: string, least: number, most = 2 ** 31 - 1): NumberFlag {
  const accepts = (value: number): boolean => Number.isInteger(value) && value >= least && value <= most;
  return numberFlag(name, describe, `a whole number from ${least} to ${most}`, accepts);
}

function positiveFlag(name: string, describe: string): NumberFlag {
  return numberFlag(name, describe, "a number above 0", (value) => value > 0);
}

export const outputFlags = {
  json: { type: "boolean", describe: "Print one JSON document, and nothing else, on stdout" },
  out: { type: "string", requiresArg: true, describe: "Write tables and charts to this folder" },
} as const;

/** No defaults here: the library owns them, and a stored result brings its own. */
export const solverFlags = {
  method: { choices: METHODS, requiresArg: true, describe: "Which functional to minimise" },
  backend: { choices: NODE_BACKENDS, requiresArg: true, describe: "TensorFlow.js backend" },
  gradient: { choices: GRADIENTS, requiresArg: true, describe: "Where the gradient comes from" },
  optimizer: { choices: OPTIMIZERS, requiresArg: true, describe: "What takes each step" },
  metric: { choices: METRICS, requiresArg: true, describe: "What preconditions the gradient" },
  "learning-rate": positiveFlag("learning-rate", "Replace the optimizer's own rate"),
  "max-iterations": integerFlag("max-iterations", "Give up after this many steps", 0),
  tolerance: positiveFlag("tolerance", "Stop when a Newton step promises less than this fraction of J"),
} as const;

export interface SolverFlags
  extends Pick<SolveOptions, "method" | "backend" | "gradient" | "optimizer" | "metric" | "tolerance"> {
  "learning-rate"?: number;
  "max-iterations"?: number;
}

/** Only the flags that were given, so that spreading them over other settings erases none. */
export function solverOptions(flags: SolverFlags): SolveOptions {
  const { method, backend, gradient, optimizer, metric, tolerance } = flags;
  const { "learning-rate": learningRate, "max-iterations": maxIterations } = flags;
  const options = { method, backend, gradient, optimizer, metric, tolerance, learningRate, maxIterations };
  return Object.fromEntries(Object.entries(options).filter(([, value]) => value !== undefined));
}
