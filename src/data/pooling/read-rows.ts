import { quote } from "../../common/errors.js";
import { DAY, formatDate, HOUR, timeOf } from "../calendar.js";
import { isMissing } from "../cells/numbers.js";
import type { ReadContext } from "../context.js";
import type { Row } from "../formats/grid.js";
import { DATA_LIMITS } from "../limits.js";
import { choicesOf, ReadError } from "../read-error.js";
import type { Layout } from "../roles/layout.js";
import { averagesAmongPolls, isPlainRemark, isRemark, yearsAmidPeriods } from "../table/remarks.js";
import { type Column, cellAt, type Table, textAt, widthOf } from "../table/table.js";
import { counted, listed } from "../wording.js";
import { startReader, timeReader } from "./cell-readers.js";
import { DriverBook } from "./drivers.js";
import type { Entries } from "./entries.js";
import { Labels } from "./labels.js";
import { EXCLUDED, LeftOut, type Omission, OUTSIDE, REMARKS } from "./left-out.js";
import type { ValueReaders } from "./value-readers.js";

export interface Rows {
  entries: Entries;
  /** The rows that hold a non-answer, such as "don't know". Each kind has its number as its value. */
  declines: Entries;
  drivers: DriverBook;
  /** How many rows the entries stand for. */
  used: number;
}

const WHOLE_YEAR: Omission = { reason: "for a whole year, amid shorter periods", kind: "meant" };
const DRIVERS_ONLY: Omission = { reason: "with no survey, which only the drivers use", kind: "meant" };
const WEIGHTLESS: Omission = { reason: "with a weight of 0", kind: "lost" };
const ALL_ZERO: Omission = { reason: "with 0 at every level", kind: "lost" };
const BACKWARDS: Omission = { reason: "whose fieldwork ends before it starts", kind: "faulty" };

/** Reads every row, and notes those that it leaves out. */
export function readRows(layout: Layout, readers: ValueReaders, context: ReadContext): Rows {
  const { table, shape } = layout;
  const reader = new RowReader(layout, readers, context);
  const leftOut = new LeftOut(table);
  offerRows(layout, reader, leftOut);
  const { entries, declines, drivers, used, newestBlank } = reader;
  const zero = shape === "levels" && newestBlank ? choicesOf("missing", [["zero", "With an empty level as 0"]]) : [];
  if (used === 0) {
    const losses = leftOut.sentences("meant", "declined", "lost", "faulty").join(" ");
    throw new ReadError(`no rows are left to read. ${losses}`, zero.length > 0 ? "missing" : undefined, zero);
  }
  leftOut.report(used, context);
  if (newestBlank && entries.times.every((time) => time < newestBlank.time)) {
    const { time, line, column } = newestBlank;
    context.warnings.push(
      `The newest wave, of ${formatDate(time, "day")}, was left out: ${table.placeOf(line)} has no value in ` +
        `${quote(column.name)}. Fill it in, or count an empty level as 0 (--missing zero).`,
    );
  }
  return { entries, declines, drivers, used };
}

/** Only the rows that the reader declines are searched for remarks, which is slow. */
function offerRows({ table, date }: Layout, reader: RowReader, leftOut: LeftOut): void {
  /** Of the last row of data. */
  let lastLine = Infinity;
  /** Words in place of a date, set apart from the data, are a footer unless more data follow. */
  let footerFault: ReadError | undefined;
  for (const row of table.rows()) {
    let omission: Omission | undefined;
    try {
      omission = reader.add(row);
      if (omission && omission.kind !== "meant" && isRemark(row, date)) omission = REMARKS;
    } catch (error) {
      if (!(error instanceof ReadError)) throw error;
      if (!isRemark(row, date)) {
        footerFault ??= error;
        if (row.line <= lastLine + 1 || !/^\p{L}\D*$/u.test(String(cellAt(row, date)))) throw footerFault;
      }
      omission = REMARKS;
    }
    if (!omission && footerFault) throw footerFault;
    if (omission !== REMARKS) lastLine = row.line;
    if (omission) leftOut.add(row.line, omission);
  }
}

function noEntries({ values, amount, nonAnswers, weight, count, pollster, by }: Layout): Entries {
  return {
    ...{ lines: [], times: [], values: values.map(() => []) },
    ...{ amounts: amount && [], declined: nonAnswers.length > 0 ? [] : undefined },
    ...{ weights: weight && [], counts: count && [], pollsters: pollster && new Labels(), groups: by && new Labels() },
  };
}

class RowReader {
  readonly entries: Entries;
  readonly declines: Entries;
  readonly drivers: DriverBook;
  used = 0;
  /** The latest poll that has some of its levels, but not all. */
  newestBlank?: { time: number; line: number; column: Column };

  private readonly needed: Column[];
  private readonly headings: number;
  private readonly from: number;
  private readonly until: number;
  private readonly isAverage?: (row: Row) => boolean;
  private readonly isWholeYear?: (row: Row) => boolean;
  private readonly readTime: (row: Row) => number;
  private readonly readStart?: (row: Row) => number;
  private readonly reasons = new Labels();
  /** Posts of one day and score share an entry, so that memory does not grow with their number. */
  private readonly alike?: { unit: number; entries: Map<string | number, Map<number, number>> };

