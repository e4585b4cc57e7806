import { ReadError } from "../read-error.js";
import type { Scale } from "../series.js";
import { counted } from "../wording.js";
import { SIZE_LINE } from "./answer-book.js";
import type { Entries } from "./entries.js";

/** Gathers the rows of a long table into polls with an amount for each level, as if each level had a column. */
export function widened(entries: Entries, { levels, levelOf }: Scale, notes: string[]): Entries {
  const { times, values, amounts = [], counts, weights, pollsters, groups } = entries;
  const polls: { row: number; amounts: number[]; size?: number }[] = [];
  const occasions = new Map<string, { polls: typeof polls; repeats: Map<number, number> }>();
  for (const [row, time] of times.entries()) {
    const key = [time, counts?.[row], weights?.[row], pollsters?.indices[row], groups?.indices[row]].join();
    const occasion = occasions.get(key) ?? { polls: [], repeats: new Map() };
    occasions.set(key, occasion);
    // An answer that comes again belongs to the next poll.
    const repeat = occasion.repeats.get(values[0][row]) ?? 0;
    occasion.repeats.set(values[0][row], repeat + 1);
    if (!occasion.polls[repeat]) {
      occasion.polls[repeat] = { row, amounts: levels.map(() => 0) };
      polls.push(occasion.polls[repeat]);
    }
    if (values[0][row] === SIZE_LINE) occasion.polls[repeat].size = amounts[row];
    else occasion.polls[repeat].amounts[levelOf(values[0][row])] += amounts[row];
  }
  const whole = polls.filter((poll) => poll.amounts.reduce((a, b) => a + b) > 0);
  if (whole.length === 0) throw new ReadError("every poll has an empty value. See --missing.", "missing");
  if (whole.length < polls.length) {
    notes.push(
      `Left out ${counted(polls.length - whole.length, "poll")} with an empty value, or with 0 at every level.`,
    );
  }
  const rows = whole.map(({ row }) => row);
  const pick = (column: number[]): number[] => rows.map((row) => column[row]);
  return {
    lines: pick(entries.lines),
    times: pick(times),
    values: levels.map((_, level) => whole.map((poll) => poll.amounts[level])),
    counts: counts
      ? pick(counts)
      : whole.some(({ size }) => size)
        ? whole.map(({ size }) => size || Number.NaN)
        : undefined,
    weights: weights && pick(weights),
    pollsters: pollsters?.of(rows),
    groups: groups?.of(rows),
    hasPercentSigns: entries.hasPercentSigns,
  };
}
