import { quote } from "../../common/errors.js";
import { DAY, timeOf } from "../calendar.js";
import { isMissing, isPercentage, isTrace, looksLikeNumber } from "../cells/numbers.js";
import { isMissingCode } from "../cells/ranges.js";
import type { ReadContext } from "../context.js";
import type { Cell, Row } from "../formats/grid.js";
import { DATA_LIMITS } from "../limits.js";
import { ReadError } from "../read-error.js";
import type { Layout } from "../roles/layout.js";
import { profileOf, wordedEnds } from "../roles/profile.js";
import { averagesAmongPolls, isPlainRemark, isRemark } from "../table/remarks.js";
import { type Column, cellAt, cellError, type Table, textAt, widthOf } from "../table/table.js";
import { counted, detached, folded, listed } from "../wording.js";
import { isNonAnswer } from "../words/answers.js";
import type { AnswerBook } from "./answer-book.js";
import { finiteReader, sizeReader, timeReader } from "./cell-readers.js";
import { Labels } from "./labels.js";

/** The usable rows as numbers, in the file's order. Held by column, which takes a few bytes a row. */
export interface Entries {
  lines: number[];
  times: number[];
  /** One array per value column. A worded answer is its number in the answer book. */
  values: number[][];
  /** Of a long table. NaN where there is none, here and in the sizes of polls. */
  amounts?: number[];
  weights?: number[];
  counts?: number[];
  pollsters?: Labels;
  groups?: Labels;
  hasPercentSigns: boolean;
}

const REMARKS = "of headings, totals or remarks";
const EXCLUDED = "that --where excludes";
const OUTSIDE = "outside --from and --until";

/** Reads every row, and notes those that it leaves out. */
export function readEntries(layout: Layout, book: AnswerBook | undefined, context: ReadContext): Entries {
  const { table } = layout;
  const marked = layout.amount ? [layout.amount] : layout.values;
  const entries: Entries = {
    lines: [],
    times: [],
    values: layout.values.map(() => []),
    amounts: layout.amount && [],
    weights: layout.weight && [],
    counts: layout.count && [],
    pollsters: layout.pollster && new Labels(),
    groups: layout.by && new Labels(),
    hasPercentSigns: marked.some((column) => table.sample.some((row) => isPercentage(cellAt(row, column)))),
  };
  const add = rowAdder(entries, layout, book, context);
  const dropped = new Map<string, { rows: number; firstLine: number }>();
  for (const [line, reason] of leftOutRows(layout, add)) {
    const tally = dropped.get(reason) ?? { rows: 0, firstLine: line };
    dropped.set(reason, { ...tally, rows: tally.rows + 1 });
  }
  const losses = [...dropped].map(
    ([reason, { rows, firstLine }]) =>
      `Left out ${counted(rows, "row")} ${reason} (${rows > 1 ? "the first at " : ""}${table.placeOf(firstLine)}).`,
  );
  if (entries.times.length === 0) {
    const hasEmptyLevels = layout.shape === "levels" && layout.values.some((column) => dropped.has(noValueIn(column)));
    const choices = [{ description: "With an empty level as 0", options: { missing: "zero" as const } }];
    throw new ReadError(`no rows are left to read. ${losses.join(" ")}`, undefined, hasEmptyLevels ? choices : []);
  }
  context.notes.push(...losses);
  return entries;
}

/** Offers every row to `add`, and gives those that it declines. Only these are searched for remarks, which is slow. */
function* leftOutRows(
  { table, date }: Layout,
  add: (row: Row) => string | undefined,
): Generator<[line: number, reason: string]> {
  /** Of the last row of data. */
  let lastLine = Infinity;
  /** Words in place of a date, set apart from the data, are a footer unless more data follow. */
  let footerFault: ReadError | undefined;
  for (const row of table.rows()) {
    let reason: string | undefined;
    try {
      reason = add(row);
      if (reason && reason !== EXCLUDED && reason !== OUTSIDE && isRemark(row, date)) reason = REMARKS;
    } catch (error) {
      if (!(error instanceof ReadError)) throw error;
      if (!isRemark(row, date)) {
        footerFault ??= error;
        if (row.line <= lastLine + 1 || !/^\p{L}\D*$/u.test(String(cellAt(row, date)))) throw footerFault;
      }
      reason = REMARKS;
    }
    if (!reason && footerFault) throw footerFault;
    if (reason !== REMARKS) lastLine = row.line;
    if (reason) yield [row.line, reason];
  }
}

