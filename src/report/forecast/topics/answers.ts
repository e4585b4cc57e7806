import { scoreReader } from "../../../forecast/narrative/scores.js";
import { asWords } from "../../../forecast/narrative/words.js";
import type { Forecast } from "../../../forecast/types.js";
import { isNetTheMean } from "../balances.js";
import { distributionCharts } from "../distributions.js";
import { fanChart } from "../fan-chart.js";
import { historyHeatMap } from "../heat-map.js";
import { type DisplayTable, MOST_TABULATED_LEVELS, trustColumn } from "../tables.js";
import { percent, signed, span } from "../view.js";
import { perAxis, type Topic } from "./topic.js";

function scaleEnd(position: string, level: string): string {
  if (Number(level) === Number(position)) return position;
  return `${position} (${Number.isFinite(Number(level)) ? "a score of " : ""}${asWords(level)})`;
}

/** The mean and its intervals in each period: a table for each axis on which it tells more than net does. */
export function meanTables(forecast: Forecast): DisplayTable[] {
  return forecast.axes.flatMap(({ name, levels }, axis) => {
    const asScore = scoreReader(levels);
    if (isNetTheMean(forecast, axis) && !asScore) return [];
    return trustColumn(forecast, {
      caption: `Mean ${asWords(name)}, from ${scaleEnd("-1", levels[0])} to ${scaleEnd("+1", levels[levels.length - 1])}`,
      header: ["date", "mean", "80% interval", "95% interval", ...(asScore ? ["mean score"] : [])],
      rows: forecast.periods.map(({ date, means, intervals }) => [
        date,
        signed(means[axis]),
        span(intervals["80"].means[axis]),
        span(intervals["95"].means[axis]),
        ...(asScore ? [asScore(means[axis]).toFixed(2)] : []),
      ]),
    });
  });
}

/** The share of each level in each period, unless there are too many levels to read across. */
function shareTables({ axes, periods }: Forecast): DisplayTable[] {
  if (axes.length > 1 || axes[0].levels.length > MOST_TABULATED_LEVELS) return [];
  const rows = periods.map(({ date, shares }) => [date, ...shares.map((share) => percent(share, 1))]);
  return [{ caption: "Share of each answer", header: ["date", ...axes[0].levels.map(asWords)], rows }];
}

export const answersTopic: Topic = ({ reading: { series }, whole }) =>
  whole && {
    title: "Answer by answer",
    tables: [...shareTables(whole), ...meanTables(whole)],
    figures: (options) => [
      { name: "distributions", title: "The forecast distributions", spec: distributionCharts(series, whole, options) },
      ...perAxis(whole.axes, "heat-map", "History and forecast, level by level", (axis) =>
        historyHeatMap(series, whole, { ...options, axis }),
      ),
      ...perAxis(whole.axes, "fan-chart", "The mean and its forecast", (axis) =>
        fanChart(series, whole, { ...options, axis }),
      ).map((figure, axis) => ({ ...figure, repeats: isNetTheMean(whole, axis) })),
    ],
  };
