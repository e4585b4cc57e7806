import type { Reading } from "../../../data/read-series.js";
import type { Series } from "../../../data/series.js";
import { errorsIn } from "../../../forecast/evaluation/scores.js";
import type { Backtest } from "../../../forecast/types.js";
import { balanceMeasure } from "../course.js";
import { type AnyBacktest, partsOf, seriesOfGroup } from "../groups.js";
import { contendersIn } from "../view.js";
import { columnsOf, csvOf, ends, scaled, type Table } from "./table.js";

/** One row for each horizon and forecaster. Only the model has intervals, and so coverage. */
function scoreTable({ scores }: Backtest): Table {
  const errors = ["wasserstein", "rankedProbability", "meanError"] as const;
  const covered = ["mean", "share", "net"].flatMap((figure) => [`${figure}Coverage80`, `${figure}Coverage95`]);
  const rows = scores.flatMap((score) => {
    const { 80: inner, 95: outer } = score.coverage;
    const coverage = [inner.mean, outer.mean, inner.shares, outer.shares, inner.net, outer.net];
    return contendersIn(scores).map(([key]) => [
      score.horizon,
      key,
      score.count,
      ...errors.map((measure) => errorsIn(score, key)[measure]),
      ...coverage.map((fraction) => (key === "model" ? fraction : null)),
    ]);
  });
  return { header: ["horizon", "forecaster", "count", ...errors, ...covered], rows };
}

export function scoresCsv(result: AnyBacktest): string {
  return csvOf(partsOf<Backtest>(result), scoreTable);
}

/** The net of each past forecast, beside what the data then said. */
function pastForecastTable({ forecasts }: Backtest, series: Series): Table {
  const { of: pointsOf } = balanceMeasure(series, "net");
  const steps = new Map(series.observations.map(({ date, step }) => [date, step]));
  const outcomes = new Map(series.observations.map(({ step, shares }) => [step, pointsOf(shares)]));
  return {
    header: ["origin", "ahead", "date", ...columnsOf("points"), "pointsObserved"],
    rows: forecasts.flatMap(({ origin, periods }) =>
      periods.map(({ date, net, intervals }, index) => [
        origin,
        index + 1,
        date,
        ...scaled(100, [net, ...ends((coverage) => intervals[coverage].net)]),
        ...scaled(1, [outcomes.get((steps.get(origin) as number) + index + 1)]),
      ]),
    ),
  };
}

export function pastForecastsCsv(reading: Reading, result: AnyBacktest): string {
  return csvOf(partsOf<Backtest>(result), (part) =>
    pastForecastTable(part, part.name === undefined ? reading.series : seriesOfGroup(reading, part.name)),
  );
}
