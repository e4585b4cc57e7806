import * as z from "zod";
import { BACKENDS } from "../backend/names.js";
import { METHODS } from "../problem/spec.js";
import { GRADIENTS, METRICS, OPTIMIZERS } from "../solver/names.js";

/** The solver's options that a file can hold. */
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
