import type { ReadContext } from "../context.js";
import type { Layout } from "../roles/layout.js";
import { profileOf } from "../roles/profile.js";
import type { Group, Scale, Series } from "../series.js";
import { namesOf } from "../table/table.js";
import { listed } from "../wording.js";
import { AnswerBook } from "./answer-book.js";
import { type Entries, readEntries } from "./entries.js";
import { holdCounts, noteTotals } from "./level-columns.js";
import { widened } from "./long-table.js";
import { withSizesFilled } from "./missing-sizes.js";
import { levelPooling, type Pooling, poolGroups, poolSeries, recordPooling } from "./pool.js";
import { scoreScales } from "./scale.js";
import { makeSchedule, type Schedule } from "./schedule.js";
import { statedRange } from "./score-labels.js";

interface Pooled {
  series: Series;
  groups?: Group[];
}

/** Below this many records a period, its distribution is mostly sampling noise. */
const THIN_SAMPLE = 10;

/** Reads the rows, and pools them by period. `rows` is the number that were used. */
export function buildSeries(layout: Layout, context: ReadContext): Pooled & { rows: number } {
  const { settings, notes } = context;
  const { table, shape, values } = layout;
  const book = shape === "answers" ? new AnswerBook(layout, settings.levels) : undefined;
  if (shape === "scores" && values.length === 1 && !settings.range) {
    const stated = statedRange(profileOf(table, values[0]), context.warnings);
    if (stated) settings.range = [stated];
  }
  const entries = readEntries(layout, book, context);
  const rows = entries.times.length;
  if (shape === "levels") {
    notes.push(`The levels, most negative first, are ${listed(namesOf(values))} (--levels).`);
    return { rows, ...fromLevels(entries, namesOf(values), context) };
  }
  const scales = book ? [book.scale(context)] : scoreScales(layout, entries, context);
  if (!layout.amount) return { rows, ...fromRecords(entries, scales, context) };
  return { rows, ...fromLevels(widened(entries, scales[0], notes), scales[0].levels, context) };
}

function pool(entries: Entries, pooling: Pooling, schedule: Schedule): Pooled {
  const groups = entries.groups && poolGroups(entries, entries.groups, pooling, schedule);
  return { series: poolSeries(entries, pooling, schedule), ...(groups && { groups }) };
}

function fromLevels(read: Entries, levels: string[], context: ReadContext): Pooled {
  const { settings, notes } = context;
  const schedule = makeSchedule(read, true, context);
  settings.values ??= holdCounts(read) ? "counts" : "shares";
  noteTotals(read, context);
  const entries = withSizesFilled(read, settings.values === "counts", notes);
  const pooled = pool(entries, levelPooling(entries, levels, settings.values === "counts"), schedule);
  const { observations } = pooled.series;
  const periods =
    pooled.groups?.reduce((total, { series }) => total + series.observations.length, 0) ?? observations.length;
  if (periods < entries.times.length && !entries.pollsters) {
    const weighed = observations[0].sampleSize === undefined ? "equally (see --count)" : "by their sample sizes";
    notes.push(`Rows of the same ${schedule.period} were averaged, weighted ${weighed}.`);
  }
  return pooled;
}

function fromRecords(entries: Entries, scales: Scale[], context: ReadContext): Pooled {
  const schedule = makeSchedule(entries, false, context);
  const pooled = pool(entries, recordPooling(entries, scales, context.settings.values !== "shares"), schedule);
  const { observations } = pooled.series;
  const thin = observations.filter(({ sampleSize = Infinity }) => sampleSize < THIN_SAMPLE).length;
  if (2 * thin > observations.length) {
    context.warnings.push(
      `Most ${schedule.period}s have fewer than ${THIN_SAMPLE} records; a longer --period pools more.`,
    );
  }
  return pooled;
}
