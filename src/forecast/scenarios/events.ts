import { InputError, naming } from "../../common/errors.js";
import type { Series } from "../../data/series.js";
import { type Levels, levelNamed } from "../levels.js";
import { stepOf } from "../periods.js";
import { type Push, pushesOf, type Scenario } from "./schema.js";

/** `known` is the first period in which people act on it. */
export interface TimedPush extends Pick<Push, "by" | "announced"> {
  first: number;
  last: number;
  known: number;
}

/** A scenario's dates as periods after the origin, from 1, and its levels as numbers along the first axis. */
export interface Events {
  pushes: TimedPush[];
  shock?: { period: number; from: number; to: number; share: number };
}

/** `calendar` ends at the origin, and `dates` are those of the forecast's periods. */
export function eventsOf(scenario: Scenario, calendar: Series, dates: string[]): Events {
  const periodOf = (key: string, date: string): number => {
    const ahead = stepOf(date, calendar) - calendar.observations[calendar.observations.length - 1].step;
    if (ahead >= 1 && ahead <= dates.length) return ahead;
    const remedy = ahead < 1 ? "" : ", or a longer horizon (--horizon)";
    throw new InputError(
      `${key}: ${date} is outside the forecast; choose a date from ${dates[0]} to ${dates.at(-1)}${remedy}`,
    );
  };
  const pushes = pushesOf(scenario).map(({ by, from, until, announced }, index) => {
    const key = Array.isArray(scenario.push) ? `push[${index}]` : "push";
    const first = from === undefined ? 1 : periodOf(`${key}.from`, from);
    const last = until === undefined ? Infinity : periodOf(`${key}.until`, until);
    if (last < first) {
      const allowed = `from ${dates[first - 1]} to ${dates.at(-1)}`;
      throw new InputError(`${key}.until: ${until} is before the push starts; choose a date ${allowed}`);
    }
    return { by, announced, first, last, known: announced ? 1 : first };
  });
  const { shock } = scenario;
  if (!shock) return { pushes };
  const [from, to] = (["from", "to"] as const).map((end) =>
    naming(`shock.${end}`, () => levelNamed(calendar.axes[0], shock[end])),
  );
  return { pushes, shock: { period: periodOf("shock.date", shock.date), from, to, share: shock.share } };
}

/** The size of the pushes in a period, as people expect it in an earlier one. */
export function pushIn(pushes: TimedPush[], period: number, asOf: number): number {
  const felt = pushes.filter(({ first, last, known }) => known <= asOf && first <= period && period <= last);
  return felt.reduce((sum, { by }) => sum + by, 0);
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
