import { InputError, quote } from "../../common/errors.js";
import { PERIOD_LENGTH, periodIndex, timeOf } from "../../data/calendar.js";
import type { Series } from "../../data/series.js";
import type { Levels } from "../levels.js";
import type { Scenario, Shock } from "./schema.js";

/** A scenario's dates as periods after the origin, from 1, and its levels as numbers along the first axis. */
export interface Events {
  /** `known` is the first period in which people act on it. */
  push?: { first: number; last: number; known: number };
  shock?: { period: number; from: number; to: number; share: number };
}

/** Any date within a period stands for it. */
function periodOf(key: string, date: string, { period }: Series, dates: string[]): number {
  const [time, start] = [timeOf(date), timeOf(dates[0])];
  const later =
    PERIOD_LENGTH[period] < PERIOD_LENGTH.month
      ? Math.floor((time - start) / PERIOD_LENGTH[period])
      : periodIndex(time, period) - periodIndex(start, period);
  if (later >= 0 && later < dates.length) return later + 1;
  const remedy = later < 0 ? "" : ", or a longer --horizon";
  throw new InputError(
    `${key}: ${date} is outside the forecast; choose a date from ${dates[0]} to ${dates.at(-1)}${remedy}`,
  );
}

const MOST_LISTED_LEVELS = 25;

function levelOf(key: string, level: Shock["from"], { axes: [{ levels }] }: Series): number {
  const spelled = levels.indexOf(String(level));
  const index =
    spelled < 0 && String(level).trim() !== "" ? levels.findIndex((name) => Number(name) === Number(level)) : spelled;
  if (index >= 0) return index;
  const names = levels.map(quote);
  const listed = names.length > MOST_LISTED_LEVELS ? [...names.slice(0, 3), "…", names.at(-1)] : names;
  throw new InputError(`${key}: there is no level ${quote(level)}; the levels are ${listed.join(", ")}`);
}

/** `dates` are those of the forecast's periods. */
export function eventsOf({ push, shock }: Scenario, series: Series, dates: string[]): Events {
  const events: Events = {};
  if (push) {
    const first = push.from === undefined ? 1 : periodOf("push.from", push.from, series, dates);
    const last = push.until === undefined ? Infinity : periodOf("push.until", push.until, series, dates);
    if (last < first) {
      const allowed = `from ${dates[first - 1]} to ${dates.at(-1)}`;
      throw new InputError(`push.until: ${push.until} is before the push starts; choose a date ${allowed}`);
    }
    events.push = { first, last, known: push.announced ? 1 : first };
  }
  if (shock) {
    const [from, to] = (["from", "to"] as const).map((end) => levelOf(`shock.${end}`, shock[end], series));
    events.shock = { period: periodOf("shock.date", shock.date, series, dates), from, to, share: shock.share };
  }
  return events;
}

export function shocked(
  { strides: [stride] }: Levels,
  shares: Float64Array,
  shock: Required<Events>["shock"],
): Float64Array {
  const after = shares.slice();
  for (let other = 0; other < stride; other++) {
    const movers = shock.share * shares[shock.from * stride + other];
    after[shock.from * stride + other] -= movers;
    after[shock.to * stride + other] += movers;
  }
  return after;
}
