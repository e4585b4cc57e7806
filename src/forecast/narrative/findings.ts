// What may be claimed of a forecast. The sentences, the headline and the tables all go by these judgements.
import type { Period } from "../../data/series.js";
import type { Forecast, ForecastPeriod, Interval, Latest, Outlook, PastPeriod } from "../types.js";

/** Up, down, or within the noise. */
export type Direction = 1 | -1 | 0;

/** Less than shows in a figure of one decimal. */
const UNSEEN = 0.0005;

function sideOf(value: number, [low, high]: Interval): Direction {
  if (value > high + UNSEEN) return 1;
  return value < low - UNSEEN ? -1 : 0;
}

export function widthOf([low, high]: Interval): number {
  return high - low;
}

/** A change counts if its interval leaves out 0. */
export function directionOf([low, high]: Interval): Direction {
  return sideOf(0, [-high, -low]);
}

/** Whether the latest wave lies outside the interval that was forecast for it, and on which side. */
export function departureOf({ observed, expected }: Latest, coverage: "80" | "95"): Direction {
  return sideOf(observed.net, expected.intervals[coverage].net);
}

/** Noise of ±50 points in a change takes fewer than about 30 answers a period. */
export function isThin({ change }: Latest): boolean {
  return widthOf(change.intervals["95"]) > 1;
}

/** The latest move. With a handful of answers its interval is rough, so the wave must then be a surprise as well. */
export function moveOf(latest: Latest): Direction {
  return isThin(latest) && departureOf(latest, "95") === 0 ? 0 : directionOf(latest.change.intervals["95"]);
}

export function headingOf({ intervals }: Outlook): Direction {
  return directionOf(intervals["80"]);
}

/** How many periods back people look for a comparison. */
const LOOKBACK: Record<Period, number> = {
  hour: 24,
  day: 28,
  week: 13,
  fortnight: 6,
  month: 12,
  quarter: 4,
  "half-year": 2,
  year: 5,
};

export interface Trend {
  then: PastPeriod;
  now: PastPeriod;
  direction: Direction;
}

/** The underlying level against an earlier one. Their errors are taken as independent, which errs towards noise. */
export function trendOf({ history, latest, period }: Forecast): Trend | undefined {
  // A forecast stored by an earlier release has no `latest`, and no intervals in its history.
  if (!history || !latest) return undefined;
  const now = history[history.length - 1];
  const then = history.slice(0, -LOOKBACK[period]).findLast(({ observed }) => observed) ?? history[0];
  const noise = Math.hypot(...[now, then].map(({ intervals }) => widthOf(intervals["95"].net) / 2));
  return { then, now, direction: sideOf(now.net - then.net, [-noise, noise]) };
}

export interface Turn {
  at: ForecastPeriod;
  side: 1 | -1;
}

/** The most prominent peak and dip on the way, such as an event's, where they stand out by half their 80% interval. */
export function turnsOf({ history, periods }: Forecast): Turn[] {
  if (!history) return [];
  const nets = [history[history.length - 1], ...periods].map(({ net }) => net);
  const turns = ([1, -1] as const).flatMap((side) => {
    const heights = nets.map((net) => side * net);
    return periods
      .map((at, index) => {
        const base = Math.max(Math.min(...heights.slice(0, index + 1)), Math.min(...heights.slice(index + 1)));
        return { at, side, prominence: heights[index + 1] - base };
      })
      .filter(({ at, prominence }) => prominence > widthOf(at.intervals["80"].net) / 2 + UNSEEN)
      .sort((a, b) => b.prominence - a.prominence)
      .slice(0, 1);
  });
  return turns.sort((a, b) => periods.indexOf(a.at) - periods.indexOf(b.at));
}

/** Whether the latest wave was a surprise that the underlying level has mostly not followed. */
export function isOneOff({ history, latest }: Forecast): boolean {
  if (!history || !latest || departureOf(latest, "95") === 0) return false;
  const { net } = history[history.length - 1];
  return Math.abs(net - latest.expected.net) < Math.abs(net - latest.observed.net);
}
