import { quote } from "../../common/errors.js";
import type { DateOrder } from "../choices.js";
import type { ReadContext } from "../context.js";
import type { Cell } from "../formats/grid.js";
import { detached } from "../wording.js";
import { dayIn } from "./day-phrases.js";
import { parseDay, parseSerial, UNORDERED } from "./days.js";
import { LONGEST_DATE, stampOf, zoneConverter } from "./stamps.js";

const SPELLING_SAMPLE = 10;

function exists(day: string | undefined): boolean {
  return day !== undefined && !(Number.isNaN(parseDay(day, "dmy")) && Number.isNaN(parseDay(day, "mdy")));
}

/** The text of a cell less its time of day, unless it is too long or a bare number. */
function spelledDay(cell: Cell): string | undefined {
  if (typeof cell === "number" || !/\d/.test(cell)) return undefined;
  const { day } = stampOf(cell);
  return day.length > LONGEST_DATE || /^[-+]?\d*[.,]?\d*$|\d,\d|[\t;|]/.test(day) ? undefined : day;
}

/** Whether a cell is one date and nothing else, by its spelling alone. */
export function isPlainDate(cell: Cell): boolean {
  return exists(spelledDay(cell));
}

/** Also a range of days, or a phrase with a date. A bare number is a date only in a column known to hold dates. */
export function looksLikeDate(cell: Cell): boolean {
  const day = spelledDay(cell);
  return day !== undefined && exists(dayIn(day));
}

/** A year, or a number such as 202403 or 20240317. */
export function isCalendarNumber(cell: Cell): boolean {
  return /^(19|20)\d\d(\d\d){0,2}$/.test(String(cell)) && exists(String(cell));
}

/** Reads a column's times: NaN for a cell that is no date, undefined if nothing settles what 01/02/2024 means. */
export function dateReader(
  sample: Cell[],
  cells: () => Iterable<Cell>,
  { settings, notes }: ReadContext,
): (cell: Cell) => number | undefined {
  // Local midnight throughout stands for the day itself, which a shift to UTC would turn into the day before.
  const stamps = sample.map(stampOf);
  const toUtc = stamps.some(({ clock }) => clock !== 0);
  if (toUtc && stamps.some(({ offset }) => offset !== 0)) {
    notes.push("Times with an offset or a zone were converted to UTC.");
  }
  const areSpelled = stamps.slice(0, SPELLING_SAMPLE).some(({ day }) => looksLikeDate(day));
  const days = new Map<string, number>();

  const fromZone = zoneConverter();
  let isNoted = false;

  function startOf(text: string): number | undefined {
    const day = text.length > LONGEST_DATE ? undefined : dayIn(text);
    if (day === undefined) return Number.NaN;
    if (day !== text && !isNoted) notes.push(`Read dates such as ${quote(text)} as ${quote(day)}.`);
    isNoted ||= day !== text;
    if (UNORDERED.test(day) && settings.dateOrder === undefined) {
      settings.dateOrder = detectOrder(cells());
      if (settings.dateOrder === undefined) return undefined;
      const order = settings.dateOrder === "dmy" ? "day, month, year" : "month, day, year";
      notes.push(`Read dates such as ${day} as ${order} (--date-order).`);
    }
    const start = parseDay(day, settings.dateOrder ?? "ymd");
    days.set(detached(text), start);
    return start;
  }

  function firstStartOf(day: string): number | undefined {
    // Amid spelled dates a short number is a slip, not a year or a spreadsheet's day.
    if (areSpelled && /^\d{1,6}$/.test(day)) return Number.NaN;
    const serial = parseSerial(day);
    return Number.isNaN(serial) ? startOf(day) : serial;
  }

  function timeIn(cell: Cell): number | undefined {
    const { day, clock, offset } = stampOf(cell);
    const start = days.get(day) ?? firstStartOf(day);
    if (start === undefined) return undefined;
    if (!toUtc) return start + clock;
    return typeof offset === "string" ? fromZone(start + clock, offset) : start + clock - offset;
  }

  // Neighbouring records often share their time.
  let last: { cell: Cell; time: number | undefined } | undefined;
  return (cell) => {
    if (cell !== last?.cell) last = { cell, time: timeIn(cell) };
    return last.time;
  };
}

function detectOrder(cells: Iterable<Cell>): DateOrder | undefined {
  const [firsts, seconds, years] = [new Set<number>(), new Set<number>(), new Set<number>()];
  let dotted = true;
  const seen = new Set<string>();
  for (const cell of cells) {
    const { day } = stampOf(cell);
    if (day.length > LONGEST_DATE || seen.has(day)) continue;
    seen.add(detached(day));
    const match = UNORDERED.exec(dayIn(day) ?? "");
    if (!match) continue;
    const [first, second, year] = match.slice(1).map(Number);
    if (first > 31) return undefined;
    if (first > 12 !== second > 12) return first > 12 ? "dmy" : "mdy";
    firsts.add(first);
    seconds.add(second);
    years.add(year);
    dotted &&= match[0].includes(".");
  }
  // Monthly data: the same day of every month, rather than the first days of one month in every year.
  if (years.size > 1 && (firsts.size === 1) !== (seconds.size === 1)) return firsts.size === 1 ? "dmy" : "mdy";
  return dotted ? "dmy" : undefined;
}
