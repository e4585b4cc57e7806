import * as z from "zod";
import { validate } from "../common/validate.js";
import { checkConsistency } from "./consistency.js";
import { LIMITS } from "./limits.js";
import { type FunctionSpec, type GeneralSpec, METHODS, type NodeValues, type ProblemSpec, WALLS } from "./spec.js";

/** The shape and entries of node values are checked against the grid as they are sampled. */
function functionOf(description: string): z.ZodType<FunctionSpec> {
  const error = "expected a finite number, a formula or an array of node values";
  const forms = z.union([z.number(), z.string(), z.array(z.unknown())], { error });
  return forms.describe(`${description}: a number, a formula or node values`) as z.ZodType<FunctionSpec>;
}

const nodeCount = z.int().min(2).max(LIMITS.nodesPerAxis);
const interval = z
  .tuple([z.number(), z.number()], "expected [low, high] for each axis, as in [[-1, 1]]")
  .refine(([from, to]) => from < to, "expected [low, high]");

const perNode = z.array(z.unknown(), "expected an entry for each space node") as z.ZodType<NodeValues>;
const observation = z.strictObject({
  t: z.number(),
  counts: perNode.optional(),
  shares: perNode.optional(),
  sampleSize: z.number().positive().optional(),
});

function formula(variables: string): z.ZodType<number | string> {
  return z.union([z.number(), z.string()], { error: `expected a formula in ${variables}` });
}

const unknown = z.union(
  [z.number(), z.strictObject({ of: z.array(z.string()).min(1), guess: formula("x and t").optional() })],
  { error: 'expected a first guess, or a function as in { "of": ["x"], "guess": 0 }' },
);

const crowd = {
  diffusion: z
    .union([z.number().nonnegative(), z.string()], {
      error: "expected a number from 0 up, or a formula",
    })
    .optional()
    .describe("ν(x, t); 1 by default"),
  r: functionOf("r(x, t), -1 by default").optional(),
  hamiltonian: formula("p, m, x and t").optional().describe("H(x, t, p, m), in place of r |p|² / 2"),
  kernel: functionOf("K(x, y), 1 by default").optional(),
  kernels: z.record(z.string(), functionOf("K(x, y) on the density of the population of this name")).optional(),
  f: functionOf("f(x, t), 0 by default").optional(),
  source: functionOf("s(x, t), 0 by default").optional(),
  crowding: formula("m, x and t").optional().describe("g(m, x, t), a formula such as -0.2 * ln(m); 0 by default"),
  monotone: z
    .boolean()
    .optional()
    .describe("Holds the rate of moving to a neighbouring node at 0 or more, however strong the drift"),
  u0: functionOf("The value function at t = 0, for a forecast").optional(),
  terminal: functionOf("The value function at t = T, in place of u0, for an equilibrium").optional(),
  target: functionOf("The density at t = T, in place of terminal, for planning").optional(),
  m0: functionOf("The density at t = 0").optional(),
  observations: z.array(observation).min(1).optional().describe("Samples of m; u0 and m0 may then be absent"),
  uPrior: functionOf("The expected course of u(x, t), from which the penalty is measured; 0 by default").optional(),
  noise: z
    .strictObject({ u0: z.number().nonnegative(), m0: z.number().nonnegative() })
    .partial()
    .optional()
    .describe("Standard deviation of the error in the initial data; estimated when absent"),
  start: z
    .strictObject({ u: functionOf("u(x, t)"), m: functionOf("m(x, t)") })
    .partial()
    .optional()
    .describe("Where the search starts, which chooses among several equilibria"),
};

export const problemSchema = z
  .strictObject({
    $schema: z.string().optional(),
    version: z.literal(1, "expected 1 (a later format needs a later mfgcast)").optional(),
    description: z.string().optional(),
    domain: z.array(interval).optional().describe("[low, high] for each axis; [-1, 1] by default"),
    horizon: z.number().positive().max(LIMITS.horizon).optional().describe("The final time T"),
    grid: z
      .strictObject({
        space: z.array(nodeCount, "expected a count for each axis, as in [21]").min(1).max(LIMITS.dimensions),
        time: nodeCount.optional(),
      })
      .describe("Numbers of nodes, walls and t = 0 included"),
    walls: z
      .union([z.enum(WALLS), z.array(z.enum(WALLS))], {
        error: 'expected "reflecting" or "periodic", or one for each axis',
      })
      .optional(),
    stationary: z.boolean().optional().describe("The game at rest, with no horizon and no grid.time"),
    timeOffset: z.number().optional().describe("Added to t in every formula"),
    ...crowd,
    populations: z
      .array(z.strictObject({ name: z.string(), ...crowd }))
      .min(1)
      .max(LIMITS.populations)
      .optional()
      .describe("Each may have its own coefficients and data; those of the top level are the defaults"),
    unknowns: z
      .record(z.string(), unknown)
      .refine((names) => Object.keys(names).length <= LIMITS.unknowns, `expected at most ${LIMITS.unknowns} names`)
      .optional()
      .describe("Names for formulas to use, with first guesses, to be estimated from the observations"),
    method: z.enum(METHODS).optional(),
    parameters: z
      .strictObject({
        lambda: z.number().nonnegative(),
        c: z.number().positive(),
        a: z.number().positive(),
        d: z.number().positive(),
        alpha: z.number().nonnegative(),
        sobolevOrder: z.int().min(0).max(LIMITS.sobolevOrder),
        theta: z.number().min(0.5).max(1),
        firstTheta: z.number().min(0.5).max(1),
        firstWeight: z.number().positive(),
        dataWeight: z.number().positive(),
        equationWeight: z.number().positive(),
        lengthUnit: z.number().positive(),
        timeUnit: z.number().positive(),
        valueUnit: z.number().positive(),
        densityUnit: z.number().positive(),
      })
      .partial()
      .optional(),
  })
  .meta({ title: "mfgcast problem" });

export function parseProblem(value: ProblemSpec): ProblemSpec;
export function parseProblem(value: unknown): GeneralSpec;
export function parseProblem(value: unknown): GeneralSpec {
  const spec = validate(problemSchema, value, "problem");
  checkConsistency(spec);
  return spec;
}