  constructor(
    private readonly layout: Layout,
    private readonly readers: ValueReaders,
    context: ReadContext,
  ) {
    const { table, date, shape, values, weight, count, arePolls } = layout;
    const { missing, from, until, text, period } = context.settings;
    [this.entries, this.declines] = [noEntries(layout), noEntries(layout)];
    this.drivers = new DriverBook(layout, context);
    const sizes = arePolls ? [] : [weight, count].filter((column) => column !== undefined);
    this.needed = [...(missing === "zero" && shape === "levels" ? [] : values), ...sizes];
    this.headings = table.columns.filter(({ derive }) => !derive).length;
    this.from = from ? timeOf(from) : -Infinity;
    this.until = until ? timeOf(until) + DAY : Infinity;
    this.isAverage = arePolls ? averagesAmongPolls(table) : undefined;
    this.isWholeYear = yearsAmidPeriods(table, date);
    this.readTime = timeReader(table, date, context);
    this.readStart = arePolls ? startReader(layout, context) : undefined;
    if (!text || weight || count) return;
    this.alike = { unit: period === "hour" ? HOUR : DAY, entries: new Map() };
    this.entries.counts = [];
  }

  /** Adds a row to the entries, or says why it is left out. */
  add(row: Row): Omission | undefined {
    const { table, filter, date, shape, values: columns, drivers } = this.layout;
    if (isPlainRemark(row, date)) return REMARKS;
    if (row.cells.length > this.headings && widthOf(row) > this.headings) throw raggedRow(row, this.headings, table);
    if (!filter.passes(row)) return EXCLUDED;
    if (this.isAverage?.(row)) return REMARKS;
    if (this.isWholeYear?.(row)) return WHOLE_YEAR;
    if (isMissing(cellAt(row, date))) return noValueIn(date);
    const blank = this.needed.find((column) => this.readers.isBlank(row, column));
    const isPartial = blank && shape === "levels" && !columns.every((column) => this.readers.isBlank(row, column));
    const drives = drivers.some((column) => !isMissing(cellAt(row, column)));
    if (blank && !isPartial && !drives) return noValueIn(blank);
    const time = blank && !drives ? orNaN(() => this.readTime(row)) : this.readTime(row);
    if (time < this.from || time >= this.until) return OUTSIDE;
    if (this.readStart && this.readStart(row) >= time + DAY) return BACKWARDS;
    if (drives) this.drivers.add(row, time);
    if (isPartial && time >= (this.newestBlank?.time ?? -Infinity))
      this.newestBlank = { time, line: row.line, column: blank };
    if (blank) return drives && !isPartial && columns.includes(blank) ? DRIVERS_ONLY : noValueIn(blank);

    const values = columns.map((column) => this.readers.value(row, column));
    for (const value of values) {
      if (typeof value === "number") continue;
      if (value.kind === "declined") this.decline(row, time, value.reason);
      return value;
    }
    if (shape === "levels" && values.every((value) => value === 0)) return drives ? DRIVERS_ONLY : ALL_ZERO;
    if (!this.merge(row, time, values[0] as number) && !this.push(this.entries, row, time, values as number[])) {
      return WEIGHTLESS;
    }
    this.used++;
    return undefined;
  }

  /** A non-answer is left out whatever else its row holds, so a fault there is no error. */
  private decline(row: Row, time: number, reason: string): void {
    this.reasons.push(reason);
    const values = this.layout.values.map(() => this.reasons.indices.at(-1) as number);
    orNaN(() => Number(this.push(this.declines, row, time, values)));
  }

  private merge(row: Row, time: number, score: number): boolean {
    const { alike, entries, layout } = this;
    if (!alike || !entries.counts) return false;
    const [day, { pollster, by }] = [Math.floor(time / alike.unit), layout];
    const key = pollster || by ? JSON.stringify([day, pollster && textAt(row, pollster), by && textAt(row, by)]) : day;
    const byScore = alike.entries.get(key) ?? new Map<number, number>();
    const entry = byScore.get(score);
    if (entry === undefined) alike.entries.set(key, byScore.set(score, entries.counts.push(1) - 1));
    else entries.counts[entry]++;
    return entry !== undefined;
  }

  private push(entries: Entries, row: Row, time: number, values: number[]): boolean {
    const { layout, readers } = this;
    const weight = layout.weight && readers.size(row, layout.weight);
    const count = layout.count && readers.size(row, layout.count);
    // An answer that nobody gave still shows what the scale is.
    if (weight === 0 || (count === 0 && layout.arePolls)) return false;
    if (layout.amount) entries.amounts?.push(readers.amount(row, layout.amount));
    if (entries.lines.push(row.line) > DATA_LIMITS.rows) {
      throw new ReadError(`there are more than ${counted(DATA_LIMITS.rows, "row")}. Give counts per level instead.`);
    }
    entries.times.push(time);
    for (let index = 0; index < values.length; index++) entries.values[index].push(values[index]);
    entries.declined?.push(
      layout.nonAnswers.reduce((total, column) => total + (orNaN(() => readers.amount(row, column)) || 0), 0),
    );
    if (weight !== undefined) entries.weights?.push(weight);
    if (count !== undefined) entries.counts?.push(count);
    if (layout.pollster) entries.pollsters?.push(textAt(row, layout.pollster));
    if (layout.by) entries.groups?.push(textAt(row, layout.by));
    return true;
  }
}

/** For a cell that the series does not need. */
function orNaN(read: () => number): number {
  try {
    return read();
  } catch (error) {
    if (error instanceof ReadError) return Number.NaN;
    throw error;
  }
}

function noValueIn({ name }: Column): Omission {
  return { reason: `with no value in ${quote(name)}`, kind: "lost" };
}

function raggedRow(row: Row, headings: number, table: Table): ReadError {
  return new ReadError(
    `${table.placeOf(row.line)}: the row has ${widthOf(row)} cells (${listed(row.cells.map(String))}) under ` +
      `${counted(headings, "heading")}. Put quotes around a cell that holds the separator.`,
    "separator",
  );
}
