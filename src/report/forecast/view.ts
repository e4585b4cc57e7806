import type { Series, SeriesAxis } from "../../data/series.js";
import type { Contender } from "../../forecast/evaluation/scores.js";
import type { Forecast, Forecaster, HorizonScores, Interval, PastPeriod } from "../../forecast/types.js";

export interface ChartOptions {
  /** The width of the whole chart in pixels, labels included. */
  width?: number;
  /** Which of two sentiment axes to draw; the other is summed over. */
  axis?: number;
  /** Show every past period, rather than the recent ones. */
  wholeHistory?: boolean;
}

export const DEFAULT_WIDTH = 720;
/** Below this width, charts are laid out for a phone. */
export const NARROW = 480;

/** What tables and charts call the forecast that scenarios depart from. */
export const PLAIN = "plain forecast";

const FORECASTER_NAMES: Record<Forecaster, string> = {
  model: "model",
  smoothing: "smoothing",
  persistence: "persistence",
  historicalMean: "historical mean",
};
export const FORECASTERS = Object.keys(FORECASTER_NAMES) as Forecaster[];

/** Those that a backtest scored, with their names. */
export function contendersIn([scores]: HorizonScores[]): [key: Contender, name: string][] {
  const usual = FORECASTERS.map((key): [Contender, string] => [key, FORECASTER_NAMES[key]]);
  return scores.defaultModel ? usual.toSpliced(0, 1, ["model", "game"], ["defaultModel", "default model"]) : usual;
}

const SHOWN_PERIODS = { fewest: 40, perHorizon: 8 };
/** Scenarios are compared with each other, and get more of the chart. */
const SHOWN_WITH_SCENARIOS = { fewest: 12, perHorizon: 1 };
const MOST_SHOWN_PERIODS = 240;

/** A period on the time axis of a chart. */
export interface Moment {
  /** Periods after the origin: 0 for the last one seen. */
  offset: number;
  date: string;
  shares: number[];
}

/** `shares` are those of the underlying level, where the forecast has a history. */
export interface PastMoment extends Moment, Partial<Pick<PastPeriod, "intervals">> {
  observed?: number[];
}

export interface Timeline {
  past: PastMoment[];
  future: Moment[];
}

export function originStep({ observations }: Series, { periodsSinceData = 0 }: Forecast): number {
  return observations[observations.length - 1].step + periodsSinceData;
}

function pastOf(series: Series, forecast: Forecast): PastMoment[] {
  const { history } = forecast;
  // A forecast stored by an earlier release has no history of every period.
  if (history?.[0].intervals) {
    return history.map(({ date, shares, intervals, observed }, index) => {
      return { offset: index + 1 - history.length, date, shares, intervals, observed: observed?.shares };
    });
  }
  const origin = originStep(series, forecast);
  return series.observations.map(({ step, date, shares }) => ({
    offset: step - origin,
    date,
    shares,
    observed: shares,
  }));
}

/** The past and the forecast, with periods evenly spaced as the model sees them. */
export function timeline(series: Series, forecast: Forecast, { wholeHistory }: ChartOptions = {}): Timeline {
  const { periods, periodsSinceData = 0 } = forecast;
  const { fewest, perHorizon } = forecast.scenarios ? SHOWN_WITH_SCENARIOS : SHOWN_PERIODS;
  const recent = Math.min(Math.max(fewest, perHorizon * periods.length), MOST_SHOWN_PERIODS);
  const shown = wholeHistory ? Infinity : Math.max(recent, periodsSinceData + 1);
  return {
    past: pastOf(series, forecast).filter(({ offset }) => -offset < shown),
    future: periods.map(({ date, shares }, index) => ({ offset: index + 1, date, shares })),
  };
}

/** Every index below `count`, or evenly spread ones from the first to the last. */
export function spread(count: number, most: number): number[] {
  const length = Math.min(count, most);
  return Array.from({ length }, (_, place) => Math.round((place * (count - 1)) / Math.max(1, length - 1)));
}

/** The shares along one axis, summed over the other. */
export function marginal(shares: number[], axes: SeriesAxis[], axis: number): number[] {
  const totals = axes[axis].levels.map(() => 0);
  for (const [index, share] of shares.entries()) totals[levelIndices(index, axes)[axis]] += share;
  return totals;
}

/** The level on each axis that an entry of `shares` stands for. */
export function levelIndices(index: number, axes: SeriesAxis[]): number[] {
  if (axes.length === 1) return [index];
  const second = axes[1].levels.length;
  return [Math.floor(index / second), index % second];
}

export function meanOf(shares: number[]): number {
  return shares.reduce((mean, share, level) => mean + share * ((2 * level) / (shares.length - 1) - 1), 0);
}

export function spreadOf(shares: number[]): number {
  const mean = meanOf(shares);
  const squares = shares.map((share, level) => share * ((2 * level) / (shares.length - 1) - 1 - mean) ** 2);
  return Math.sqrt(
    Math.max(
      0,
      squares.reduce((sum, square) => sum + square),
    ),
  );
}

export function signed(value: number, decimals = 3): string {
  const digits = Math.abs(value).toFixed(decimals);
  return `${value < 0 && Number(digits) > 0 ? "-" : "+"}${digits}`;
}

export function span([low, high]: Interval): string {
  return `${signed(low)} to ${signed(high)}`;
}

export function percent(fraction: number, digits = 0): string {
  return `${(100 * fraction).toFixed(digits)}%`;
}
