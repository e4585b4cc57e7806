import { SENTIMENT } from "../cells/ranges.js";
import type { ReadContext } from "../context.js";
import type { Row } from "../formats/grid.js";
import { ReadError } from "../read-error.js";
import type { Layout } from "../roles/layout.js";
import { profileOf } from "../roles/profile.js";
import type { Group, Scale, Series } from "../series.js";
import { type Column, namesOf } from "../table/table.js";
import { PostScorer } from "../text/posts.js";
import { listed } from "../wording.js";
import { AnswerBook } from "./answer-book.js";
import { type Entries, rowsOf } from "./entries.js";
import { holdCounts, noteTotals } from "./level-columns.js";
import { wholePolls, widened } from "./long-table.js";
import { withSizesFilled } from "./missing-sizes.js";
import * as base from "./non-answers.js";
import { oddCounts } from "./odd-counts.js";
import { levelPooling, type Pooling, poolGroups, poolSeries, recordPooling } from "./pool.js";
import { type Rows, readRows } from "./read-rows.js";
import { DEFAULT_BINS, nearestLevel, scoreScales } from "./scale.js";
import { makeSchedule, type Schedule } from "./schedule.js";
import { statedRange } from "./score-labels.js";
import { valueReaders } from "./value-readers.js";

interface Pooled {
  series: Series;
  groups?: Group[];
  nonAnswerShare: number;
}

/** Below this many records a period, its distribution is mostly sampling noise. */
const THIN_SAMPLE = 10;

/** Reads the rows, and pools them by period. `used` is the number of rows in the series. */
export async function buildSeries(layout: Layout, context: ReadContext): Promise<Pooled & { used: number }> {
  const { settings, notes } = context;
  const { table, shape, values } = layout;
  const book = shape === "answers" ? new AnswerBook(layout, settings.levels) : undefined;
  if (shape === "scores" && values.length === 1 && !settings.range) {
    const stated = statedRange(profileOf(table, values[0]), context.warnings);
    if (stated) settings.range = [stated];
  }
  const rows =
    shape === "text"
      ? await readPosts(layout, context)
      : readRows(layout, valueReaders(layout, { book }, context), context);
  let pooled: Pooled;
  if (shape === "levels") {
    notes.push(`The levels, most negative first, are ${listed(namesOf(values))} (--levels).`);
    settings.values ??= holdCounts(rows.entries, layout) ? "counts" : "shares";
    pooled = fromPolls(rows, namesOf(values), context);
  } else {
    const scales = book ? [book.scale(context)] : scoreScales(layout, rows.entries, context);
    pooled = layout.amount
      ? fromLongTable(rows, scales[0], layout, context)
      : fromRecords(rows, scales, layout, context);
  }
  base.noteNonAnswers(pooled.nonAnswerShare, context);
  return { ...pooled, used: rows.used };
}

async function readPosts(layout: Layout, context: ReadContext): Promise<Rows> {
  const { settings } = context;
  const scorer = await PostScorer.load(layout.table, context);
  settings.range ??= [[...SENTIMENT]];
  settings.bins ??= [DEFAULT_BINS[0]];
  const rounded = nearestLevel(settings.range[0], settings.bins[0]);
  const scorePost = (row: Row, column: Column): number => rounded(scorer.score(row, column));
  const rows = readRows(layout, valueReaders(layout, { scorePost }, context), context);
  scorer.report(layout.values[0]);
  return rows;
}

function pool({ entries, drivers }: Rows, pooling: Pooling, schedule: Schedule): Pick<Pooled, "series" | "groups"> {
  const series = poolSeries(entries, pooling, schedule);
  const groups = entries.groups && poolGroups(entries, entries.groups, pooling, schedule);
  const all = drivers.pooled(schedule);
  drivers.report(all, schedule.slots[schedule.slots.length - 1].step);
  if (all.length > 0) {
    series.drivers = all;
    for (const group of groups ?? []) group.series.drivers = drivers.pooled(schedule, group.name);
  }
  return { series, ...(groups && { groups }) };
}

