import * as z from "zod";
import { InputError } from "../common/errors.js";
import { validate } from "../common/validate.js";
import { product } from "../numerics/vectors.js";
import { LIMITS } from "./limits.js";
import { type FunctionSpec, METHODS, type NodeValues, type ProblemSpec } from "./spec.js";
import { checkUnknowns } from "./unknowns.js";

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

export const problemSchema = z
  .strictObject({
    $schema: z.string().optional(),
    version: z.literal(1, "expected 1 (a later format needs a later mfgcast)").optional(),
    description: z.string().optional(),
    domain: z.array(interval).optional().describe("[low, high] for each axis; [-1, 1] by default"),
    horizon: z.number().positive().max(LIMITS.horizon).describe("The final time T"),
    grid: z
      .strictObject({
        space: z.array(nodeCount, "expected a count for each axis, as in [21]").min(1).max(LIMITS.dimensions),
        time: nodeCount,
      })
      .describe("Numbers of nodes, walls and t = 0 included"),
    diffusion: z
      .union([z.number().nonnegative(), z.string()], {
        error: "expected a number from 0 up, or a formula in the unknowns",
      })
      .optional()
      .describe("ν; 1 by default"),
    r: functionOf("r(x, t), -1 by default").optional(),
    kernel: functionOf("K(x, y), 1 by default").optional(),
    f: functionOf("f(x, t), 0 by default").optional(),
    source: functionOf("s(x, t), 0 by default").optional(),
    crowding: z
      .union([z.number(), z.string()], { error: "expected a formula in m, x and t" })
      .optional()
      .describe("g(m, x, t), a formula such as -0.2 * ln(m); 0 by default"),
    monotone: z
      .boolean()
      .optional()
      .describe("Holds the rate of moving to a neighbouring node at 0 or more, however strong the drift"),
    u0: functionOf("The value function at t = 0, for a forecast").optional(),
    terminal: functionOf("The value function at t = T, in place of u0, for an equilibrium").optional(),
    m0: functionOf("The density at t = 0").optional(),
    observations: z.array(observation).min(1).optional().describe("Samples of m; u0 and m0 may then be absent"),
    unknowns: z
      .record(z.string(), z.number())
      .refine((names) => Object.keys(names).length <= LIMITS.unknowns, `expected at most ${LIMITS.unknowns} names`)
      .optional()
      .describe("Names for formulas to use, with first guesses, to be estimated from the observations"),
    uPrior: functionOf("The expected course of u(x, t), from which the penalty is measured; 0 by default").optional(),
    noise: z
      .strictObject({ u0: z.number().nonnegative(), m0: z.number().nonnegative() })
      .partial()
      .optional()
      .describe("Standard deviation of the error in the initial data; estimated when absent"),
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

function checkQuestion({ u0, terminal, m0, observations, unknowns = {} }: ProblemSpec): void {
  const choice = "u0 (u at t = 0) for a forecast, or terminal (u at t = T) for an equilibrium";
  if (u0 !== undefined && terminal !== undefined) {
    throw new InputError(`u0 and terminal are both given, but one determines the other: give ${choice}`);
  }
  if (observations) return;
  if (u0 === undefined && terminal === undefined)
    throw new InputError(`u0 is missing: give ${choice}, or observations`);
  if (m0 === undefined) throw new InputError("m0 is missing: give the density at t = 0, or observations");
  if (Object.keys(unknowns).length > 0)
    throw new InputError("unknowns: only observations can determine them, and there are none");
}

export function parseProblem(value: unknown): ProblemSpec {
  const spec = validate(problemSchema, value, "problem");
  const { space, time } = spec.grid;
  checkUnknowns(spec);
  checkQuestion(spec);
  if (spec.domain && spec.domain.length !== space.length) {
    throw new InputError(`domain has ${spec.domain.length} axes, but grid.space has ${space.length}`);
  }
  if (product(space) * time > LIMITS.nodes) {
    throw new InputError(`grid: ${[...space, time].join(" × ")} nodes exceed the limit of ${LIMITS.nodes}`);
  }
  if (spec.kernel !== undefined && typeof spec.kernel !== "number" && product(space) > LIMITS.kernelNodes) {
    const limit = `${LIMITS.kernelNodes} for a kernel that is not a number`;
    throw new InputError(`grid.space: ${space.join(" × ")} nodes exceed the limit of ${limit}`);
  }
  return spec;
}
