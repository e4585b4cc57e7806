import * as z from "zod";
import { InputError, naming } from "../common/errors.js";
import { validate } from "../common/validate.js";
import { parseOptions } from "../solver/options.js";
import type { SolveOptions } from "../solver/types.js";
import { DEFAULT_HORIZON, DEFAULT_WINDOW, MAX_HORIZON, MAX_WINDOW, MIN_HISTORY } from "./limits.js";
import { NO_BACKTEST, type Scenario, scenariosSchema } from "./scenarios/schema.js";
import { type GameSpec, parseGame } from "./stated/schema.js";

/** The parts of the model that can be switched on and off. */
export interface Terms {
  /** Attraction or repulsion between opinions. Off by default. */
  kernel: boolean;
  /** A fading drift that continues the recent trend. Off by default. */
  momentum: boolean;
  /** Effects of the hour, weekday, month or quarter, as far as the data support them. On by default. */
  seasonal: boolean;
}

export const DEFAULT_TERMS: Terms = { kernel: false, momentum: false, seasonal: true };

export interface ForecastProgress {
  done: number;
  total: number;
}

export type SolverChoices = Omit<SolveOptions, "start" | "onProgress">;

interface SharedOptions extends Partial<Terms>, SolverChoices {
  /** How many periods to forecast. */
  horizon?: number;
  /** Your own game, fitted to the surveys, in place of the calibrated one. */
  game?: GameSpec;
  /** How many of the latest periods with data the game is fitted to. */
  window?: number;
  onProgress?: (progress: ForecastProgress) => void;
}

export interface ForecastOptions extends SharedOptions {
  /** What-ifs, each forecast beside the plain forecast. */
  scenarios?: Scenario[];
}

export interface BacktestOptions extends SharedOptions {
  /** Score only this many of the latest origins, rather than the whole second half of the series. */
  origins?: number;
}

export interface StatedGame {
  spec: GameSpec;
  window: number;
}

/** What to forecast, and how. From the command line and the page it is plain data, which can be posted to a worker. */
export interface Settings extends Pick<BacktestOptions, "origins"> {
  horizon: number;
  terms: Terms;
  scenarios: Scenario[];
  game?: StatedGame;
  solver: Omit<SolverChoices, "signal">;
}

/** How the caller follows and cancels the work. */
export type Control = Pick<ForecastOptions, "onProgress" | "signal">;

const horizonError = `expected a whole number of periods from 1 to ${MAX_HORIZON}`;
const windowError = `expected a whole number of periods from ${MIN_HISTORY} to ${MAX_WINDOW}`;

// The other keys are the solver's, which refuses those it does not know.
const forecastSchema = z.looseObject({
  horizon: z.int(horizonError).min(1, horizonError).max(MAX_HORIZON, horizonError).default(DEFAULT_HORIZON),
  kernel: z.boolean().default(DEFAULT_TERMS.kernel),
  momentum: z.boolean().default(DEFAULT_TERMS.momentum),
  seasonal: z.boolean().default(DEFAULT_TERMS.seasonal),
  scenarios: scenariosSchema.default([]),
  game: z.unknown().optional(),
  window: z.int(windowError).min(MIN_HISTORY, windowError).max(MAX_WINDOW, windowError).optional(),
  onProgress: z.custom<Control["onProgress"]>((value) => typeof value === "function", "expected a function").optional(),
});

const originsSchema = z.looseObject({ origins: z.int().min(1).optional() });

function statedGame(game: unknown, window: number | undefined, scenarios: Scenario[]): StatedGame | undefined {
  if (game === undefined) {
    if (window !== undefined)
      throw new InputError("--window is how much history --game is fitted to, and no game is given.");
    return undefined;
  }
  if (scenarios.length > 0) {
    throw new InputError(
      "--scenario does not combine with --game: a scenario is sized on the default model's steady state, and a stated game " +
        "need have none. Leave out one of the two.",
    );
  }
  return { spec: naming("game", () => parseGame(game)), window: window ?? DEFAULT_WINDOW };
}

export function forecastSettings(options: ForecastOptions): [Settings, Control] {
  const { horizon, kernel, momentum, seasonal, scenarios, game, window, onProgress, ...rest } = validate(
    forecastSchema,
    options,
    "options",
  );
  const { signal } = parseOptions(rest);
  const { signal: _, ...solver } = rest;
  return [
    { horizon, terms: { kernel, momentum, seasonal }, scenarios, game: statedGame(game, window, scenarios), solver },
    { onProgress, signal },
  ];
}

export function backtestSettings(options: BacktestOptions): [Settings, Control] {
  const { origins, ...rest } = validate(originsSchema, options, "options");
  const [settings, control] = forecastSettings(rest);
  if (settings.scenarios.length > 0) throw new InputError(`scenarios: ${NO_BACKTEST}`);
  return [{ ...settings, origins }, control];
}