/** Adds a row to the entries, or says why it is left out. */
function rowAdder(
  entries: Entries,
  layout: Layout,
  book: AnswerBook | undefined,
  context: ReadContext,
): (row: Row) => string | undefined {
  const { settings } = context;
  const { table, filter, date, shape } = layout;
  const sizes = [layout.weight, layout.count].filter((column) => column !== undefined);
  const arePolls = shape === "levels" || layout.amount !== undefined;
  const needed = [
    date,
    ...(settings.missing === "zero" && shape === "levels" ? [] : layout.values),
    ...(arePolls ? [] : sizes),
  ];
  const isAverage = arePolls ? averagesAmongPolls(table) : undefined;
  const headings = table.columns.filter(({ derive }) => !derive).length;
  const from = settings.from ? timeOf(settings.from) : -Infinity;
  const until = settings.until ? timeOf(settings.until) + DAY : Infinity;
  const readTime = timeReader(table, date, context);
  const numeric = [...(book ? [] : layout.values), ...sizes, ...(layout.amount ? [layout.amount] : [])];
  const readNumber = finiteReader(table, numeric, context);
  const readAmount = (row: Row, column: Column, ifBlank = settings.missing === "zero" ? 0 : Number.NaN): number => {
    const amount = isMissing(cellAt(row, column)) ? ifBlank : readNumber(row, column);
    if (!(amount < 0)) return amount;
    throw cellError(
      table,
      row,
      column,
      "is negative, which a count, share or weight cannot be. For scores, use --score.",
    );
  };
  // In place of its size a poll may have "TBA", or only "LV".
  const readSize = (row: Row, column: Column): number =>
    arePolls && !/\d/.test(String(cellAt(row, column))) ? Number.NaN : readAmount(row, column, Number.NaN);
  const readOddSize = arePolls && layout.count ? sizeReader(table, layout.count, context) : undefined;
  const readLevel = (row: Row, column: Column): number => {
    if (!isTrace(cellAt(row, column))) return readAmount(row, column);
    const note = `Read ${quote(cellAt(row, column))}, a share too small to show, as 0.`;
    if (!context.notes.includes(note)) context.notes.push(note);
    return 0;
  };
  const readValue = book
    ? answerReader(table, book, context)
    : shape === "levels"
      ? readLevel
      : scoreReader(layout, readNumber, context);
  const isBlank = (row: Row, column: Column): boolean =>
    isMissing(cellAt(row, column)) && !(book && column === layout.values[0] && book.admits(cellAt(row, column)));

  return (row) => {
    if (isPlainRemark(row, date)) return REMARKS;
    if (row.cells.length > headings && widthOf(row) > headings) throw raggedRow(row, headings, table);
    if (!filter.passes(row)) return EXCLUDED;
    if (isAverage?.(row)) return REMARKS;
    for (const column of needed) if (isBlank(row, column)) return noValueIn(column);
    const time = readTime(row);
    if (time < from || time >= until) return OUTSIDE;
    const values = layout.values.map((column) => readValue(row, column));
    for (const value of values) if (typeof value === "string") return value;
    const weight = layout.weight && readSize(row, layout.weight);
    const count = layout.count && (readOddSize?.(row) ?? readSize(row, layout.count));
    if (weight === 0 || count === 0) return "with a weight of 0";
    if (shape === "levels" && values.every((value) => value === 0)) return "with 0 at every level";
    if (layout.amount) entries.amounts?.push(readLevel(row, layout.amount));
    if (entries.lines.push(row.line) > DATA_LIMITS.rows) {
      throw new ReadError(`there are more than ${counted(DATA_LIMITS.rows, "row")}. Give counts per level instead.`);
    }
    entries.times.push(time);
    for (let index = 0; index < values.length; index++) entries.values[index].push(values[index] as number);
    if (weight !== undefined) entries.weights?.push(weight);
    if (count !== undefined) entries.counts?.push(count);
    if (layout.pollster) entries.pollsters?.push(textAt(row, layout.pollster));
    if (layout.by) entries.groups?.push(textAt(row, layout.by));
    return undefined;
  };
}

/** Gives a cell's value, or why its row is left out. */
type ValueReader = (row: Row, column: Column) => number | string;

function noValueIn({ name }: Column): string {
  return `with no value in ${quote(name)}`;
}

function nonAnswer(text: string): string {
  return `with the non-answer ${quote(text)}`;
}

function answerReader(table: Table, book: AnswerBook, { settings: { levels = [] } }: ReadContext): ValueReader {
  return (row, column) => {
    const number = book.numberOf(cellAt(row, column));
    if (typeof number === "number") return number;
    if (number !== "unlisted") return number === "summary" ? REMARKS : nonAnswer(textAt(row, column));
    const remedy = "Add it to --levels, or leave it out with --where COLUMN!=VALUE.";
    throw cellError(table, row, column, `is not one of the levels ${listed(levels)}. ${remedy}`, "levels");
  };
}

/** A non-answer amid scores is words, a code with such a label, or a usual code outside a stated range. */
function scoreReader(
  { table, values }: Layout,
  readNumber: (row: Row, column: Column) => number,
  { settings: { range } }: ReadContext,
): ValueReader {
  const profiles = values.map((column) => profileOf(table, column));
  const ends = range && values.length === 1 ? wordedEnds(profiles[0].texts) : undefined;
  const answers = profiles.flatMap(({ labels }) => [...labels.values(), ...(ends ?? [])]);
  const known = new Map<string, boolean>();
  function declines(text: string): boolean {
    if (!known.has(text)) known.set(detached(text), isNonAnswer(text, answers));
    return known.get(text) === true;
  }
  const wordsIn = (cell: Cell, { labels }: Column): string | undefined =>
    labels?.get(cell) ?? (typeof cell === "string" && /[a-z]/i.test(cell) && !looksLikeNumber(cell) ? cell : undefined);
  return (row, column) => {
    const words = wordsIn(cellAt(row, column), column);
    if (words !== undefined && declines(words)) return nonAnswer(words);
    const stated = range && (range[values.indexOf(column)] ?? range[0]);
    const end = words === undefined || !ends ? undefined : stated?.[ends.indexOf(folded(words))];
    const score = end ?? readNumber(row, column);
    return stated && isMissingCode(score, stated) ? `with the code ${score}, which is outside --range` : score;
  };
}

function raggedRow(row: Row, headings: number, table: Table): ReadError {
  return new ReadError(
    `${table.placeOf(row.line)}: the row has ${widthOf(row)} cells (${listed(row.cells.map(String))}) under ` +
      `${counted(headings, "heading")}. Put quotes around a cell that holds the separator.`,
    "separator",
  );
}
