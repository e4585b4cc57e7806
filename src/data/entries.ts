import { quote } from "../common/errors.js";
import { DAY, timeOf } from "./calendar.js";
import { dateReader } from "./cells/dates.js";
import { isMissing, isPercentage, looksLikeNumber, numberReader } from "./cells/numbers.js";
import type { ReadContext } from "./context.js";
import { rowFilter } from "./filter.js";
import type { Row } from "./formats/grid.js";
import { Labels } from "./labels.js";
import type { Layout } from "./layout.js";
import { DATA_LIMITS } from "./limits.js";
import { ReadError } from "./read-error.js";
import { type Column, cellAt, cellError, cellsOf, type Table, widthOf } from "./table.js";
import { counted, folded, listed } from "./wording.js";

/** The usable rows as numbers, in the file's order. Held by column, which takes a few bytes a row. */
export interface Entries {
  lines: number[];
  times: number[];
  /** One array per value column. A worded answer is the number of its level. */
  values: number[][];
  weights?: number[];
  counts?: number[];
  pollsters?: Labels;
  groups?: Labels;
  hasPercentSigns: boolean;
}

const EARLIEST = Date.UTC(1700, 0);
const LATEST = Date.UTC(2200, 0);

export function readEntries(table: Table, layout: Layout, context: ReadContext): Entries {
  const { settings } = context;
  const sizes = [layout.weight, layout.count].filter((column) => column !== undefined);
  const needed = [layout.date, ...(settings.missing === "zero" ? [] : layout.values), ...sizes];
  const passes = rowFilter(table, settings.where ?? []);
  const from = settings.from ? timeOf(settings.from) : -Infinity;
  const until = settings.until ? timeOf(settings.until) + DAY : Infinity;
  const readTime = timeReader(table, layout.date, context);
  const readNumber = finiteReader(table, layout.shape === "answers" ? sizes : [...layout.values, ...sizes], context);
  const readAmount = (row: Row, column: Column): number => {
    const amount = isMissing(cellAt(row, column)) ? 0 : readNumber(row, column);
    if (amount >= 0) return amount;
    throw cellError(row, column, "is negative, which a count, share or weight cannot be. For scores, use --score.");
  };
  const readValue = { scores: readNumber, levels: readAmount, answers: answerReader(settings.levels ?? []) }[
    layout.shape
  ];
  const entries: Entries = {
    lines: [],
    times: [],
    values: layout.values.map(() => []),
    weights: layout.weight && [],
    counts: layout.count && [],
    pollsters: layout.pollster && new Labels(),
    groups: layout.by && new Labels(),
    hasPercentSigns: layout.values.some((column) => table.sample.some((row) => isPercentage(cellAt(row, column)))),
  };

  /** Adds a row to the entries, or says why it is left out. */
  function add(row: Row): string | undefined {
    if (isRemark(row, layout)) return "of headings, totals or remarks";
    if (row.cells.length > table.columns.length && widthOf(row) > table.columns.length) throw raggedRow(row, table);
    if (!passes(row)) return "that --where excludes";
    const blank = needed.find((column) => isMissing(cellAt(row, column)));
    if (blank) return `with no value in ${quote(blank.name)}`;
    const time = readTime(row);
    if (time < from || time >= until) return "outside --from and --until";
    const values = layout.values.map((column) => readValue(row, column));
    const weight = layout.weight && readAmount(row, layout.weight);
    const count = layout.count && readAmount(row, layout.count);
    if (weight === 0 || count === 0) return "with a weight of 0";
    if (layout.shape === "levels" && values.every((value) => value === 0)) return "with 0 at every level";
    entries.lines.push(row.line);
    entries.times.push(time);
    for (let index = 0; index < values.length; index++) entries.values[index].push(values[index]);
    if (weight) entries.weights?.push(weight);
    if (count) entries.counts?.push(count);
    if (layout.pollster) entries.pollsters?.push(cellAt(row, layout.pollster));
    if (layout.by) entries.groups?.push(cellAt(row, layout.by));
    return undefined;
  }

  const dropped = new Map<string, { rows: number; firstLine: number }>();
  for (const row of table.rows()) {
    const reason = add(row);
    if (entries.times.length > DATA_LIMITS.rows) {
      throw new ReadError(`there are more than ${counted(DATA_LIMITS.rows, "row")}. Give counts per level instead.`);
    }
    if (reason === undefined) continue;
    const tally = dropped.get(reason) ?? { rows: 0, firstLine: row.line };
    dropped.set(reason, { ...tally, rows: tally.rows + 1 });
  }
  const losses = [...dropped].map(
    ([reason, { rows, firstLine }]) =>
      `Left out ${counted(rows, "row")} ${reason} (${rows > 1 ? "the first at " : ""}line ${firstLine}).`,
  );
  if (entries.times.length === 0) throw new ReadError(`no rows are left to read. ${losses.join(" ")}`);
  context.notes.push(...losses);
  return entries;
}

