import * as z from "zod";
import { InputError } from "../common/errors.js";
import { validate } from "../common/validate.js";
import type { Objective } from "../functional/objective.js";
import { createObjective } from "../functional/objective.js";
import { parseProblem, problemSchema } from "../problem/schema.js";
import type { GeneralSpec, Parameters } from "../problem/spec.js";
import { HELD_KEYS, SETTINGS, START } from "./options.js";
import type { SolveOptions } from "./types.js";

/** A problem, and the settings with which a stored result solved it. */
export interface StoredRun {
  problem: GeneralSpec;
  settings: Omit<SolveOptions, "optimizer"> & { optimizer?: SolveOptions["optimizer"] | "custom" };
}

const { version, parameters, noise } = problemSchema.shape;

const resultSchema = z.looseObject({
  version,
  problem: z.looseObject({}),
  parameters,
  noise,
  settings: z
    .strictObject({
      ...SETTINGS,
      optimizer: z.enum([...SETTINGS.optimizer.options, "custom"]),
      start: START,
      held: HELD_KEYS,
    })
    .partial(),
});

/** Those that a run settles as it goes, and will settle again. */
function adapted({ problem }: Objective, recorded: Partial<Parameters>): string[] {
  if (problem.question === "history") return ["alpha", "dataWeight", "equationWeight"];
  return recorded.dataWeight === 1 ? [] : ["dataWeight", "firstWeight"];
}

/** What repeats a stored result. Where today's rules would choose other parameters or noise, the recorded ones are held. */
export function storedRun(result: unknown): StoredRun {
  const { settings, parameters: recorded = {}, noise: noiseThen, ...rest } = validate(resultSchema, result, "result");
  const problem = parseProblem(rest.problem);
  const today = createObjective({ ...problem, ...settings.held }, settings.method);
  const kept = Object.fromEntries(
    Object.entries(recorded).filter(([name]) => !adapted(today, recorded).includes(name)),
  );
  const differs = (then: object = {}, now: object): boolean =>
    Object.entries(then).some(
      ([name, value]) => !(Math.abs(value - now[name as keyof object]) <= 1e-9 * Math.abs(value)),
    );
  const held = {
    ...settings.held,
    ...(differs(kept, today.parameters) && { parameters: { ...problem.parameters, ...kept } }),
    ...(!problem.populations && differs(noiseThen, today.problem.populations[0].noise) && { noise: noiseThen }),
  };
  return { problem, settings: Object.keys(held).length > 0 ? { ...settings, held } : settings };
}

/** The content of a problem file, or of a stored result. */
export function runIn(value: unknown): StoredRun {
  const format = (value as { format?: unknown } | null)?.format;
  if (format === "mfgcast-forecast") {
    throw new InputError("it is a forecast, not a problem. Use the problem.json that `forecast --out` writes.");
  }
  if (format !== "mfgcast-result") return { problem: parseProblem(value), settings: {} };
  return storedRun(value);
}
