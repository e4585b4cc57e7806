import * as z from "zod";
import { InputError } from "../common/errors.js";
import { validate } from "../common/validate.js";
import { parseOptions } from "../solver/options.js";
import type { SolveOptions } from "../solver/types.js";
import { DEFAULT_HORIZON, MAX_HORIZON } from "./limits.js";
import { NO_BACKTEST, type Scenario, scenariosSchema } from "./scenarios/schema.js";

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

/** What to forecast, and how. From the command line and the page it is plain data, which can be posted to a worker. */
export interface Settings extends Pick<BacktestOptions, "origins"> {
  horizon: number;
  terms: Terms;
  scenarios: Scenario[];
  solver: Omit<SolverChoices, "signal">;
}

/** How the caller follows and cancels the work. */
export type Control = Pick<ForecastOptions, "onProgress" | "signal">;

const horizonError = `expected a whole number of periods from 1 to ${MAX_HORIZON}`;

// The other keys are the solver's, which refuses those it does not know.
const forecastSchema = z.looseObject({
  horizon: z.int(horizonError).min(1, horizonError).max(MAX_HORIZON, horizonError).default(DEFAULT_HORIZON),
  kernel: z.boolean().default(DEFAULT_TERMS.kernel),
  momentum: z.boolean().default(DEFAULT_TERMS.momentum),
  seasonal: z.boolean().default(DEFAULT_TERMS.seasonal),
  scenarios: scenariosSchema.default([]),
  onProgress: z.custom<Control["onProgress"]>((value) => typeof value === "function", "expected a function").optional(),
});

const originsSchema = z.looseObject({ origins: z.int().min(1).optional() });

export function forecastSettings(options: ForecastOptions): [Settings, Control] {
  const { horizon, kernel, momentum, seasonal, scenarios, onProgress, ...rest } = validate(
    forecastSchema,
    options,
    "options",
  );
  const { signal } = parseOptions(rest);
  const { signal: _, ...solver } = rest;
  return [
    { horizon, terms: { kernel, momentum, seasonal }, scenarios, solver },
    { onProgress, signal },
  ];
}

export function backtestSettings(options: BacktestOptions): [Settings, Control] {
  const { origins, ...rest } = validate(originsSchema, options, "options");
  const [settings, control] = forecastSettings(rest);
  if (settings.scenarios.length > 0) throw new InputError(`scenarios: ${NO_BACKTEST}`);
  return [{ ...settings, origins }, control];
}
