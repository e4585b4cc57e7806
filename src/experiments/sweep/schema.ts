import * as z from "zod";
import { InputError, quote } from "../../common/errors.js";
import { validate } from "../../common/validate.js";
import { problemSchema } from "../../problem/schema.js";
import type { GeneralSpec } from "../../problem/spec.js";
import { SETTINGS } from "../../solver/options.js";
import { PAPER_TEST_NAMES } from "../paper/tests.js";
import { STARTS } from "../starts.js";

const { horizon, grid, diffusion, parameters, u0 } = problemSchema.shape;
const anyFunction = u0.unwrap();
const formula = z.union([z.number(), z.string()], { error: "expected a number or a formula" });
const seed = z
  .int()
  .min(0)
  .max(2 ** 31 - 1);

export const MEASURES = [
  "iterations",
  "seconds",
  "J",
  "startJ",
  "optimality",
  "largestCost",
  "trustHorizon",
  "leastDensity",
  "errorU",
  "errorM",
  "heldErrorU",
  "heldErrorM",
  "exploitability",
  "ergodicConstant",
] as const;
export type Measure = (typeof MEASURES)[number];

/** What a sweep can vary, by where the value goes. */
export const FACTOR_GROUPS = {
  problem: {
    horizon: horizon.unwrap(),
    grid,
    diffusion,
    r: formula,
    hamiltonian: formula,
    kernel: formula,
    f: formula,
    source: formula,
    crowding: formula,
    u0: formula,
    terminal: formula,
    target: formula,
    m0: formula,
  },
  parameters: parameters.unwrap().required().shape,
  solver: SETTINGS,
  experiment: {
    test: z.enum(PAPER_TEST_NAMES),
    noiseLevel: z.number().min(0).max(1),
    seed,
    start: z.enum(STARTS),
    startSeed: seed,
  },
};

const FACTORS = {
  ...FACTOR_GROUPS.experiment,
  ...FACTOR_GROUPS.problem,
  ...FACTOR_GROUPS.parameters,
  ...FACTOR_GROUPS.solver,
};

export type Factor = keyof typeof FACTORS;
/** One run's value of each factor. */
export type Values = { [Name in Factor]?: z.output<(typeof FACTORS)[Name]> };

/** The paper's tests fix these, and their truth depends on it. */
const FIXED_BY_TESTS: Factor[] = [
  "diffusion",
  "r",
  "hamiltonian",
  "f",
  "source",
  "crowding",
  "u0",
  "terminal",
  "target",
  "m0",
];

const factorName = z.enum(Object.keys(FACTORS) as Factor[]);
const chartSchema = z.strictObject({
  x: factorName,
  y: z.enum(MEASURES),
  color: factorName.optional(),
  panel: factorName.optional(),
});
const lists = Object.entries(FACTORS).map(([name, value]) => [name, z.array(value).min(1).optional()]);

const sweepSchema = z.strictObject({
  version: problemSchema.shape.version,
  description: z.string().optional(),
  problem: z.union([z.string(), z.looseObject({})], { error: "expected a file name or a problem" }).optional(),
  truth: z.strictObject({ u: anyFunction, m: anyFunction }).optional(),
  vary: z.strictObject(Object.fromEntries(lists)) as z.ZodType<{ [Name in Factor]?: NonNullable<Values[Name]>[] }>,
  charts: z.array(chartSchema).optional(),
});

export type Sweep = z.output<typeof sweepSchema>;
export type ChartRequest = z.output<typeof chartSchema>;

/** All that one run needs, in a form that can be sent to another thread. */
export interface SweepRun {
  /** From 1. */
  number: number;
  /** Absent when `values.test` names the problem. */
  problem?: GeneralSpec;
  truth?: Sweep["truth"];
  values: Values;
}

export function parseSweep(value: unknown): Sweep {
  const parsed = validate(sweepSchema, value, "sweep");
  // zod lists keys in the schema's order, but the file's order sets the columns and the default charts.
  const sweep = { ...parsed, vary: { ...(value as Sweep).vary, ...parsed.vary } };
  checkSubject(sweep);
  checkLists(sweep);
  checkCharts(sweep);
  return sweep;
}

function checkSubject({ problem, truth, vary }: Sweep): void {
  if ((problem === undefined) === (vary.test === undefined)) {
    throw new InputError('give either "problem" (a file name or a problem) or "vary.test" (the paper\'s tests).');
  }
  const fixed = truth ? "truth" : FIXED_BY_TESTS.find((factor) => factor in vary);
  if (vary.test && fixed) throw new InputError(`the paper's tests fix ${fixed}; give a "problem" to set it.`);
}

function checkLists({ vary }: Sweep): void {
  for (const [factor, list] of Object.entries(vary)) {
    const seen = new Set<string>();
    for (const value of list) {
      const key = JSON.stringify(value);
      if (seen.has(key)) throw new InputError(`vary.${factor} lists ${quote(value)} twice. Remove one.`);
      seen.add(key);
    }
  }
  if (vary.seed && !vary.test && !vary.noiseLevel) {
    throw new InputError('vary.seed seeds the added noise, but there is none. Add "noiseLevel": [0.03].');
  }
  if (vary.startSeed && !vary.start) {
    throw new InputError('vary.startSeed seeds a random start, but there is none. Add "start": ["smooth"].');
  }
}

function checkCharts({ charts = [], vary, truth }: Sweep): void {
  for (const [index, { y, ...factors }] of charts.entries()) {
    for (const [role, factor] of Object.entries(factors)) {
      if (!(factor in vary))
        throw new InputError(`charts[${index}].${role} is ${quote(factor)}, which "vary" does not list.`);
    }
    if (/error/i.test(y) && !truth && !vary.test) {
      throw new InputError(`charts[${index}].y is ${quote(y)}, which needs a true solution. Add "truth".`);
    }
  }
}
