import type { Backtest, Forecast } from "../../forecast/types.js";
import { toCsv } from "../csv.js";
import { FORECASTERS, levelIndices } from "./view.js";

const INTERVAL_COLUMNS = ["low80", "high80", "low95", "high95"];

/** One row for each period and level. With two axes, `level2` is the level on the second. */
export function forecastCsv({ axes, periods, trustedPeriods }: Forecast): string {
  const header = ["date", ...["level", "level2"].slice(0, axes.length), "share", ...INTERVAL_COLUMNS, "trusted"];
  const rows = periods.flatMap(({ date, shares, intervals }, ahead) =>
    shares.map((share, index) => [
      date,
      ...levelIndices(index, axes).map((level, axis) => axes[axis].levels[level]),
      share,
      ...intervals["80"].shares[index],
      ...intervals["95"].shares[index],
      ahead < trustedPeriods,
    ]),
  );
  return toCsv(header, rows);
}

/** One row for each period and axis. */
export function meanCsv({ axes, periods, trustedPeriods }: Forecast): string {
  const rows = periods.flatMap(({ date, means, intervals }, ahead) =>
    axes.map(({ name }, axis) => [
      date,
      name,
      means[axis],
      ...intervals["80"].means[axis],
      ...intervals["95"].means[axis],
      ahead < trustedPeriods,
    ]),
  );
  return toCsv(["date", "axis", "mean", ...INTERVAL_COLUMNS, "trusted"], rows);
}

/** One row for each horizon and forecaster. Only the model has intervals, and so coverage. */
export function scoresCsv({ scores }: Backtest): string {
  const errors = ["wasserstein", "rankedProbability", "meanError"] as const;
  const covered = ["meanCoverage80", "meanCoverage95", "shareCoverage80", "shareCoverage95"];
  const rows = scores.flatMap((score) => {
    const { 80: inner, 95: outer } = score.coverage;
    const coverage = [inner.mean, outer.mean, inner.shares, outer.shares];
    return FORECASTERS.map((key) => [
      score.horizon,
      key,
      score.count,
      ...errors.map((measure) => score[key][measure]),
      ...coverage.map((fraction) => (key === "model" ? fraction : null)),
    ]);
  });
  return toCsv(["horizon", "forecaster", "count", ...errors, ...covered], rows);
}
