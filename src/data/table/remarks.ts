import { looksLikeDate } from "../cells/dates.js";
import { isMissing, looksLikeNumber } from "../cells/numbers.js";
import type { Row } from "../formats/grid.js";
import { detached } from "../wording.js";
import { anyOf, isCalled, mentions } from "../words/phrases.js";
import { COLUMN_WORDS } from "../words/vocabulary.js";
import { type Column, cellAt, type Table, textAt } from "./table.js";

const SUMMARY_FIRST = new RegExp(`^${anyOf(COLUMN_WORDS.summary)}\\b`, "i");

/** A comment, or a line such as "Average since May 2020", whose date means nothing. Quick enough for every row. */
export function isPlainRemark(row: Row, date: Column): boolean {
  const label = cellAt(row, date);
  return (
    String(row.cells[0]).startsWith("# ") || (typeof label === "string" && label >= "A" && SUMMARY_FIRST.test(label))
  );
}

/** Also a repeated header, any line of totals, or a footnote with no numbers beside it. */
export function isRemark(row: Row, date: Column): boolean {
  if (isPlainRemark(row, date)) return true;
  const label = String(cellAt(row, date));
  if (!/^[\p{L}#]|\p{L}{3}/u.test(label) || isMissing(label) || looksLikeDate(label)) return false;
  if (label.startsWith("#") || row.cells.includes(date.heading || date.name) || mentions(label, "summary")) return true;
  return /^\D{12}|^\D.*:/.test(label) && !row.cells.some(looksLikeNumber);
}

/** Statistical offices list each year's mean among its quarters or months. One bare year amid dates is a slip. */
export function yearsAmidPeriods({ sample }: Table, date: Column): ((row: Row) => boolean) | undefined {
  const isYear = (row: Row): boolean => /^(19|20)\d\d$/.test(String(cellAt(row, date)));
  const years = sample.filter(isYear).length;
  return years > 1 && years < sample.filter((row) => looksLikeDate(cellAt(row, date))).length ? isYear : undefined;
}

/** An aggregator lists its own average among the polls, with dates like theirs. A table of averages keeps them. */
export function averagesAmongPolls({ columns, sample }: Table): (row: Row) => boolean {
  const source = columns.find(({ name }) => isCalled(name, "source") || mentions(name, "pollster"));
  if (!source) return () => false;
  const known = new Map<string, boolean>();
  const isAverage = (row: Row): boolean => {
    const name = textAt(row, source);
    if (!known.has(name)) known.set(detached(name), mentions(name, "average"));
    return known.get(name) === true;
  };
  return 2 * sample.filter(isAverage).length < sample.length ? isAverage : () => false;
}
