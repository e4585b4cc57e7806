import type { Argv } from "yargs";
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

export function seedFlag(describe: string): NumberFlag {
  return integerFlag("seed", describe, 0);
}

/** yargs turns a repeated flag into a list, and `--no-out` into false, whatever the flag's declared type. */
export function checkSingleValues(flags: Record<string, unknown>, declared: Record<string, unknown>): true {
  const { key, array, string } = declared as { key: object; array: string[]; string: string[] };
  for (const name of Object.keys(key).filter((name) => !array.includes(name))) {
    if (Array.isArray(flags[name])) throw new InputError(`--${name} is given more than once.`);
    if (flags[name] === false && string.includes(name)) throw new InputError(`Unknown argument: no-${name}`);
  }
  return true;
}

const SWITCH_VALUES = new Map([
  ...["true", "1", "yes", "on"].map((word) => [word, true] as const),
  ...["false", "0", "no", "off"].map((word) => [word, false] as const),
]);

/**
 * Goes back to what was typed, for two things that yargs lets pass: it takes any value of a switch but "true" for false,
 * and it accepts an argument's name as a flag, only to overwrite it.
 */
export function checkTypedFlags(
  typed: string[],
  usage: string,
  flags: Record<string, unknown>,
  declared: Record<string, unknown>,
): true {
  const { boolean: switches } = declared as { boolean: string[] };
  const positionals = [...usage.matchAll(/<(\w+)>/g)].map(([, name]) => name);
  for (const word of typed.includes("--") ? typed.slice(0, typed.indexOf("--")) : typed) {
    const [, spelled, value] = /^--([^=]+)(?:=(.*))?$/s.exec(word) ?? [];
    const name = spelled?.replace(/[A-Z]/g, "-$&").toLowerCase();
    if (positionals.includes(name)) throw new InputError(`Unknown argument: ${name}. Write it as: mfgcast ${usage}`);
    if (value === undefined || !switches.includes(name)) continue;
    const isOn = SWITCH_VALUES.get(value.toLowerCase());
    if (isOn === undefined) throw new InputError(`--${name} is ${quote(value)}; it must be true or false.`);
    flags[name] = isOn;
  }
  return true;
}

/** Declares the argument that names a JSON file. Without `nargs`, yargs would not take "-" for a value. */
export function withJsonFile<Name extends string>(parser: Argv, name: Name): Argv<Record<Name, string>> {
  const describe = "JSON file, or - for standard input";
  return parser.positional(name, { type: "string", demandOption: true, describe }).nargs(name, 1) as Argv<
    Record<Name, string>
  >;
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
  "learning-rate": numberFlag(
    "learning-rate",
    "Run the textbook optimizer at this rate",
    "above 0",
    (rate) => rate > 0,
  ),
  "line-search": { type: "boolean", describe: "Search for the length of each step (on, unless --learning-rate)" },
  "max-iterations": integerFlag("max-iterations", "Give up after this many steps", 0),
  tolerance: numberFlag(
    "tolerance",
    "Stop when a Newton step promises less than this fraction of J",
    "between 0 and 1",
    (value) => value > 0 && value < 1,
  ),
} as const;

export interface SolverFlags
  extends Pick<SolveOptions, "method" | "backend" | "gradient" | "optimizer" | "metric" | "tolerance"> {
  "learning-rate"?: number;
  "line-search"?: boolean;
  "max-iterations"?: number;
}

/** Only the flags that were given, so that spreading them over other settings erases none. */
export function solverOptions(flags: SolverFlags): SolveOptions {
  const { method, backend, gradient, optimizer, metric, tolerance } = flags;
  const { "learning-rate": learningRate, "line-search": lineSearch, "max-iterations": maxIterations } = flags;
  const options = { method, backend, gradient, optimizer, metric, tolerance, learningRate, lineSearch, maxIterations };
  return Object.fromEntries(Object.entries(options).filter(([, value]) => value !== undefined));
}
