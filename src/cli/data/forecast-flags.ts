import type { Argv, InferredOptionTypes } from "yargs";
import { InputError, quote } from "../../common/errors.js";
import {
  DEFAULT_HORIZON,
  DEFAULT_SEED,
  DEFAULT_WINDOW,
  MAX_HORIZON,
  MAX_PATHS,
  MAX_WINDOW,
  MIN_HISTORY,
} from "../../forecast/limits.js";
import type { BacktestOptions, EventDates } from "../../forecast/options.js";
import { parseGame } from "../../forecast/stated/schema.js";
import { integerFlag, outputFlags, type SolverFlags, seedFlag, solverFlags, solverOptions } from "../flags.js";
import { readJsonFile } from "../json-file.js";
import { type DataFlags, withDataFlags } from "./flags.js";

const modelFlags = {
  horizon: integerFlag("horizon", `Periods ahead (default ${DEFAULT_HORIZON})`, 1, MAX_HORIZON),
  kernel: { type: "boolean", describe: "Fit attraction or repulsion between opinions too, for scenarios" },
  momentum: { type: "boolean", describe: "Expect a trend from the start, not only once the data show one" },
  seasonal: { type: "boolean", describe: "Fit effects of the weekday or month (on, unless --no-seasonal)" },
  event: {
    type: "string",
    array: true,
    requiresArg: true,
    describe: "NAME=DATE,DATE: measure an event by its past dates, and expect it on future ones (repeatable)",
  },
  paths: integerFlag("paths", "Joint draws of the coming shares to give", 1, MAX_PATHS),
  seed: seedFlag(`Seed of the draws behind --paths and --chance (default ${DEFAULT_SEED})`),
  game: {
    type: "string",
    requiresArg: true,
    describe: "JSON file of your own game, to fit in place of the default model; or learn, for a general one",
  },
  window: integerFlag(
    "window",
    `Periods of history that --game is fitted to (default ${DEFAULT_WINDOW})`,
    MIN_HISTORY,
    MAX_WINDOW,
  ),
  workers: integerFlag("workers", "Threads for the groups of --by (default: one per core)", 1, 1024),
} as const;

export interface SeriesFlags extends DataFlags, Partial<InferredOptionTypes<typeof modelFlags>>, SolverFlags {
  origins?: number;
  scenario?: string[];
  chance?: string[];
  title?: string;
  json?: boolean;
  out?: string;
}

/** The argument and flags that `forecast` and `backtest` share. A backtest knows --scenario and --chance only to say why it has none. */
export function withSeriesFlags(parser: Argv, command: "forecast" | "backtest"): Argv<SeriesFlags> {
  const origins =
    command === "forecast"
      ? "Backtest only the last N origins for the report that --out writes"
      : "Only the last N origins (default: the second half of the series)";
  const scenario = {
    type: "string",
    array: true,
    requiresArg: true,
    hidden: command === "backtest",
    describe: "JSON file of a what-if: a push, a shock, conformity or volatility (repeatable)",
  } as const;
  const chance = {
    ...scenario,
    describe: `A condition to give the chance of, such as "net < -10" or 'share("good") > 50' (repeatable)`,
  } as const;
  const title = { type: "string", requiresArg: true, describe: "Heading of the output and the report" } as const;
  const forecastFlags = {
    ...modelFlags,
    scenario,
    chance,
    title,
    origins: integerFlag("origins", origins, 1),
    ...outputFlags,
  };
  return withDataFlags(parser.group(Object.keys(forecastFlags), "Forecast:"))
    .options({ ...forecastFlags, ...solverFlags })
    .group(Object.keys(solverFlags), "Solver:");
}

function parseEvent(text: string): EventDates {
  const at = text.lastIndexOf("=");
  if (at < 1)
    throw new InputError(`--event is ${quote(text)}; it must be NAME=DATE,DATE, as in tax=2014-04-01,2019-10-01.`);
  return {
    name: text.slice(0, at).trim(),
    dates: text
      .slice(at + 1)
      .split(",")
      .map((date) => date.trim()),
  };
}

/** The game's file, unless the game is the built-in one. */
export function gameFileOf({ game }: SeriesFlags): string | undefined {
  return game === "learn" ? undefined : game;
}

/** The options that a forecast and a backtest share. */
export async function modelOptions(flags: SeriesFlags): Promise<Omit<BacktestOptions, "onProgress">> {
  const { horizon, kernel, momentum, seasonal, window, paths, seed } = flags;
  const file = gameFileOf(flags);
  const game = file === undefined ? (flags.game as "learn" | undefined) : await readJsonFile(file, parseGame);
  return {
    ...solverOptions(flags),
    horizon,
    kernel,
    momentum,
    seasonal,
    game,
    window,
    events: flags.event?.map(parseEvent),
    paths,
    seed,
  };
}
