import type * as z from "zod";
import { InputError } from "../../common/errors.js";
import { validate } from "../../common/validate.js";
import { checkNames } from "../../problem/consistency.js";
import { problemSchema } from "../../problem/schema.js";
import type { GeneralSpec } from "../../problem/spec.js";

/** What the series and the forecast's options supply. */
const SUPPLIED = {
  domain: true,
  grid: true,
  horizon: true,
  u0: true,
  terminal: true,
  m0: true,
  noise: true,
  observations: true,
  target: true,
  stationary: true,
  timeOffset: true,
  walls: true,
  populations: true,
  kernels: true,
  start: true,
} as const;

/** The content of a game file: a problem without grid, horizon or data. Time counts periods from the first one read. */
export type GameSpec = Omit<GeneralSpec, keyof typeof SUPPLIED>;

export const gameSchema: z.ZodType<GameSpec> = problemSchema.omit(SUPPLIED).meta({ title: "mfgcast game" });

export function parseGame(value: unknown): GameSpec {
  const supplied = Object.keys(SUPPLIED).filter(
    (key) => (value as Record<string, unknown> | null)?.[key] !== undefined,
  );
  if (supplied.length > 0) {
    throw new InputError(`a game takes its grid, horizon and data from the series: remove ${supplied.join(", ")}`);
  }
  const game = validate(gameSchema, value, "game");
  checkNames(game);
  return game;
}
