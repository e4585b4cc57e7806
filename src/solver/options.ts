import type { Optimizer } from "@tensorflow/tfjs";
import * as z from "zod";
import { BACKENDS } from "../backend/names.js";
import { validate } from "../common/validate.js";
import type { OwnTerm } from "../functional/objective.js";
import { METHODS } from "../problem/spec.js";
import { GRADIENTS, METRICS, OPTIMIZERS } from "./names.js";
import type { Fields, SolveOptions } from "./types.js";

// By its methods, not its class: a page may hold two copies of TensorFlow.js.
const ownOptimizer = z.custom<Optimizer>((value) => typeof (value as Optimizer | null)?.applyGradients === "function");
const nodeValues = z.custom<Fields["u"]>(Array.isArray, "expected node values as [t][x]");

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
    start: z.object({ u: nodeValues, m: nodeValues }).optional(),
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
