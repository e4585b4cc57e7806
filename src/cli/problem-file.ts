import * as z from "zod";
import { InputError } from "../common/errors.js";
import { validate } from "../common/validate.js";
import { parseProblem, problemSchema } from "../problem/schema.js";
import type { ProblemSpec } from "../problem/spec.js";
import { SETTINGS } from "../solver/options.js";
import type { Fields, SolveOptions } from "../solver/types.js";
import { readJsonFile } from "./json-file.js";

export interface ProblemFile {
  problem: ProblemSpec;
  /** Those of a stored result; empty for a problem file. */
  settings: Omit<SolveOptions, "optimizer"> & { optimizer?: SolveOptions["optimizer"] | "custom" };
}

// The solver checks a start against the grid.
const start = z.strictObject({ u: z.array(z.unknown()), m: z.array(z.unknown()) }) as z.ZodType<Fields>;
const resultSchema = z.looseObject({
  version: problemSchema.shape.version,
  problem: z.looseObject({}),
  settings: z
    .strictObject({ ...SETTINGS, optimizer: z.enum([...SETTINGS.optimizer.options, "custom"]), start })
    .partial(),
});

/** Reads a problem file, or the problem and settings of a stored result. */
export function readProblemFile(path: string): Promise<ProblemFile> {
  return readJsonFile(path, (value) => {
    const format = (value as { format?: unknown } | null)?.format;
    if (format === "mfgcast-forecast") {
      throw new InputError("it is a forecast, not a problem. Use the problem.json that `forecast --out` writes.");
    }
    if (format !== "mfgcast-result") return { problem: parseProblem(value), settings: {} };
    const { problem, settings } = validate(resultSchema, value, "result");
    return { problem: parseProblem(problem), settings };
  });
}

/** The stored settings, under whatever the flags say. */
export function overrideSettings({ settings }: ProblemFile, flags: SolveOptions): SolveOptions {
  // The stored lineSearch may be only the default that followed from having no rate.
  const reset = flags.learningRate === undefined ? {} : { lineSearch: undefined };
  const { optimizer, ...rest } = { ...settings, ...reset, ...flags };
  if (optimizer === "custom")
    throw new InputError("it was made with a program's own optimizer. Choose one with --optimizer.");
  return { ...rest, optimizer };
}
