import type { Period, SeriesAxis } from "../data/series.js";
import type { ProblemSpec } from "../problem/spec.js";
import type { Status } from "../solver/types.js";

export type Interval = [low: number, high: number];
export type Coverage = "80" | "95";

export interface PeriodIntervals {
  /** For the mean on the first axis. */
  mean: Interval;
  /** For the mean on each axis. */
  means: Interval[];
  shares: Interval[];
}

export interface ForecastPeriod {
  date: string;
  shares: number[];
  /** Mean sentiment on the first axis, from −1 to 1. */
  mean: number;
  /** Mean on each axis. */
  means: number[];
  intervals: Record<Coverage, PeriodIntervals>;
}

export interface Forecast {
  format: "mfgcast-forecast";
  version: 1;
  /** Date of the last period seen. */
  origin: string;
  period: Period;
  axes: SeriesAxis[];
  periods: ForecastPeriod[];
  /** How the minimisation of J ended. */
  status: Status;
  message: string;
  /** How many periods ahead the solution can be believed. */
  trustedPeriods: number;
  /** The fitted model, in plain words. */
  description: string[];
  warnings: string[];
  /** The calibrated problem: `solve` on it gives these shares. */
  problem: ProblemSpec;
}

export type Forecaster = "model" | "persistence" | "historicalMean" | "smoothing";

export interface Errors {
  wasserstein: number;
  rankedProbability: number;
  meanError: number;
}

export interface HorizonScores extends Record<Forecaster, Errors> {
  horizon: number;
  /** Number of forecasts scored. */
  count: number;
  /** Fraction of outcomes inside the model's intervals. */
  coverage: Record<Coverage, { mean: number; shares: number }>;
}

export interface Backtest {
  format: "mfgcast-backtest";
  version: 1;
  scores: HorizonScores[];
  /** Who won, in plain words. */
  verdict: string[];
  warnings: string[];
  forecasts: { origin: string; status: Status; periods: ForecastPeriod[] }[];
}
