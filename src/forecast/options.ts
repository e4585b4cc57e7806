import * as z from "zod";
import { InputError, naming, quote } from "../common/errors.js";
import { validate } from "../common/validate.js";
import { OPTION_NAMES, parseOptions } from "../solver/options.js";
import type { SolveOptions } from "../solver/types.js";
import { ISO_DATE_ERROR, isoDate } from "./dates.js";
import {
  DEFAULT_HORIZON,
  DEFAULT_SEED,
  DEFAULT_WINDOW,
  MAX_CHANCES,
  MAX_EVENTS,
  MAX_HORIZON,
  MAX_PATHS,
  MAX_WINDOW,
  MIN_HISTORY,
} from "./limits.js";
import { NO_BACKTEST, type Scenario, scenariosSchema } from "./scenarios/schema.js";
import { type GameSpec, parseGame } from "./stated/schema.js";

/** The parts of the model that can be switched on and off. */
export interface Terms {
  /** Attraction or repulsion between opinions, in the game that scenarios change. Off by default. */
  kernel: boolean;
  /** Expects a trend from the start, rather than once the data show one. Off by default. */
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

/** Something that happens now and then. Past dates measure its course, and coming ones put that into the forecast. */
export interface EventDates {
  name: string;
  dates: string[];
}

interface SharedOptions extends Partial<Terms>, SolverChoices {
  /** How many periods to forecast. */
  horizon?: number;
  /** Your own game, fitted to the surveys, in place of the calibrated one; or "learn", to fit a general one. */
  game?: GameSpec | "learn";
  /** How many of the latest periods with data the game is fitted to. */
  window?: number;
  events?: EventDates[];
  /** How many joint draws of the coming shares to return. */
  paths?: number;
  /** Of the draws behind `paths` and `chances`. */
  seed?: number;
  onProgress?: (progress: ForecastProgress) => void;
}

export interface ForecastOptions extends SharedOptions {
  /** What-ifs, each forecast beside the plain forecast. */
  scenarios?: Scenario[];
  /** Conditions such as `net < -10`, each of which gets its chance. */
  chances?: string[];
}

export interface BacktestOptions extends SharedOptions {
  /** Score only this many of the latest origins, rather than the whole second half of the series. */
  origins?: number;
}

export interface StatedGame {
  spec: GameSpec | "learn";
  window: number;
}

/** What to forecast, and how. From the command line and the page it is plain data, which can be posted to a worker. */
export interface Settings extends Pick<BacktestOptions, "origins" | "paths"> {
  horizon: number;
  terms: Terms;
  scenarios: Scenario[];
  game?: StatedGame;
  events: EventDates[];
  chances: string[];
  seed: number;
  solver: Omit<SolverChoices, "signal">;
}

/** How the caller follows and cancels the work. */
export type Control = Pick<ForecastOptions, "onProgress" | "signal">;

const horizonError = `expected a whole number of periods from 1 to ${MAX_HORIZON}`;
const windowError = `expected a whole number of periods from ${MIN_HISTORY} to ${MAX_WINDOW}`;

const eventDate = z.union([isoDate, z.string().regex(/^\d{4}-(0[1-9]|1[0-2])$/)]);

function checkEventDates(events: EventDates[]): void {
  for (const [index, { name, dates }] of events.entries()) {
    const unread = dates.find((date) => !eventDate.safeParse(date).success);
    naming(`event ${quote(name)}`, () => {
      if (events.findIndex((other) => other.name === name) < index)
        throw new InputError("it is named twice; give all its dates at once");
      if (dates.length === 0) throw new InputError("it has no date");
      if (unread !== undefined) throw new InputError(`${ISO_DATE_ERROR}, but found ${quote(unread)}`);
    });
  }
}

// The solver checks the values of its own options.
const solverKeys = Object.fromEntries(OPTION_NAMES.map((name) => [name, z.unknown().optional()]));

const sharedSchema = z.strictObject({
  horizon: z.int(horizonError).min(1, horizonError).max(MAX_HORIZON, horizonError).default(DEFAULT_HORIZON),
  kernel: z.boolean().default(DEFAULT_TERMS.kernel),
  momentum: z.boolean().default(DEFAULT_TERMS.momentum),
  seasonal: z.boolean().default(DEFAULT_TERMS.seasonal),
  scenarios: scenariosSchema.default([]),
  game: z.unknown().optional(),
  window: z.int(windowError).min(MIN_HISTORY, windowError).max(MAX_WINDOW, windowError).optional(),
  events: z
    .array(
      z.strictObject({
        name: z.string().regex(/\S/, "expected a name to show in tables and charts"),
        dates: z.array(z.string()),
      }),
    )
    .max(MAX_EVENTS)
    .default([]),
  paths: z.int().min(1).max(MAX_PATHS).optional(),
  seed: z.int().min(0).default(DEFAULT_SEED),
  onProgress: z.custom<Control["onProgress"]>((value) => typeof value === "function", "expected a function").optional(),
});

const { onProgress: _, ...passedOn } = solverKeys;
const forecastSchema = sharedSchema.extend({ chances: z.array(z.string()).max(MAX_CHANCES).default([]), ...passedOn });
const backtestSchema = sharedSchema.extend({ origins: z.int().min(1).optional(), ...passedOn });

function statedGame(game: unknown, window: number | undefined, scenarios: Scenario[]): StatedGame | undefined {
  if (game === undefined) {
    if (window !== undefined)
      throw new InputError(
        "The window (--window) is how much history a game (--game) is fitted to, and no game is given.",
      );
    return undefined;
  }
  if (scenarios.length > 0) {
    throw new InputError(
      "A scenario (--scenario) does not combine with a game (--game): a scenario is sized on the default model's steady state, and a stated game " +
        "need have none. Leave out one of the two.",
    );
  }
  return { spec: game === "learn" ? game : naming("game", () => parseGame(game)), window: window ?? DEFAULT_WINDOW };
}

type Parsed = z.output<typeof sharedSchema> & { chances?: string[]; origins?: number };

function settingsOf(parsed: Parsed): [Settings, Control] {
  const {
    horizon,
    kernel,
    momentum,
    seasonal,
    scenarios,
    game,
    window,
    events,
    paths,
    seed,
    chances = [],
    origins,
    onProgress,
    ...rest
  } = parsed;
  const { signal } = parseOptions(rest);
  const { signal: _, ...solver }: SolverChoices = rest;
  checkEventDates(events);
  const terms = { kernel, momentum, seasonal };
  return [
    {
      horizon,
      terms,
      scenarios,
      game: statedGame(game, window, scenarios),
      events,
      paths,
      seed,
      chances,
      origins,
      solver,
    },
    { onProgress, signal },
  ];
}

export function forecastSettings(options: ForecastOptions): [Settings, Control] {
  return settingsOf(validate(forecastSchema, options, "options"));
}

export function backtestSettings(options: BacktestOptions): [Settings, Control] {
  const parsed = validate(backtestSchema, options, "options");
  if (parsed.scenarios.length > 0) throw new InputError(`scenarios: ${NO_BACKTEST}`);
  return settingsOf(parsed);
}
