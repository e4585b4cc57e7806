import { quote } from "../../common/errors.js";
import type { DateOrder } from "../choices.js";
import type { ReadContext } from "../context.js";
import type { Cell } from "../formats/grid.js";
import { detached } from "../wording.js";
import { dayIn } from "./day-phrases.js";
import { parseDay, parseSerial, UNORDERED } from "./days.js";
import { LONGEST_DATE, stampOf, zoneOffsets } from "./stamps.js";

const SPELLING_SAMPLE = 10;
const DECIMAL_PERIOD = /^(\d{4})[.,](\d\d?)$/;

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

  const offsetAt = zoneOffsets();
  const fromZone = (local: number, zone: string): number => local - offsetAt(local - offsetAt(local, zone), zone);
  const respell = decimalPeriods(sample, notes);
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
    const { day, clock, offset } = stampOf(respell ? respell(cell) : cell);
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

/** Periods that were saved as numbers. 2021.1 is October among months such as 2021.09, and a quarter if none passes 4. */
function decimalPeriods(sample: Cell[], notes: string[]): ((cell: Cell) => Cell) | undefined {
  const found = [...new Set(sample.map(String))]
    .map((text) => DECIMAL_PERIOD.exec(text))
    .filter((match) => match !== null);
  const parts = new Set(found.map(([, , part]) => part));
  if (!parts.has("1") || parts.has("10")) return undefined;
  const respelled = (spelling: (part: string) => string, note: string): ((cell: Cell) => Cell) => {
    notes.push(`Read dates such as ${found.find(([, , part]) => part === "1")?.[0]} as ${note}.`);
    return (cell) => String(cell).replace(DECIMAL_PERIOD, (_, year, part) => `${year}-${spelling(part)}`);
  };
  if ([...parts].some((part) => part.startsWith("0"))) return respelled((part) => part.padEnd(2, "0"), "October");
  // January and October have become one number.
  if (parts.has("9") && parts.has("11")) return (cell) => (/^\d{4}[.,]1$/.test(String(cell)) ? "" : cell);
  const areQuarters = [...parts].sort().join("") === "1234" && new Set(found.map(([, year]) => year)).size > 1;
  return areQuarters ? respelled((part) => `Q${part}`, "a first quarter") : undefined;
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
