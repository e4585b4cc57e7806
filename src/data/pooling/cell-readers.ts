import { quote } from "../../common/errors.js";
import { dateReader, looksLikeDate } from "../cells/dates.js";
import { dayIn, firstDayIn } from "../cells/day-phrases.js";
import { parseDay, parseSerial, UNORDERED } from "../cells/days.js";
import { annotationOf, bareNumber, looksLikeNumber, numberReader } from "../cells/numbers.js";
import { stampOf } from "../cells/stamps.js";
import type { DateOrder, DecimalMark } from "../choices.js";
import type { ReadContext } from "../context.js";
import type { Cell, Row } from "../formats/grid.js";
import { choicesOf } from "../read-error.js";
import type { Layout } from "../roles/layout.js";
import { type Column, cellAt, cellError, cellsOf, filledCells, type Table } from "../table/table.js";
import { isCalled } from "../words/phrases.js";

// Cells to times and numbers, or to an error that names the place and the remedy.

const EARLIEST = Date.UTC(1700, 0);
const LATEST = Date.UTC(2200, 0);
const DAYS_TO_1904 = 1462;
const ORDERS: [DateOrder, string][] = [
  ["dmy", "Day, month, year"],
  ["mdy", "Month, day, year"],
  ["ymd", "Year, month, day"],
];
const MARKS: [DecimalMark, string][] = [
  ["point", "With a decimal point"],
  ["comma", "With a decimal comma"],
];
const BRACKETED = /^\((.*)\)$/;
const GROUPED = /^[1-9]\d?[.,]\d{3}$/;

export function timeReader(table: Table, column: Column, context: ReadContext): (row: Row) => number {
  const sample = table.sample.map((row) => cellAt(row, column));
  const read = dateReader(sample, () => cellsOf(table, [column]), context);
  return (row) => {
    const cell = cellAt(row, column);
    const time = read(
      column.isFrom1904 && typeof cell === "number" && parseSerial(String(cell)) && cell < 1e5
        ? cell + DAYS_TO_1904
        : cell,
    );
    if (time !== undefined && time >= EARLIEST && time < LATEST) return time;
    const { dateOrder } = context.settings;
    const orders = choicesOf(
      "dateOrder",
      ORDERS.filter(([order]) => order !== dateOrder && parseDay(dayIn(stampOf(cell).day) ?? "", order) >= EARLIEST),
    );
    if (time === undefined) {
      throw cellError(
        table,
        row,
        column,
        "can be read in several ways. Say which (--date-order):",
        "dateOrder",
        orders,
      );
    }
    if (dateOrder && UNORDERED.test(stampOf(cellAt(row, column)).day)) {
      const complaint = `is not a date in the order ${dateOrder} (--date-order).`;
      throw cellError(table, row, column, complaint, "dateOrder", orders);
    }
    if (/^\d{4}[.,]1$/.test(String(cell))) {
      throw cellError(table, row, column, "may be January or October. Write the months like 2024-10.", "date");
    }
    throw cellError(table, row, column, "is not a date from 1700 to 2199. Write it like 2024-03-31.", "date");
  };
}

/** Reads the day on which a poll that is dated by its end began; NaN where it is not given. */
export function startReader({ table, date }: Layout, context: ReadContext): ((row: Row) => number) | undefined {
  const isFieldwork = ({ name }: Column, end: "start" | "end"): boolean =>
    isCalled(name, end, "date", "time", "fieldwork");
  const hasRanges = table.sample.slice(0, 10).some((row) => firstDayIn(String(cellAt(row, date))));
  const start = hasRanges
    ? { ...date, derive: (row: Row) => firstDayIn(String(cellAt(row, date))) ?? "" }
    : isFieldwork(date, "end") && table.columns.find((column) => isFieldwork(column, "start"));
  const sample = start ? table.sample.map((row) => cellAt(row, start)) : [];
  if (!start || !sample.some(looksLikeDate)) return undefined;
  let read: ReturnType<typeof dateReader> | undefined;
  return (row) => {
    // By now the end has settled the order of day and month. The start changes no setting.
    read ??= dateReader(sample, () => cellsOf(table, [start]), {
      ...context,
      settings: { ...context.settings },
      notes: [],
    });
    return read(cellAt(row, start)) ?? Number.NaN;
  };
}

/**
 * Reads the sample sizes that would be misread as plain numbers; undefined for any other. No poll asks 1.578 people,
 * whatever the mark means in other columns, and brackets make no size negative.
 */
export function sizeReader(table: Table, column: Column, { notes }: ReadContext): (row: Row) => number | undefined {
  const digitsOf = (cell: Cell): string =>
    typeof cell === "string" ? String(bareNumber(cell.replace(BRACKETED, "$1"))) : "";
  const cells = filledCells(table, column).map(digitsOf);
  const hasFractions = cells.some((cell) => !GROUPED.test(cell) && /\d[.,]\d/.test(cell));
  const example = hasFractions ? undefined : cells.find((cell) => GROUPED.test(cell));
  if (!example && !filledCells(table, column).some((cell) => BRACKETED.test(String(cell)))) return () => undefined;
  if (example) notes.push(`Read sample sizes such as ${example} as thousands.`);
  return (row) => {
    const digits = digitsOf(cellAt(row, column));
    return (/^\d{1,15}$/.test(digits) && BRACKETED.test(String(cellAt(row, column)))) ||
      (example && GROUPED.test(digits))
      ? Number(digits.replace(/[.,]/, ""))
      : undefined;
  };
}

export function finiteReader(
  table: Table,
  columns: Column[],
  context: ReadContext,
): (row: Row, column: Column) => number {
  const read = numberReader(() => cellsOf(table, columns), context);
  const annotated = new Set<Column>();
  return (row, column) => {
    const cell = cellAt(row, column);
    let value = read(cell);
    const number = Number.isNaN(value) ? annotationOf(cell)?.number : undefined;
    if (number) {
      value = read(number);
      if (!annotated.has(column)) context.notes.push(`Read cells such as ${quote(cell)} as their number, ${value}.`);
      annotated.add(column);
    }
    if (value === undefined) {
      const complaint = "may be a decimal or thousands. Say which (--decimal):";
      throw cellError(table, row, column, complaint, "decimal", choicesOf("decimal", MARKS));
    }
    if (Math.abs(value) <= Number.MAX_SAFE_INTEGER) return value;
    if (Number.isNaN(value) && looksLikeNumber(number ?? cell)) {
      const complaint = `is not a number with a decimal ${context.settings.decimal} (--decimal).`;
      throw cellError(table, row, column, complaint, "decimal");
    }
    const fault = Number.isNaN(value) ? "is not a number" : "is too large";
    throw cellError(table, row, column, `${fault}. Correct it, or leave the cell empty to skip the row.`);
  };
}
