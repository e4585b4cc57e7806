import type { Series, SeriesAxis } from "../../data/series.js";
import type { Forecast, Forecaster, Interval } from "../../forecast/types.js";

export interface ChartOptions {
  /** The width of the whole chart in pixels, labels included. */
  width?: number;
  /** Which of two sentiment axes to draw; the other is summed over. */
  axis?: number;
}

export const DEFAULT_WIDTH = 720;
/** Below this width, charts are laid out for a phone. */
export const NARROW = 480;

export const FORECASTER_NAMES: Record<Forecaster, string> = {
  model: "model",
  smoothing: "smoothing",
  persistence: "persistence",
  historicalMean: "historical mean",
};
export const FORECASTERS = Object.keys(FORECASTER_NAMES) as Forecaster[];

const FEWEST_SHOWN_PERIODS = 40;
const HISTORY_PER_HORIZON = 8;
const MOST_SHOWN_PERIODS = 240;

/** A period on the time axis of a chart. */
export interface Moment {
  /** Periods after the origin: 0 for the last one seen. */
  offset: number;
  date: string;
  shares: number[];
}

/** The recent past and the forecast, with periods evenly spaced as the model sees them. */
export function timeline({ observations }: Series, { periods }: Forecast): { past: Moment[]; future: Moment[] } {
  const lastStep = observations[observations.length - 1].step;
  const shown = Math.min(Math.max(FEWEST_SHOWN_PERIODS, HISTORY_PER_HORIZON * periods.length), MOST_SHOWN_PERIODS);
  return {
    past: observations
      .filter(({ step }) => lastStep - step < shown)
      .map(({ step, date, shares }) => ({ offset: step - lastStep, date, shares })),
    future: periods.map(({ date, shares }, index) => ({ offset: index + 1, date, shares })),
  };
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

export function signed(value: number): string {
  const digits = Math.abs(value).toFixed(3);
  return `${value < 0 && Number(digits) > 0 ? "-" : "+"}${digits}`;
}

export function span([low, high]: Interval): string {
  return `${signed(low)} to ${signed(high)}`;
}

export function percent(fraction: number, digits = 0): string {
  return `${(100 * fraction).toFixed(digits)}%`;
}