function fromLongTable(rows: Rows, scale: Scale, layout: Layout, context: ReadContext): Pooled {
  const table = widened(rows.entries, rows.declines, scale, layout.shape === "answers");
  context.settings.values ??= holdCounts(table.polls, layout) ? "counts" : "shares";
  const whole = wholePolls(table, scale.levels, context.settings.values === "counts", context);
  return fromPolls({ ...rows, entries: rowsOf(table.polls, whole) }, scale.levels, context);
}

function fromPolls(rows: Rows, answers: string[], context: ReadContext): Pooled {
  const { settings, notes, warnings } = context;
  const areCounts = settings.values === "counts";
  const schedule = makeSchedule(rows.entries, true, context);
  warnings.push(...oddCounts(rows.entries, answers, areCounts));
  const declined = base.declinedIn(rows.entries, areCounts);
  const [polls, levels] =
    settings.nonAnswers === "keep" ? base.pollsInBase(rows.entries, declined, answers) : [rows.entries, answers];
  noteTotals(polls, context);
  const entries = withSizesFilled(polls, areCounts, notes);
  const pooled = pool({ ...rows, entries }, levelPooling(entries, levels, areCounts), schedule);
  const { observations } = pooled.series;
  const periods =
    pooled.groups?.reduce((total, { series }) => total + series.observations.length, 0) ?? observations.length;
  if (periods < entries.times.length && !entries.pollsters) {
    const weighed = observations[0].sampleSize === undefined ? "equally (--count)" : "by their sample sizes";
    notes.push(`Rows of the same ${schedule.period} were averaged, weighted ${weighed}.`);
  }
  return { ...pooled, nonAnswerShare: base.declinedShareOfPolls(rows.entries, declined) };
}

function fromRecords(rows: Rows, given: Scale[], layout: Layout, context: ReadContext): Pooled {
  const { settings, warnings } = context;
  const answers = layout.count
    ? withPeople(given.length === 1 ? checkedCounts(rows, given[0], context) : rows.entries)
    : rows.entries;
  const [entries, ...scales] =
    settings.nonAnswers === "keep" ? base.recordsInBase(answers, rows.declines, given[0]) : [answers, ...given];
  const schedule = makeSchedule(entries, false, context);
  const pooled = pool({ ...rows, entries }, recordPooling(entries, scales, settings.values !== "shares"), schedule);
  const { observations } = pooled.series;
  const thin = observations.filter(({ sampleSize = Infinity }) => sampleSize < THIN_SAMPLE).length;
  if (2 * thin > observations.length) {
    warnings.push(
      `Most ${schedule.period}s have fewer than ${THIN_SAMPLE} records; a longer period (--period) pools more.`,
    );
  }
  return { ...pooled, nonAnswerShare: base.declinedShareOfRecords(answers, rows.declines) };
}

function withPeople(entries: Entries): Entries {
  const { counts = [] } = entries;
  if (!counts.includes(0)) return entries;
  const rows = [...counts.keys()].filter((row) => counts[row] > 0);
  if (rows.length === 0) throw new ReadError("no rows are left to read: every count is 0.", "count");
  return rowsOf(entries, rows);
}

/** Records that count each answer once a date are a long table, and may have its faults. */
function checkedCounts({ entries, declines }: Rows, scale: Scale, context: ReadContext): Entries {
  const dates = new Set(entries.times).size;
  const cells = dates * (entries.groups?.names.length ?? 1) * scale.levels.length;
  if (entries.times.length > cells || entries.times.length < cells / 2) return entries;
  const amounts = { ...entries, amounts: entries.counts, counts: undefined, weights: undefined };
  const table = widened(amounts, rowsOf(declines, []), scale, false);
  if (!entries.groups && table.rows.length > dates) return entries;
  const whole = wholePolls(table, scale.levels, true, context);
  context.warnings.push(...oddCounts(rowsOf(table.polls, whole), scale.levels, true));
  return rowsOf(
    entries,
    whole.flatMap((poll) => table.rows[poll]).sort((a, b) => a - b),
  );
}