/** A comment, a repeated header, a line of totals, or a footnote with no values beside it. */
function isRemark(row: Row, { date, values }: Layout): boolean {
  const label = String(cellAt(row, date));
  if (String(row.cells[0]).startsWith("# ")) return true;
  if (/^\d/.test(label)) return false;
  if (label === date.name || /^(#|(grand |sub)?totals?\b|(sum|average|mean)$)/i.test(label)) return true;
  return /^\D{12}|:/.test(label) && !values.some((column) => looksLikeNumber(cellAt(row, column)));
}

function raggedRow(row: Row, table: Table): ReadError {
  return new ReadError(
    `line ${row.line}: the row has ${widthOf(row)} cells (${listed(row.cells.map(String))}) under ` +
      `${counted(table.columns.length, "heading")}. Put quotes around a cell that holds the separator.`,
    "separator",
  );
}

function timeReader(table: Table, column: Column, context: ReadContext): (row: Row) => number {
  const sample = table.sample.map((row) => cellAt(row, column));
  const read = dateReader(sample, () => cellsOf(table, [column]), context);
  return (row) => {
    const time = read(cellAt(row, column));
    if (time === undefined) {
      throw cellError(
        row,
        column,
        "can be read in several ways. Say which with --date-order dmy, mdy or ymd.",
        "dateOrder",
      );
    }
    if (time >= EARLIEST && time < LATEST) return time;
    const { dateOrder } = context.settings;
    if (dateOrder) throw cellError(row, column, `is not a date in the order ${dateOrder} (--date-order).`, "dateOrder");
    throw cellError(row, column, "is not a date from 1700 to 2199. Write it like 2024-03-31.", "date");
  };
}

function finiteReader(table: Table, columns: Column[], context: ReadContext): (row: Row, column: Column) => number {
  const read = numberReader(() => cellsOf(table, columns), context);
  return (row, column) => {
    const cell = cellAt(row, column);
    const value = read(cell);
    if (value === undefined) {
      throw cellError(row, column, "may be a decimal or thousands. Say --decimal point or --decimal comma.", "decimal");
    }
    if (Math.abs(value) <= Number.MAX_SAFE_INTEGER) return value;
    if (Number.isNaN(value) && looksLikeNumber(cell)) {
      throw cellError(
        row,
        column,
        `is not a number with a decimal ${context.settings.decimal} (--decimal).`,
        "decimal",
      );
    }
    const fault = Number.isNaN(value) ? "is not a number" : "is too large";
    throw cellError(row, column, `${fault}. Correct it, or leave the cell empty to skip the row.`);
  };
}

function answerReader(levels: string[]): (row: Row, column: Column) => number {
  const numbers = new Map(levels.map((level, index) => [folded(level), index]));
  return (row, column) => {
    const level = numbers.get(folded(String(cellAt(row, column))));
    if (level !== undefined) return level;
    const remedy = "Add it to --levels, or leave it out with --where COLUMN!=VALUE.";
    throw cellError(row, column, `is not one of the levels ${listed(levels)}. ${remedy}`, "levels");
  };
}
