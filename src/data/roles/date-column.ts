import { quote } from "../../common/errors.js";
import { isCalendarNumber, isPlainDate, looksLikeDate } from "../cells/dates.js";
import { isRangeOfDays } from "../cells/day-phrases.js";
import { parseSerial } from "../cells/days.js";
import { monthNumber } from "../cells/months.js";
import { isMissing } from "../cells/numbers.js";
import type { Cell } from "../formats/grid.js";
import { ReadError } from "../read-error.js";
import { isRemark } from "../table/remarks.js";
import { type Column, cellAt, columnNamed, filledCells, findColumn, namesOf, type Table } from "../table/table.js";
import { folded, listed } from "../wording.js";
import { apartFrom, isCalled, isDateName, mentions, type Topic } from "../words/phrases.js";
import { contenders, pointsFor, type Weighed } from "./weigh.js";

export interface Dating {
  date: Column;
  /** The file's columns that it is made of, the year first. */
  parts: Column[];
}

/** How many of a column's first filled cells tell whether it holds dates. */
const DATE_SAMPLE = 50;

const HOLDS_DATES = 5;
/** The end of a poll's fieldwork beats the day it came out, but not a column that is just called "date". */
const FIELDWORK = 12;

type Part = "year" | "quarter" | "month" | "week" | "day";

/** The number in a cell such as "Q3", "M03", "3rd" or "III"; else the cell. */
function ordinalIn(cell: Cell): Cell {
  const [, number] = /^(?:[QTM]|K?W)?\s?(\d+)(?:Q|\.0?|st|nd|rd|th)?$/i.exec(String(cell)) ?? [];
  return number ?? (["I", "II", "III", "IV"].indexOf(String(cell)) + 1 || cell);
}

const isUpTo = (most: number, cell: Cell): boolean =>
  Number.isInteger(Number(cell)) && Number(cell) >= 1 && Number(cell) <= most;

/** For each part of a date: whether a cell says by itself that it is one, and whether it could be one. */
const PARTS: Record<Part, [spelled: (cell: Cell) => boolean, fits: (cell: Cell) => boolean]> = {
  year: [() => false, (cell) => /^(1[7-9]|2[01])\d\d(\.0)?$/.test(String(cell))],
  quarter: [(cell) => /^([QT]\s?[1-4]|[1-4]Q)$/i.test(String(cell)), (cell) => isUpTo(4, ordinalIn(cell))],
  month: [(cell) => monthNumber(String(cell)) > 0 || /^M\d\d$/.test(String(cell)), (cell) => isUpTo(12, cell)],
  week: [(cell) => /^K?W\s?\d\d?$/i.test(String(cell)), (cell) => isUpTo(53, cell)],
  day: [() => false, (cell) => isUpTo(31, cell)],
};

/** Looks among the `open` columns. If only a `taken` one has dates, gives that, so that the clash is reported. */
export function findDate(table: Table, open: Column[], taken: Column[], notes: string[]): Dating {
  const likely = likelyDatings(table, open);
  const found = likely.length > 0 ? likely : likelyDatings(table, taken);
  if (found.length === 1) {
    const [{ date, points }] = found;
    if (points === FIELDWORK)
      notes.push(`Dated each row by the end of its fieldwork, in ${quote(date.name)} (--date).`);
    return found[0];
  }
  const dates = found.map(({ date }) => date);
  const problem =
    found.length > 0
      ? `several columns may hold the date: ${listed(namesOf(dates))}`
      : `none of the columns ${listed(namesOf(table.columns))} holds dates such as 2024-03-31`;
  const choices = dates.map(({ name }) => ({ description: `Dated by ${quote(name)}`, options: { date: name } }));
  throw new ReadError(`${problem}. Name the date column (--date).`, "date", choices);
}

function likelyDatings(table: Table, columns: Column[]): (Dating & Weighed)[] {
  const parts = findParts(table, columns);
  const singles = columns
    .filter((column) => !parts?.some(([, part]) => part === column))
    .map((date) => ({ date, parts: [date], points: pointsAsDate(table, date) }));
  const all = [...singles, ...(parts ? [{ ...joinParts(parts), points: HOLDS_DATES }] : [])];
  const dated = all.filter(({ date, points }) => points >= HOLDS_DATES && new Set(filledCells(table, date)).size > 1);
  // The day of a reply, of an account or of the download yields to that of the row itself.
  const isAside = ({ date }: Dating): boolean => mentions(date.name, "otherDate");
  const isOwn = (each: Dating): boolean =>
    !isAside(each) && isKnownName(each.date.name) && 2 * filledCells(table, each.date).length > table.sample.length;
  const own = dated.some(isOwn) ? all.filter((each) => !isAside(each)) : all;
  const isCalledAs = ({ date }: Dating, topic: Topic): boolean =>
    isCalled(date.name, topic, "date", "time", "fieldwork");
  const endsFieldwork = (each: Dating): boolean =>
    (isCalledAs(each, "end") &&
      dated.some((other) => isCalledAs(other, "start") || isCalledAs(other, "publication"))) ||
    mostly(table, each.date, (cell) => isRangeOfDays(String(cell)));
  return contenders(
    own.map((each) =>
      dated.length > 1 && dated.includes(each) && endsFieldwork(each)
        ? { ...each, points: Math.max(each.points, FIELDWORK) }
        : each,
    ),
  );
}

