import type { Series } from "../../data/series.js";
import type { RunResult } from "../../experiments/sweep/result.js";
import type { SweepRun } from "../../experiments/sweep/schema.js";
import type { Undrawn } from "../../forecast/forecast.js";
import type { Attempt, GroupContext } from "../../forecast/groups.js";
import type { Backtest } from "../../forecast/types.js";

/** What a thread can be asked to do with one input, given what all the inputs share. Each loads only its own code. */
export const THREAD_TASKS = {
  async sweep(run: SweepRun): Promise<RunResult> {
    return (await import("../../experiments/sweep/run.js")).performRun(run);
  },
  async forecast(series: Series, context: GroupContext): Promise<Attempt<Undrawn>> {
    const { forecastSeries } = await import("../../forecast/forecast.js");
    return (await import("../../forecast/groups.js")).attempt(forecastSeries, series, context);
  },
  async backtest(series: Series, context: GroupContext): Promise<Attempt<Backtest>> {
    const { backtestSeries } = await import("../../forecast/backtest.js");
    return (await import("../../forecast/groups.js")).attempt(backtestSeries, series, context);
  },
};

export type ThreadTask = keyof typeof THREAD_TASKS;
