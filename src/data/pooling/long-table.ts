import { median } from "../../numerics/median.js";
import { formatDate } from "../calendar.js";
import type { ReadContext } from "../context.js";
import { choicesOf, ReadError } from "../read-error.js";
import type { Scale } from "../series.js";
import { counted, listed } from "../wording.js";
import { SIZE_LINE } from "./answer-book.js";
import { amountsAt, type Entries, joined, neighboursOf, rowsOf, sum } from "./entries.js";
import { LARGE_PART } from "./left-out.js";

/** The rows of a long table as polls with an amount for each level, as if each level had a column. */
export interface Widened {
  polls: Entries;
  /** For each poll, its rows in the table. */
  rows: number[][];
  /** For each poll, the levels that have no row, although other polls have one. They hold 0. */
  absent: number[][];
}

const NEIGHBOURS = 5;
/** An answer that this many people, or this share, usually give does not vanish by chance. */
const [MANY_PEOPLE, LARGE_SHARE] = [20, 0.05];

/** `declines` are the rows of non-answers. Those with a `SIZE_LINE` give the sample size. */
export function widened(
  answers: Entries,
  declines: Entries,
  { levels, levelOf }: Scale,
  hasSizeLine: boolean,
): Widened {
  const entries = joined(answers, declines);
  const { times, values, amounts = [], counts, weights, pollsters, groups } = entries;
  const found: { rows: number[]; amounts: (number | undefined)[]; size?: number; declined: number }[] = [];
  const occasions = new Map<string, { polls: typeof found; repeats: Map<string, number> }>();
  for (const [row, time] of times.entries()) {
    const key = [time, counts?.[row], weights?.[row], pollsters?.indices[row], groups?.indices[row]].join();
    const occasion = occasions.get(key) ?? { polls: [], repeats: new Map() };
    occasions.set(key, occasion);
    const [value, isAnswer] = [values[0][row], row < answers.times.length];
    // An answer that comes again belongs to the next poll.
    const repeat = occasion.repeats.get(`${isAnswer} ${value}`) ?? 0;
    occasion.repeats.set(`${isAnswer} ${value}`, repeat + 1);
    if (!occasion.polls[repeat] && isAnswer) {
      occasion.polls[repeat] = { rows: [], amounts: levels.map(() => undefined), declined: 0 };
      found.push(occasion.polls[repeat]);
    }
    const poll = occasion.polls[repeat];
    if (isAnswer) poll.rows.push(row);
    else if (poll) poll.declined += amounts[row] || 0;
    if (isAnswer && hasSizeLine && value === SIZE_LINE) poll.size = amounts[row];
    else if (isAnswer) poll.amounts[levelOf(value)] = (poll.amounts[levelOf(value)] ?? 0) + amounts[row];
  }
  const polls = rowsOf(
    entries,
    found.map(({ rows }) => rows[0]),
  );
  polls.values = levels.map((_, level) => found.map((poll) => poll.amounts[level] ?? 0));
  if (declines.times.length > 0) polls.declined = found.map(({ declined }) => declined);
  if (found.some(({ size }) => size)) polls.counts ??= found.map(({ size }) => size || Number.NaN);
  const offered = [...levels.keys()].filter((level) => found.some((poll) => poll.amounts[level] !== undefined));
  const absent = found.map((poll) => offered.filter((level) => poll.amounts[level] === undefined));
  return { polls, rows: found.map(({ rows }) => rows), absent };
}

/** The polls that are whole. An absent row means that nobody gave the answer, unless the polls before it belie that. */
export function wholePolls(
  { polls, absent }: Widened,
  levels: string[],
  areCounts: boolean,
  context: ReadContext,
): number[] {
  const { settings, notes, warnings } = context;
  const totalOf = (poll: number): number => sum(amountsAt(polls, poll));
  const neighbours = neighboursOf(polls, NEIGHBOURS);
  function lacksRow(poll: number): boolean {
    if (absent[poll].length === 0 || settings.missing) return absent[poll].length > 0 && settings.missing === "skip";
    const others = neighbours(poll).filter((other) => totalOf(other) > 0);
    const usual = median(others.map(totalOf));
    const lacked = median(others.map((other) => sum(absent[poll].map((level) => polls.values[level][other]))));
    if (areCounts) return lacked * Math.min(1, totalOf(poll) / (usual - lacked)) >= MANY_PEOPLE;
    return lacked >= LARGE_SHARE * usual && usual - totalOf(poll) > lacked / 2;
  }
  const all = [...polls.times.keys()];
  const [empty, partial] = [
    all.filter((poll) => !(totalOf(poll) > 0)),
    all.filter((poll) => totalOf(poll) > 0 && lacksRow(poll)),
  ];
  const lost = new Set([...empty, ...partial]);
  const whole = all.filter((poll) => !lost.has(poll));
  if (whole.length === 0) {
    const choices = choicesOf("missing", [["zero", "With an empty value as 0"]]);
    throw new ReadError("every poll has an empty value.", "missing", choices);
  }
  const dateOf = (poll: number): string => formatDate(polls.times[poll], "day");
  if (empty.length > 0)
    (empty.length > LARGE_PART * all.length ? warnings : notes).push(
      `Left out ${counted(empty.length, "poll")} with an empty value, or with 0 at every level.`,
    );
  const latest = whole.reduce((time, poll) => Math.max(time, polls.times[poll]), -Infinity);
  const newest = empty.find(
    (poll) => polls.times[poll] > latest && amountsAt(polls, poll).some((amount) => amount > 0),
  );
  if (newest !== undefined) {
    warnings.push(
      `The newest wave, of ${dateOf(newest)}, was left out for an empty value. Fill it in, or count it as 0 (--missing zero).`,
    );
  }
  const last = partial.at(-1);
  if (last !== undefined) {
    warnings.push(
      `Left out ${counted(partial.length, "poll")} with an answer missing: that of ${dateOf(last)} has no row for ` +
        `${listed(absent[last].map((level) => levels[level]))}. If nobody gave it, count it as 0 (--missing zero).`,
    );
  }
  return whole;
}
