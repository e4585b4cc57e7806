import { futureDates } from "../../../src/data/calendar.js";
import type { Reading } from "../../../src/data/read-series.js";
import type { Series } from "../../../src/data/series.js";
import type { Backtest, Forecast, Interval, PeriodIntervals } from "../../../src/forecast/types.js";
import { csvFilesOf } from "../../../src/report/forecast/csv/files.js";
import { sectionsOf } from "../../../src/report/forecast/sections.js";
import { type ChartOptions, marginal, meanOf } from "../../../src/report/forecast/view.js";
import { day } from "../../data/tables.js";

export function seriesFigures(series: Series, forecast: Forecast, options: ChartOptions = {}) {
  return sectionsOf({ series } as Reading, forecast).flatMap(({ figures }) => figures(options));
}

export function csvNamed(name: string, forecast: Forecast): string {
  return csvFilesOf({} as Reading, forecast)
    .filter((file) => file.name === name)[0]
    .write();
}

/** A made-up forecast in the first release's form, which repeats the last period, so that reports are tested apart from the model. */
export function madeUpForecast(series: Series, horizon: number, trustedPeriods = horizon): Forecast {
  const { date: origin, shares } = series.observations[series.observations.length - 1];
  const means = series.axes.map((_, axis) => meanOf(marginal(shares, series.axes, axis)));
  const within = (width: number): PeriodIntervals => {
    const around = means.map((mean): Interval => [mean - width, mean + width]);
    return {
      mean: around[0],
      means: around,
      shares: shares.map((share) => [share * (1 - 5 * width), share * (1 + 5 * width)]),
    };
  };
  return {
    format: "mfgcast-forecast",
    version: 1,
    origin,
    period: series.period,
    axes: series.axes,
    periods: futureDates(series, horizon).map((date, ahead) => ({
      date,
      shares,
      mean: means[0],
      means,
      intervals: { 80: within(0.02 * Math.sqrt(ahead + 1)), 95: within(0.04 * Math.sqrt(ahead + 1)) },
    })),
    status: "converged",
    message: "",
    trustedPeriods,
    description: ["Nothing changes."],
    warnings: [],
    problem: { horizon, grid: { space: [shares.length], time: horizon + 1 }, u0: 0, m0: 0.5 },
  };
}

/** A made-up backtest in which the model wins at one period ahead, and smoothing at two. */
export function madeUpBacktest(origins = 20): Backtest {
  const errors = (size: number) => ({ wasserstein: size, rankedProbability: size / 10, meanError: size / 2 });
  return {
    format: "mfgcast-backtest",
    version: 1,
    scores: [1, 2].map((horizon) => ({
      horizon,
      count: 21 - horizon,
      model: errors(0.02 * horizon),
      smoothing: errors(0.03),
      persistence: errors(0.05),
      historicalMean: errors(0.06),
      coverage: { 80: { mean: 0.75, shares: 0.8 }, 95: { mean: 0.9, shares: 0.95 } },
    })),
    verdict: ["Smoothing wins at two periods ahead."],
    warnings: [],
    forecasts: Array.from({ length: origins }, (_, index) => ({
      origin: day(index),
      status: "converged",
      periods: [],
    })),
  };
}
