import type { Series } from "../data/series.js";
import type { Settings } from "./options.js";

/** The time of one forecast, by the model and by a game, in units of taking in one period of history. */
const FORECAST_COST = { model: 4, game: 2000 };
/**
 * The work for which a thread is worth starting. While its code warms up, the JIT compiler keeps a second core busy, so it
 * needs much more if it has none to itself.
 */
const WORK_PER_THREAD = { withSpareCore: 500, without: 3000 };

/** How many of the cores these groups have work for. */
export function threadsFor(
  task: "forecast" | "backtest",
  groups: Series[],
  { origins = Infinity, game }: Pick<Settings, "origins" | "game">,
  cores: number,
): number {
  const work = groups.reduce((sum, { observations: { length } }) => {
    const forecasts = task === "forecast" ? 1 : Math.min(origins, length / 2);
    return sum + length + forecasts * FORECAST_COST[game ? "game" : "model"];
  }, 0);
  const worthwhile = Math.max(
    work / WORK_PER_THREAD.without,
    Math.min(cores / 2, work / WORK_PER_THREAD.withSpareCore),
  );
  return Math.min(cores, groups.length, Math.floor(worthwhile));
}
