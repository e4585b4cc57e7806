import { quote } from "../common/errors.js";
import type { ReadContext } from "./context.js";
import { type Entries, readEntries } from "./entries.js";
import { falseLevelWarnings } from "./false-levels.js";
import { openGrid } from "./formats/open.js";
import { chooseLayout, type Layout } from "./layout.js";
import { describeLevels, holdCounts, warnOfLevelNames } from "./level-columns.js";
import { warnOfMixedRows } from "./mixed-rows.js";
import { type ReadOptions, validateOptions } from "./options.js";
import { levelPooling, type Pooling, poolGroups, poolSeries, recordPooling } from "./pool.js";
import { ReadError } from "./read-error.js";
import { type Scale, scoreScales } from "./scale.js";
import { makeSchedule, type Schedule } from "./schedule.js";
import type { Group, Series } from "./series.js";
import { findTable, namesOf } from "./table.js";
import { counted, listed } from "./wording.js";

export interface Reading {
  /** All rows, pooled. */
  series: Series;
  /** With `by`: a series for each group. */
  groups?: Group[];
  /** What was read, inferred and left out, in plain words. */
  notes: string[];
  /** Signs that the file was not read as its owner means it. */
  warnings: string[];
  /** The file's columns and, for a workbook, its sheets. */
  columns: string[];
  sheets: string[];
  /** The options in force, given or inferred. Reading the file with them gives the same series. */
  settings: ReadOptions;
}

/** Below this many records a period, its distribution is mostly sampling noise. */
const THIN_SAMPLE = 10;
/** A gap of up to this many periods is no surprise, however short the history. */
const USUAL_GAP = 10;

/**
 * Reads CSV, TSV, xlsx or JSON Lines into a series of distributions. The table holds either dated scores, or a date and
 * one column of counts or shares per level. A file that is faulty or ambiguous is refused with a `ReadError`.
 */
export async function readSeries(input: Uint8Array | string, options: ReadOptions = {}): Promise<Reading> {
  const context: ReadContext = { settings: validateOptions(options), notes: [], warnings: [], columns: [], sheets: [] };
  if (typeof input !== "string" && !ArrayBuffer.isView(input)) {
    throw new ReadError(`readSeries takes a file's content, as a Uint8Array or a string, not ${quote(input)}.`);
  }
  try {
    const table = findTable(await openGrid(input, context), context);
    const layout = chooseLayout(table, context);
    const entries = readEntries(table, layout, context);
    if (layout.shape === "levels" && !options.levels) warnOfLevelNames(namesOf(layout.values), context.warnings);
    if (layout.shape === "levels") warnOfMixedRows(table, layout, context);
    const { series, groups } =
      layout.shape === "levels" ? fromLevels(entries, layout, context) : fromRecords(entries, layout, context);
    if (layout.shape === "levels" && !options.levels) {
      context.warnings.unshift(...falseLevelWarnings(namesOf(layout.values), entries, series.observations.length));
    }
    warnOfStrayEnd(series, context);
    return {
      ...context,
      series,
      ...(groups && { groups }),
      notes: [...summarise(series, entries, layout), ...context.notes],
    };
  } catch (error) {
    if (!(error instanceof ReadError)) throw error;
    const { columns, sheets, settings } = context;
    const located = new ReadError(`${settings.name ?? "Data"}: ${error.message}`, error.option);
    throw Object.assign(located, { columns, sheets, settings });
  }
}

type Pooled = Pick<Reading, "series" | "groups">;

function pool(entries: Entries, pooling: Pooling, schedule: Schedule): Pooled {
  const groups = entries.groups && poolGroups(entries, entries.groups, pooling, schedule);
  return { series: poolSeries(entries, pooling, schedule), groups };
}

function fromLevels(entries: Entries, layout: Layout, context: ReadContext): Pooled {
  const levels = namesOf(layout.values);
  const schedule = makeSchedule(entries.times, true, context);
  context.settings.values ??= holdCounts(entries) ? "counts" : "shares";
  describeLevels(levels, entries, context);
  const pooled = pool(entries, levelPooling(entries, levels, context.settings.values === "counts"), schedule);
  const { observations } = pooled.series;
  if (observations.length < entries.times.length) {
    const weighed = observations[0].sampleSize === undefined ? "equally (see --count)" : "by their sample sizes";
    context.notes.push(`Rows of the same ${schedule.period} were averaged, weighted ${weighed}.`);
  }
  return pooled;
}

function fromRecords(entries: Entries, layout: Layout, context: ReadContext): Pooled {
  const schedule = makeSchedule(entries.times, false, context);
  const scales =
    layout.shape === "scores" ? scoreScales(layout.values, entries, context) : [answerScale(layout, context)];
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

function answerScale({ values: [{ name }] }: Layout, { settings: { levels = [] }, notes }: ReadContext): Scale {
  notes.push(`The answers in ${quote(name)}, most negative first, are ${listed(levels)} (--levels).`);
  return { name, levels, levelOf: (level) => level };
}

/** One mistyped year would become the present, and the forecast would start from it. */
function warnOfStrayEnd({ period, observations }: Series, { warnings }: ReadContext): void {
  if (observations.length < 3) return;
  const [previous, last] = observations.slice(-2);
  const gap = last.step - previous.step;
  if (gap <= Math.max(previous.step, USUAL_GAP)) return;
  warnings.push(
    `The last date, ${last.date}, comes ${counted(gap, period)} after the one before, ${previous.date}. ` +
      "If it is a mistake, correct it or leave it out with --until.",
  );
}

function summarise(
  { period, observations }: Series,
  entries: Entries,
  { shape, date, weight, count }: Layout,
): string[] {
  const last = observations[observations.length - 1];
  const gaps = last.step + 1 - observations.length;
  const rows = counted(entries.times.length, shape === "levels" ? "row" : "record");
  return [
    `Read ${rows}, dated by ${quote(date.name)}, into ${counted(observations.length, period)} (--period) ` +
      `from ${observations[0].date} to ${last.date}.`,
    ...(gaps > 0 ? [`In between, ${counted(gaps, period)} ${gaps === 1 ? "has" : "have"} no data.`] : []),
    ...(weight ? [`Rows are weighted by ${quote(weight.name)} (--weight).`] : []),
    ...(count ? [`Each row stands for the number of people in ${quote(count.name)} (--count).`] : []),
  ];
}
