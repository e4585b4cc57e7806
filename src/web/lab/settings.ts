import * as z from "zod";
import { BROWSER_BACKENDS } from "../../backend/names.js";
import { PAPER_NOISE_LEVEL } from "../../experiments/noise.js";
import { PAPER_TESTS, type PaperTestName } from "../../experiments/paper/tests.js";
import { METHODS } from "../../problem/spec.js";
import { GRADIENTS, METRICS, OPTIMIZERS } from "../../solver/names.js";

/** Shared links hold these values, so a range may widen but never narrow. */
export const RANGES = {
  lambda: { min: 0, max: 3, step: 0.05 },
  /** Of the power of ten. */
  alpha: { min: -8, max: 1, step: 0.25 },
  noise: { min: 0, max: 0.1, step: 0.005 },
  horizon: { min: 0.2, max: 2, step: 0.1 },
  nodes: { min: 5, max: 161 },
  seed: { min: 0, max: 2 ** 31 - 1 },
};

const numeral = z
  .string()
  .regex(/^-?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?$/, "expected a number")
  .transform(Number);

const flag = z.stringbool({ truthy: ["true"], falsy: ["false"] });

function between({ min, max }: { min: number; max: number }, kind = z.number()): z.ZodType<number, string> {
  return numeral.pipe(kind.min(min).max(max));
}

/** The Lab's settings, from the text of a link. A later setting needs a default that leaves old links as they are. */
export const settingsSchema = z.strictObject({
  /** The text of a problem file, which takes the place of the formulas and parameters below. */
  file: z.string().optional(),
  /** As in the paper's tests: when `ideal`, u is the true u(x, t), and otherwise only u(x, 0). */
  u: z.string(),
  m0: z.string(),
  kernel: z.string(),
  ideal: flag,
  /** Whether u is given at t = T, for an equilibrium, and not at t = 0. */
  terminal: flag.default(false),
  horizon: between(RANGES.horizon),
  nodes: between(RANGES.nodes, z.int()),
  noise: between(RANGES.noise),
  seed: between(RANGES.seed, z.int()),
  lambda: z.union([z.literal("auto"), between(RANGES.lambda)], 'expected "auto" or a number from 0 to 3'),
  alpha: z.union([z.literal("auto"), between({ min: 1e-8, max: 10 })], 'expected "auto" or a number from 1e-8 to 10'),
  method: z.enum(METHODS),
  optimizer: z.enum(OPTIMIZERS),
  metric: z.enum(METRICS),
  gradient: z.enum(GRADIENTS),
  backend: z.enum(BROWSER_BACKENDS),
});

export type LabSettings = z.output<typeof settingsSchema>;

/** The props of each group of controls. */
export interface SettingsProps {
  settings: LabSettings;
  change(part: Partial<LabSettings>): void;
}

export function testSettings(name: PaperTestName): Pick<LabSettings, "u" | "m0" | "kernel" | "ideal" | "horizon"> {
  const { u, m0, kernel, ideal, horizon } = PAPER_TESTS[name];
  return { u, m0, kernel: String(kernel), ideal, horizon };
}

export const FIRST_SETTINGS: LabSettings = {
  ...testSettings("1.1"),
  terminal: false,
  nodes: 21,
  noise: PAPER_NOISE_LEVEL,
  seed: 1,
  lambda: "auto",
  alpha: "auto",
  method: "robust",
  optimizer: "sgd",
  metric: "newton",
  gradient: "autodiff",
  backend: "float64",
};

/** The settings for a file's text. A stored result brings the choices that it was solved with, where the Lab has them. */
export function fileSettings(file: string): Partial<LabSettings> {
  try {
    const choices = settingsSchema.pick({ optimizer: true, metric: true, gradient: true }).strip();
    return { file, ...choices.parse(JSON.parse(file).settings) };
  } catch {
    return { file };
  }
}
