import { DAY, formatDate, HOUR } from "../calendar.js";
import type { Group, Observation, Poll, Scale, Series, SeriesAxis } from "../series.js";
import { amountsAt, type Entries, sum } from "./entries.js";
import type { Labels } from "./labels.js";
import type { Schedule } from "./schedule.js";

type Distribution = Pick<Observation, "shares" | "sampleSize">;

/** A distribution being added up from rows of the entries. */
interface Tally {
  add(row: number): void;
  result(): Distribution;
}

/** How rows become distributions. */
export interface Pooling {
  axes: SeriesAxis[];
  /** Whether a row is a poll in itself, as in a table of levels. */
  rowsArePolls: boolean;
  tally(): Tally;
}

/** Each record adds its weight to its level. The sample size is Kish's: (Σw)² / Σw². */
export function recordPooling(entries: Entries, scales: Scale[], areCounts: boolean): Pooling {
  const size = scales.reduce((product, { levels }) => product * levels.length, 1);
  function tally(): Tally {
    const masses = new Array<number>(size).fill(0);
    let squares = 0;
    return {
      add(row) {
        const level = scales.reduce(
          (index, { levels, levelOf }, axis) => index * levels.length + levelOf(entries.values[axis][row]),
          0,
        );
        const weight = entries.weights?.[row] ?? 1;
        const count = entries.counts?.[row] ?? 1;
        masses[level] += count * weight;
        squares += count * weight ** 2;
      },
      result: () => ({ shares: normalised(masses), ...(areCounts && { sampleSize: sum(masses) ** 2 / squares }) }),
    };
  }
  return { axes: scales.map(({ name, levels }) => ({ name, levels })), rowsArePolls: false, tally };
}

/** Rows are averaged by their sample sizes, or equally where these are unknown. */
export function levelPooling(entries: Entries, levels: string[], areCounts: boolean): Pooling {
  const sizes = entries.counts ?? entries.weights;
  function tally(): Tally {
    const masses = levels.map(() => 0);
    let people = 0;
    return {
      add(row) {
        const amounts = amountsAt(entries, row);
        const total = sum(amounts);
        const size = sizes?.[row] ?? (areCounts ? total : 1);
        const weight = size * ((entries.counts && entries.weights?.[row]) ?? 1);
        for (const [level, amount] of amounts.entries()) masses[level] += amount * (weight / total);
        people += size;
      },
      result: () => ({ shares: normalised(masses), ...((sizes || areCounts) && { sampleSize: people }) }),
    };
  }
  return { axes: [{ name: "sentiment", levels }], rowsArePolls: true, tally };
}

/** The series of some rows; by default, of all. */
export function poolSeries(entries: Entries, pooling: Pooling, schedule: Schedule, rows?: number[]): Series {
  const { times, pollsters } = entries;
  const tallies = new Map<number, Tally>();
  for (const row of rows ?? times.keys()) {
    const slot = schedule.slotOf(times[row]);
    if (!tallies.has(slot)) tallies.set(slot, pooling.tally());
    tallies.get(slot)?.add(row);
  }
  const observations = [...tallies]
    .sort(([a], [b]) => a - b)
    .map(([slot, tally]) => ({ ...schedule.slots[slot], ...tally.result() }));
  const polls = pollsters && poolPolls(rows ?? times.keys(), times, pollsters, pooling, schedule);
  return { axes: pooling.axes, period: schedule.period, observations, ...(polls && { polls }) };
}

function poolPolls(
  rows: Iterable<number>,
  times: number[],
  pollsters: Labels,
  pooling: Pooling,
  { period, slots, slotOf }: Schedule,
): Poll[] {
  const unit = period === "hour" ? HOUR : DAY;
  const polls = new Map<number | string, { time: number; pollster: string; tally: Tally }>();
  for (const row of rows) {
    const time = Math.floor(times[row] / unit) * unit;
    const key = pooling.rowsArePolls ? row : `${time} ${pollsters.indices[row]}`;
    if (!polls.has(key)) polls.set(key, { time, pollster: pollsters.nameAt(row), tally: pooling.tally() });
    polls.get(key)?.tally.add(row);
  }
  return [...polls.values()]
    .sort((a, b) => a.time - b.time)
    .map(({ time, pollster, tally }) => ({
      pollster,
      date: formatDate(time, period),
      step: slots[slotOf(time)].step,
      ...tally.result(),
    }));
}

/** A series for each group, in the order in which the file first names them. */
export function poolGroups(entries: Entries, groups: Labels, pooling: Pooling, schedule: Schedule): Group[] {
  const rows = groups.rowsByName();
  return groups.names.map((name, group) => ({ name, series: poolSeries(entries, pooling, schedule, rows[group]) }));
}

function normalised(masses: number[]): number[] {
  const total = sum(masses);
  return masses.map((mass) => mass / total);
}
