import { defineCommand } from "../command.js";
import { withSeriesFlags } from "../data/forecast-flags.js";

export const backtest = defineCommand({
  usage: "backtest <data> [more..]",
  summary: "Score past forecasts of a file against simple baselines",
  flags: (parser) => withSeriesFlags(parser, "backtest"),
  run: async (flags, signal) => (await import("../data/run.js")).runBacktest(flags, signal),
});
