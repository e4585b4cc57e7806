// Tables of any one course of periods in a forecast: its own, a pollster's or a scenario's.
import { scoreReader } from "../../../forecast/narrative/scores.js";
import type { Forecast, ForecastPeriod } from "../../../forecast/types.js";
import { BALANCE_STYLES, balancesOf } from "../balances.js";
import { marginal, spreadOf } from "../view.js";
import { columnsOf, ends, INTERVAL_COLUMNS, levelColumns, levelNames, scaled, type Table } from "./table.js";

export type PeriodTable = (forecast: Forecast, periods?: ForecastPeriod[]) => Table;

/** One row for each period and level. With two axes, `level2` is the level on the second. */
export const shareTable: PeriodTable = (forecast, periods = forecast.periods) => ({
  header: ["date", ...levelColumns(forecast.axes), "share", ...INTERVAL_COLUMNS, "trusted", ...columnsOf("percent")],
  rows: periods.flatMap(({ date, shares, intervals }, ahead) =>
    shares.map((share, index) => {
      const figures = [share, ...ends((coverage) => intervals[coverage].shares[index])];
      const isTrusted = ahead < forecast.trustedPeriods;
      return [date, ...levelNames(index, forecast.axes), ...figures, isTrusted, ...scaled(100, figures)];
    }),
  ),
});

/** One row for each period and axis. `score` is the mean in the file's own units, where its levels are numbers. */
export const meanTable: PeriodTable = ({ axes, trustedPeriods, periods: own }, periods = own) => ({
  header: ["date", "axis", "mean", ...INTERVAL_COLUMNS, "trusted", "standardDeviation", ...columnsOf("score")],
  rows: periods.flatMap(({ date, shares, means, intervals }, ahead) =>
    axes.map(({ name, levels }, axis) => {
      const figures = [means[axis], ...ends((coverage) => intervals[coverage].means[axis])];
      const asScore = scoreReader(levels);
      const scores = figures.map((mean) => asScore?.(mean as number));
      // On a scale whose numbers run the other way, the ends of each interval change places.
      const order = asScore && asScore(1) < asScore(-1) ? [0, 2, 1, 4, 3] : [0, 1, 2, 3, 4];
      const spread = spreadOf(marginal(shares, axes, axis));
      return [date, name, ...figures, ahead < trustedPeriods, spread, ...order.map((index) => scores[index])];
    }),
  ),
});

/** One row for each period and balance: "net", and "nps" where the scale has it. */
export const netTable: PeriodTable = ({ trustedPeriods, periods: own }, periods = own) => ({
  header: ["date", "figure", "value", ...INTERVAL_COLUMNS, "trusted", ...columnsOf("points")],
  rows: periods.flatMap((period, ahead) =>
    balancesOf({ periods }).map((balance) => {
      const figures = [period[balance], ...ends((coverage) => period.intervals[coverage][balance])];
      const inPoints = scaled(BALANCE_STYLES[balance].toPoints, figures);
      return [period.date, balance, ...figures, ahead < trustedPeriods, ...inPoints];
    }),
  ),
});
