import { quote } from "../../common/errors.js";
import { isCalendarNumber, isPlainDate, looksLikeDate } from "../cells/dates.js";
import { isRangeOfDays } from "../cells/day-phrases.js";
import { parseSerial } from "../cells/days.js";
import type { Cell } from "../formats/grid.js";
import { choicesOf, ReadError } from "../read-error.js";
import { findParts, isYear, type JoinedDate, mostly } from "../table/date-parts.js";
import { type Column, filledCells, namesOf, type Table } from "../table/table.js";
import { listed } from "../wording.js";
import { DATE, type Dating, endsFieldwork } from "./features/dates.js";
import { contenders, LIKELY, weigh } from "./weigh.js";

/** The first that fits most cells is the column's kind. */
const KINDS: [Dating["kind"], (cell: Cell) => boolean][] = [
  ["days", isPlainDate],
  ["ranges", (cell) => looksLikeDate(cell) && isRangeOfDays(String(cell))],
  ["phrases", looksLikeDate],
  ["years", isYear],
  ["numbers", isCalendarNumber],
  ["serials", (cell) => parseSerial(String(cell)) > 0],
];

/** Looks among the `open` columns. If only a `taken` one has dates, gives that, so that the clash is reported. */
export function findDate(table: Table, open: Column[], taken: Column[], notes: string[]): JoinedDate {
  for (const columns of [open, taken]) {
    const all = datingsIn(table, columns);
    const weighed = all.map((dating) => ({ dating, ...weigh("date", DATE, [dating], all) }));
    const found = contenders(weighed.filter(({ points }) => points >= LIKELY)).map(({ dating }) => dating);
    const names = found.map(({ date }) => date.name);
    if (found.length > 1) {
      const choices = choicesOf(
        "date",
        names.map((name) => [name, `Dated by ${quote(name)}`]),
      );
      throw new ReadError(`several columns may hold the date: ${listed(names)}. Say which (--date):`, "date", choices);
    }
    if (found.length === 0) continue;
    if (endsFieldwork(found[0], all))
      notes.push(`Dated each row by the end of its fieldwork, in ${listed(names)} (--date).`);
    return found[0];
  }
  const problem = `none of the columns ${listed(namesOf(table.columns))} holds dates such as 2024-03-31.`;
  if (table.columns.length > 1) throw new ReadError(`${problem} Name the date column (--date).`, "date");
  throw new ReadError(
    `${problem} Each line was read as one cell: name what parts the cells (--separator).`,
    "separator",
  );
}

function datingsIn(table: Table, columns: Column[]): Dating[] {
  const joined = findParts(table, columns);
  const singles = columns.filter((column) => !joined?.parts.includes(column)).map((date) => ({ date, parts: [date] }));
  return [...singles, ...(joined ? [joined] : [])].map(({ date, parts }) => {
    const cells = filledCells(table, date);
    const isSorted = (sign: number): boolean =>
      !cells.some((cell, row) => sign * (Number(cell) - Number(cells[row - 1])) < 0);
    const kind = parts.length > 1 ? "parts" : KINDS.find(([, test]) => mostly(table, date, test))?.[0];
    const [isFixed, leads] = [
      cells.length > 2 && new Set(cells).size === 1,
      date.index === 0 && [1, -1].some(isSorted),
    ];
    return { date, parts, heading: date.name, kind, isFixed, leads, filled: cells.length / table.sample.length };
  });
}
