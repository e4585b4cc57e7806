import { PERIOD_LENGTH, timeOf } from "../../data/calendar.js";
import type { Series } from "../../data/series.js";
import { type Balance, balanceWeights } from "../../forecast/balances.js";
import { asWords } from "../../forecast/narrative/words.js";
import type { Forecast, ForecastPeriod, Interval, PeriodIntervals } from "../../forecast/types.js";
import { BALANCE_STYLES } from "./balances.js";
import { COVERAGES, label } from "./chart-parts.js";
import { type ChartOptions, marginal, meanOf, originStep, signed, spreadOf, timeline } from "./view.js";

/** A number that sums up a distribution, and can be followed through time. */
export interface Measure {
  title: string;
  of(shares: number[]): number;
  within?(intervals: PeriodIntervals): Interval;
  name: string;
  decimals: number;
}

export function meanMeasure({ axes }: Series, axis: number): Measure {
  return {
    title: `Mean ${label(asWords(axes[axis].name))} (−1 to 1)`,
    of: (shares) => meanOf(marginal(shares, axes, axis)),
    within: ({ means }) => means[axis],
    name: "mean",
    decimals: 3,
  };
}

export function spreadMeasure({ axes }: Series, axis: number): Measure {
  return {
    title: `Standard deviation of ${label(asWords(axes[axis].name))}`,
    of: (shares) => spreadOf(marginal(shares, axes, axis)),
    name: "spread",
    decimals: 3,
  };
}

export function balanceMeasure({ axes }: Series, balance: Balance): Measure {
  const { name, short, toPoints } = BALANCE_STYLES[balance];
  const weights = new Map(balanceWeights(axes[0].levels)).get(balance) as number[];
  return {
    title: `${name} (points)`,
    of: (shares) => toPoints * marginal(shares, axes, 0).reduce((sum, share, level) => sum + share * weights[level], 0),
    within: (intervals) => (intervals[balance] as Interval).map((end) => toPoints * end) as Interval,
    name: short,
    decimals: 1,
  };
}

export interface Point {
  offset: number;
  value: number;
  /** What the page says of it, on hover or by keyboard. */
  tip: string;
}

/** A measure through the past and the forecast, as rows for a chart. */
export interface Course {
  /** A line breaks at a gap, between stretches, so as not to show data that are not there. */
  past: (Point & { stretch: number })[];
  /** The 80% interval of the underlying level. */
  doubt: (Point & { high: number })[];
  /** What each wave or poll found. */
  found: Point[];
  /** These start from the last point of the past. */
  future: Point[];
  bands: (Point & { high: number; interval: string })[];
  /** Numbered from 1. */
  scenarios: (Point & { scenario: number })[];
}

function spell({ name, decimals }: Measure, value: number): string {
  return `${name} ${signed(value, decimals)}`;
}

/** Each period's polls lie about its own place on the axis, by their dates. */
function pollPoints(series: Series, forecast: Forecast, measure: Measure, firstOffset: number): Point[] {
  const origin = originStep(series, forecast);
  const polls = (series.polls ?? []).filter(({ step }) => step - origin >= firstOffset);
  const latest = new Map(polls.map(({ step, date }) => [step, timeOf(date)]));
  const earliest = new Map(polls.toReversed().map(({ step, date }) => [step, timeOf(date)]));
  return polls.map(({ step, date, pollster, shares }) => {
    const middle = ((earliest.get(step) as number) + (latest.get(step) as number)) / 2;
    const value = measure.of(shares);
    const offset = step - origin + (timeOf(date) - middle) / PERIOD_LENGTH[series.period];
    return { offset, value, tip: `${date}, ${pollster}: ${spell(measure, value)}` };
  });
}

export function courseOf(series: Series, forecast: Forecast, measure: Measure, options: ChartOptions): Course {
  const moments = timeline(series, forecast, options);
  const { within, decimals } = measure;
  const past = moments.past.map(({ offset, date, shares, intervals }, index) => {
    const value = measure.of(shares);
    const tip = `${date}${intervals ? ", underlying" : ""}: ${spell(measure, value)}`;
    return { offset, value, tip, stretch: offset - index };
  });
  const doubt = moments.past.flatMap(({ intervals }, index) => {
    if (!intervals || !within) return [];
    const [value, high] = within(intervals["80"]);
    return [{ ...past[index], value, high }];
  });
  const waves = moments.past.flatMap(({ offset, date, observed }) => {
    if (!observed) return [];
    const value = measure.of(observed);
    return [{ offset, value, tip: `${date}: ${spell(measure, value)}` }];
  });
  const start = past[past.length - 1];
  const pointsOf = (name: string, periods: ForecastPeriod[]): Point[] =>
    periods.map(({ date, shares, intervals }, index) => {
      const value = measure.of(shares);
      const ends = within?.(intervals["80"]).map((end) => signed(end, decimals));
      const tip = `${date}, ${name}: ${spell(measure, value)}${ends ? ` (80%: ${ends.join(" to ")})` : ""}`;
      return { offset: index + 1, value, tip };
    });
  const future = pointsOf("forecast", forecast.periods);
  const bands = COVERAGES.flatMap((coverage) => {
    if (!within) return [];
    const interval = `${coverage}% interval`;
    const ends = forecast.periods.map(({ intervals }, index) => {
      const [value, high] = within(intervals[coverage]);
      return { ...future[index], value, high, interval };
    });
    return [{ ...start, high: start.value, interval }, ...ends];
  });
  const scenarios = (forecast.scenarios ?? []).flatMap(({ name, periods }, index) =>
    [start, ...pointsOf(name, periods)].map((point) => ({ ...point, scenario: index + 1 })),
  );
  const found = forecast.pollsters ? pollPoints(series, forecast, measure, past[0].offset) : waves;
  return { past, doubt, found, future: [start, ...future], bands, scenarios };
}
