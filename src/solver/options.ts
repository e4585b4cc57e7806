import type { Optimizer } from "@tensorflow/tfjs";
import * as z from "zod";
import { BACKENDS } from "../backend/names.js";
import { validate } from "../common/validate.js";
import type { OwnTerm } from "../functional/objective.js";
import { problemSchema } from "../problem/schema.js";
import type { FunctionSpec } from "../problem/spec.js";
import { METHODS } from "../problem/spec.js";
import { GRADIENTS, METRICS, OPTIMIZERS } from "./names.js";
import type { SolveOptions, StartingFields } from "./types.js";

// By its methods, not its class: a page may hold two copies of TensorFlow.js.
const ownOptimizer = z.custom<Optimizer>((value) => typeof (value as Optimizer | null)?.applyGradients === "function");
// The solver checks a start against the grid.
const field = z.custom<FunctionSpec>(
  (value) => Array.isArray(value) || typeof value === "string" || typeof value === "number",
  "expected a formula, or node values as [t][x]",
);
const fields = z.object({ u: field, m: field });
export const START: z.ZodType<StartingFields> = z.preprocess(
  (value) =>
    Array.isArray((value as StartingFields | null)?.populations)
      ? { ...(value as Required<StartingFields>).populations[0], ...(value as object) }
      : value,
  fields.extend({ populations: z.array(fields).optional() }),
);
export const HELD_KEYS: z.ZodType<NonNullable<SolveOptions["held"]>> = problemSchema.pick({
  parameters: true,
  noise: true,
});

function callback<Callback>(): z.ZodType<Callback> {
  return z.custom<Callback>((value) => typeof value === "function", "expected a function");
}

/** The options that a file can hold. */
export const SETTINGS = {
  method: z.enum(METHODS),
  backend: z.enum(BACKENDS),
  gradient: z.enum(GRADIENTS),
  optimizer: z.enum(OPTIMIZERS),
  metric: z.enum(METRICS),
  learningRate: z.number().positive(),
  lineSearch: z.boolean(),
  maxIterations: z.int().nonnegative(),
  tolerance: z.number().positive().lt(1),
};

const optionsSchema = z
  .strictObject({
    method: SETTINGS.method.optional(),
    backend: SETTINGS.backend.default("float64"),
    gradient: SETTINGS.gradient.default("autodiff"),
    optimizer: z
      .union([SETTINGS.optimizer, ownOptimizer], {
        error: `expected a tf.Optimizer or one of ${OPTIMIZERS.join(", ")}`,
      })
      .default("sgd"),
    metric: SETTINGS.metric.default("newton"),
    learningRate: SETTINGS.learningRate.optional(),
    lineSearch: SETTINGS.lineSearch.optional(),
    maxIterations: SETTINGS.maxIterations.default(2000),
    tolerance: SETTINGS.tolerance.default(1e-9),
    start: START.optional(),
    held: HELD_KEYS.optional(),
    signal: z.instanceof(AbortSignal).optional(),
    onProgress: callback<SolveOptions["onProgress"]>().optional(),
    term: callback<OwnTerm>().optional(),
  })
  .refine(({ optimizer, learningRate }) => typeof optimizer === "string" || learningRate === undefined, {
    path: ["learningRate"],
    error: "expected none, as a tf.Optimizer has its own",
  });

export const OPTION_NAMES = Object.keys(optionsSchema.shape);

export type Settings = z.output<typeof optionsSchema> & { lineSearch: boolean };

export function parseOptions(options: SolveOptions): Settings {
  const settings = validate(optionsSchema, options, "options");
  return { ...settings, lineSearch: settings.lineSearch ?? settings.learningRate === undefined };
}

/** Whether the steps are the default ones, which a strategy may then replace or cut short. */
export function isPlainNewton({ metric, optimizer, lineSearch }: Settings): boolean {
  return metric === "newton" && optimizer === "sgd" && lineSearch;
}
