import { futureDates } from "../data/calendar.js";
import type { Series } from "../data/series.js";
import { dot } from "../numerics/vectors.js";
import type { Calibration } from "./calibration/calibration.js";
import type { Lean } from "./calibration/estimate.js";
import { withLean } from "./calibration/leans.js";
import { createIntervals, type IntervalsOf } from "./intervals/intervals.js";
import { COVERAGES } from "./intervals/widths.js";
import { summarise } from "./summary.js";
import type { Coverage, ForecastPeriod, Interval, PollsterForecast } from "./types.js";

/** Gives the shares of each period ahead their date, figures and intervals; with a lean, as that pollster would report them. */
export type PeriodsOf = (shares: Float64Array[], lean?: Lean) => ForecastPeriod[];

export function periodsFor(
  series: Series,
  calibration: Calibration,
  horizon: number,
  intervalsOf: IntervalsOf = createIntervals(calibration, horizon),
): PeriodsOf {
  const { levels, calendar } = calibration;
  const dates = futureDates({ ...series, observations: calendar }, horizon);
  return (shares, lean) =>
    dates.map((date, index) => {
      const reported = lean ? withLean(levels, shares[index], lean) : shares[index];
      return { date, ...summarise(levels, reported), intervals: intervalsOf(reported, index + 1, lean) };
    });
}

/** Each pollster's lean, and what it would report of these shares. The highest lean comes first. */
export function pollsterForecasts(
  { levels, estimates, pollsters }: Calibration,
  shares: Float64Array[],
  periodsOf: PeriodsOf,
): PollsterForecast[] {
  const forecasts = estimates[estimates.length - 1].leans.map((own, pollster) => {
    const lean = dot(levels.positions[0], own.shift);
    const within = (coverage: Coverage): Interval => {
      const width = COVERAGES[coverage].normal * own.standardError;
      return [lean - width, lean + width];
    };
    const leanIntervals = { "80": within("80"), "95": within("95") };
    return { ...pollsters[pollster], lean, leanIntervals, periods: periodsOf(shares, own) };
  });
  return forecasts.sort((a, b) => b.lean - a.lean);
}
