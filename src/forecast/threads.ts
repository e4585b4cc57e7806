import type { Series } from "../data/series.js";

/** Starting a thread takes about as long as forecasting, or backtesting, so many periods of history. */
const PERIODS_PER_THREAD = { forecast: 1000, backtest: 100 };

/** How many of the cores these groups have work for. */
export function threadsFor(task: keyof typeof PERIODS_PER_THREAD, groups: Series[], cores: number): number {
  const periods = groups.reduce((sum, { observations }) => sum + observations.length, 0);
  return Math.min(cores, groups.length, Math.floor(periods / PERIODS_PER_THREAD[task]));
}
