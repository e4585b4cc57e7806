import type { Argv, InferredOptionTypes } from "yargs";
import { DEFAULT_HORIZON, DEFAULT_WINDOW, MAX_HORIZON, MAX_WINDOW, MIN_HISTORY } from "../../forecast/limits.js";
import { integerFlag, outputFlags, type SolverFlags, solverFlags } from "../flags.js";
import { type DataFlags, withDataFlags } from "./flags.js";

const modelFlags = {
  horizon: integerFlag("horizon", `Periods ahead (default ${DEFAULT_HORIZON})`, 1, MAX_HORIZON),
  kernel: { type: "boolean", describe: "Fit attraction or repulsion between opinions too" },
  momentum: { type: "boolean", describe: "Fit a continuation of the recent trend too" },
  seasonal: { type: "boolean", describe: "Fit effects of the weekday or month (on, unless --no-seasonal)" },
  game: {
    type: "string",
    requiresArg: true,
    describe: "JSON file of your own game, to fit in place of the default model",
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
  title?: string;
  json?: boolean;
  out?: string;
}

/** The argument and flags that `forecast` and `backtest` share. A backtest knows --scenario only to say why it has none. */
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
  const title = { type: "string", requiresArg: true, describe: "Heading of the output and the report" } as const;
  const forecastFlags = {
    ...modelFlags,
    scenario,
    title,
    origins: integerFlag("origins", origins, 1),
    ...outputFlags,
  };
  return withDataFlags(parser.group(Object.keys(forecastFlags), "Forecast:"))
    .options({ ...forecastFlags, ...solverFlags })
    .group(Object.keys(solverFlags), "Solver:");
}