/** What --date names: a column, or the columns of a date's parts. */
export function givenDate(table: Table, name: string): Dating {
  const names = findColumn(table, name) ? [name] : name.split(",");
  const columns = names.map((each) => columnNamed(table, each.trim(), "date"));
  if (columns.length === 1) return { date: columns[0], parts: columns };
  const found = findParts(table, columns);
  if (found?.length === columns.length) return joinParts(found);
  if (columns.length <= 3 && mostly(table, columns[0], PARTS.year[1])) {
    return joinParts(columns.map((column, index) => [(["year", "month", "day"] as const)[index], column]));
  }
  throw new ReadError(`${quote(name)} (--date): name one column, or those of the year, the month and any day.`, "date");
}

function mostly(table: Table, column: Column, test: (cell: Cell) => boolean): boolean {
  const cells = table.sample
    .filter((row) => !isMissing(cellAt(row, column)))
    .slice(0, DATE_SAMPLE)
    .flatMap((row) => (isRemark(row, column) ? [] : cellAt(row, column)));
  return 2 * cells.filter(test).length > cells.length;
}

function pointsAsDate(table: Table, column: Column): number {
  const cells = filledCells(table, column);
  const [isExact, isNamed] = [folded(column.name) === "date", isDateName(column.name)];
  if (mostly(table, column, looksLikeDate)) {
    return pointsFor(
      [true, mostly(table, column, isPlainDate) ? 7 : 5],
      [true, pointsOfName(column.name)],
      [isExact, 6],
      [2 * cells.length < table.sample.length, -2],
      // Such as the time of the export, or the day of the election.
      [cells.length > 2 && new Set(cells).size === 1, -4],
    );
  }
  const isSerial = mostly(table, column, (cell) => isCalendarNumber(cell) || parseSerial(String(cell)) > 0);
  const leads = column.index === 0 && isSorted(cells.map(Number)) && mostly(table, column, isCalendarNumber);
  return pointsFor(
    // Even if its cells are no dates: reading it will then say what is wrong with them.
    [isNamed, isExact && cells.length > 0 ? 7 : 1],
    [leads || (isSerial && mentions(column.name, "time", "date")), 2],
    [isSerial && isNamed && !mostly(table, column, PARTS.year[1]), 4],
  );
}

function pointsOfName(name: string): number {
  if (mentions(name, "otherDate")) return Number(isDateName(name));
  if (mentions(name, "ownDate")) return 4;
  return isDateName(name) || isKnownName(name) ? 2 : 0;
}

/** It says that the row is from that day, and names no other event. */
function isKnownName(name: string): boolean {
  return mentions(name, "ownDate") || apartFrom(name, "date", "time", "fieldwork", "publication", "end") === "";
}

function isSorted(values: number[]): boolean {
  return [1, -1].some((sign) => !values.some((value, row) => sign * (value - values[row - 1]) < 0));
}

/** A year, and what goes with it: a month and perhaps a day, or else a quarter or a week. */
function findParts(table: Table, columns: Column[]): [Part, Column][] | undefined {
  const find = (part: Part, isNamed: (name: string) => boolean): [Part, Column][] => {
    const [spelled, fits] = PARTS[part];
    const found = columns.filter((column) => {
      const isCalledSo = mentions(column.name, part) && isNamed(column.name);
      return mostly(table, column, (cell) => spelled(cell) || (isCalledSo && fits(cell)));
    });
    const column = found.find(({ name }) => isCalled(name, part)) ?? (found.length === 1 ? found[0] : undefined);
    return column ? [[part, column]] : [];
  };
  const year = find("year", () => true);
  if (year.length === 0) return undefined;
  // "survey_month" goes with "survey_year", but "q4" and "rating_this_month" are questions.
  const stem = apartFrom(year[0][1].name, "year");
  const alike = (part: Part): [Part, Column][] =>
    find(part, (name) => ["", stem].includes(apartFrom(name, part, "sizeQualifier")));
  const month = alike("month");
  const rest = month.length > 0 ? [...month, ...alike("day")] : [...alike("quarter"), ...alike("week")].slice(0, 1);
  return rest.length > 0 ? [...year, ...rest] : undefined;
}

function joinParts(found: [Part, Column][]): Dating {
  const parts = found.map(([, column]) => column);
  const marks: Partial<Record<Part, string>> = { quarter: "Q", week: "W" };
  const spell = (cell: Cell, part: Part): string => `${marks[part] ?? ""}${ordinalIn(cell)}`;
  const derive: Column["derive"] = (row) => {
    const cells = parts.map((column) => cellAt(row, column));
    return cells.some(isMissing) ? "" : cells.map((cell, index) => spell(cell, found[index][0])).join("-");
  };
  return { date: { ...parts[0], name: namesOf(parts).join(), derive }, parts };
}
