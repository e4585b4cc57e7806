import { quote } from "../common/errors.js";
import { checkLayout } from "./check-layout.js";
import type { ReadContext } from "./context.js";
import type { ReadHooks, ReadOptions } from "./options.js";
import { buildSeries } from "./pooling/build-series.js";
import { ReadError } from "./read-error.js";
import { chooseLayout, type Layout } from "./roles/layout.js";
import type { Group, Series } from "./series.js";
import { type DataFile, openTables } from "./table/open-tables.js";
import { validateOptions } from "./validate-options.js";
import { counted } from "./wording.js";

export type { DataFile };

export interface Reading {
  /** All rows, pooled. */
  series: Series;
  /** With `by`: a series for each group. */
  groups?: Group[];
  /** The share who gave no answer, such as "don't know", from 0 to 1. */
  nonAnswerShare?: number;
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

/** A gap of up to this many periods is no surprise, however short the history. */
const USUAL_GAP = 10;

/**
 * Reads a table, or several with the same columns, into a series of distributions. It holds dated scores or answers,
 * or counts or shares for each level. A file that is faulty or ambiguous is refused with a `ReadError`.
 */
export async function readSeries(
  input: Uint8Array | string | DataFile[],
  options: ReadOptions & ReadHooks = {},
): Promise<Reading> {
  const { scorer, onProgress, ...settings } = validateOptions(options);
  const context: ReadContext = { settings, scorer, onProgress, notes: [], warnings: [], columns: [], sheets: [] };
  const files = filesIn(input);
  if (Array.isArray(input)) settings.name ??= files.length > 1 ? counted(files.length, "file") : files[0].name;
  try {
    const { table, checkHas } = await openTables(files, context);
    const layout = chooseLayout(table, context);
    checkLayout(layout, settings);
    checkHas(layout.used);
    const { used, ...pooled } = await buildSeries(layout, context);
    warnOfStrayEnd(pooled.series, context);
    const { warnings, columns, sheets, fault } = context;
    if (fault) warnings.push(`Read as empty: ${fault}`);
    const notes = [...summarise(pooled.series, used, layout), ...context.notes];
    return { settings, notes, warnings, columns, sheets, ...pooled };
  } catch (error) {
    if (!(error instanceof ReadError)) throw error;
    const { columns, sheets } = context;
    const cause =
      context.fault && (error.option === "missing" || error.choices.length === 0)
        ? new ReadError(context.fault)
        : error;
    throw Object.assign(cause.within(settings.name ?? "Data"), { columns, sheets, settings });
  }
}

function filesIn(input: Uint8Array | string | DataFile[]): DataFile[] {
  const files = Array.isArray(input) ? input : [{ name: "", content: input }];
  const isFile = (file: DataFile | undefined): boolean =>
    typeof file?.name === "string" &&
    (typeof file.content === "string" || typeof file.content?.subarray === "function");
  if (files.length > 0 && files.every(isFile)) return files;
  throw new ReadError(
    `readSeries takes a file's content, as a Uint8Array or a string, or a list of { name, content }, not ${quote(input)}.`,
  );
}

/** One mistyped year would become the present, and the forecast would start from it. */
function warnOfStrayEnd({ period, observations }: Series, { warnings }: ReadContext): void {
  if (observations.length < 3) return;
  const [previous, last] = observations.slice(-2);
  const gap = last.step - previous.step;
  if (gap <= Math.max(previous.step, USUAL_GAP)) return;
  warnings.push(
    `The last date, ${last.date}, comes ${counted(gap, period)} after the one before, ${previous.date}. ` +
      "If it is a mistake, correct it or set the last day to read (--until).",
  );
}

function summarise(
  { period, observations }: Series,
  used: number,
  { shape, date, amount, weight, count }: Layout,
): string[] {
  const last = observations[observations.length - 1];
  const gaps = last.step + 1 - observations.length;
  const rows = counted(used, shape === "levels" || amount ? "row" : "record");
  return [
    `Read ${rows}, dated by ${quote(date.name)}, into ${counted(observations.length, period)} (--period) ` +
      `from ${observations[0].date} to ${last.date}.`,
    ...(gaps > 0 ? [`In between, ${counted(gaps, period)} ${gaps === 1 ? "has" : "have"} no data.`] : []),
    ...(amount ? [`Each row gives one answer's count or share, in ${quote(amount.name)} (--amount).`] : []),
    ...(weight ? [`Rows are weighted by ${quote(weight.name)} (--weight).`] : []),
    ...(count ? [`Each row stands for the number of people in ${quote(count.name)} (--count).`] : []),
  ];
}
