import { defineCommand } from "../command.js";
import { withSeriesFlags } from "../data/forecast-flags.js";

export const forecast = defineCommand({
  usage: "forecast <data> [more..]",
  summary: "Forecast the distribution of sentiment from a file of scores, counts or shares",
  flags: (parser) => withSeriesFlags(parser, "forecast"),
  run: async (flags, signal) => (await import("../data/run.js")).runForecast(flags, signal),
});
