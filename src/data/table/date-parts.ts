import { quote } from "../../common/errors.js";
import { monthNumber } from "../cells/months.js";
import { isMissing } from "../cells/numbers.js";
import type { Cell } from "../formats/grid.js";
import { ReadError } from "../read-error.js";
import { apartFrom, isCalled, mentions } from "../words/phrases.js";
import { isRemark } from "./remarks.js";
import { type Column, cellAt, columnNamed, findColumn, namesOf, type Table } from "./table.js";

export interface JoinedDate {
  date: Column;
  /** The file's columns that it is made of, the year first. */
  parts: Column[];
}

/** How many of a column's first filled cells tell whether it holds dates. */
const DATE_SAMPLE = 50;

type Part = "year" | "quarter" | "month" | "week" | "day";

/** The number in a cell such as "Q3", "M03", "3rd" or "III"; else the cell. */
function ordinalIn(cell: Cell): Cell {
  const [, number] = /^(?:[QTM]|K?W)?\s?(\d+)(?:Q|\.0?|st|nd|rd|th)?$/i.exec(String(cell)) ?? [];
  return number ?? (["I", "II", "III", "IV"].indexOf(String(cell)) + 1 || cell);
}

export const isYear = (cell: Cell): boolean => /^(1[7-9]|2[01])\d\d(\.0)?$/.test(String(cell));
const isUpTo = (most: number, cell: Cell): boolean =>
  Number.isInteger(Number(cell)) && Number(cell) >= 1 && Number(cell) <= most;

/** For each part of a date: whether a cell says by itself that it is one, and whether it could be one. */
const PARTS: Record<Part, [spelled: (cell: Cell) => boolean, fits: (cell: Cell) => boolean]> = {
  year: [() => false, isYear],
  quarter: [(cell) => /^([QT]\s?[1-4]|[1-4]Q)$/i.test(String(cell)), (cell) => isUpTo(4, ordinalIn(cell))],
  month: [(cell) => monthNumber(String(cell)) > 0 || /^M\d\d$/.test(String(cell)), (cell) => isUpTo(12, cell)],
  week: [(cell) => /^K?W\s?\d\d?$/i.test(String(cell)), (cell) => isUpTo(53, cell)],
  day: [() => false, (cell) => isUpTo(31, cell)],
};

/** What the option names: a column, or the columns of a date's parts. */
export function givenDate(table: Table, name: string): JoinedDate {
  const names = findColumn(table, name) ? [name] : name.split(",");
  const columns = names.map((each) => columnNamed(table, each.trim(), "date"));
  if (columns.length === 1) return { date: columns[0], parts: columns };
  const found = findParts(table, columns);
  if (found?.parts.length === columns.length) return found;
  if (columns.length <= 3 && mostly(table, columns[0], isYear)) {
    return joinParts(columns.map((column, index) => [(["year", "month", "day"] as const)[index], column]));
  }
  throw new ReadError(`${quote(name)} (--date): name one column, or those of the year, the month and any day.`, "date");
}

export function mostly(table: Table, column: Column, test: (cell: Cell) => boolean): boolean {
  const cells = table.sample
    .filter((row) => !isMissing(cellAt(row, column)))
    .slice(0, DATE_SAMPLE)
    .flatMap((row) => (isRemark(row, column) ? [] : cellAt(row, column)));
  return 2 * cells.filter(test).length > cells.length;
}

/** A year, and what goes with it: a month and perhaps a day, or else a quarter or a week. */
export function findParts(table: Table, columns: Column[]): JoinedDate | undefined {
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
  return rest.length > 0 ? joinParts([...year, ...rest]) : undefined;
}

function joinParts(found: [Part, Column][]): JoinedDate {
  const parts = found.map(([, column]) => column);
  const marks: Partial<Record<Part, string>> = { quarter: "Q", week: "W" };
  const spell = (cell: Cell, part: Part): string => `${marks[part] ?? ""}${ordinalIn(cell)}`;
  const derive: Column["derive"] = (row) => {
    const cells = parts.map((column) => cellAt(row, column));
    return cells.some(isMissing) ? "" : cells.map((cell, index) => spell(cell, found[index][0])).join("-");
  };
  return { date: { ...parts[0], name: namesOf(parts).join(), derive }, parts };
}
