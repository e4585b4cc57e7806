import { HOUR } from "../calendar.js";
import type { DateOrder } from "../choices.js";
import type { ReadContext } from "../context.js";
import type { Cell } from "../formats/grid.js";
import { parseDay, parseSerial, UNORDERED } from "./days.js";

/** A written time, taken apart. */
interface Stamp {
  day: string;
  /** Milliseconds since midnight, and ahead of UTC. */
  clock: number;
  offset: number;
}

const MINUTE = HOUR / 60;
const LONGEST_DATE = 64;
const SPELLING_SAMPLE = 10;
const CLOCK =
  /(?:T|,?\s+(?:at )?)(\d\d?):(\d\d)(?::(\d\d)(?:[.,]\d+)?)?\s*(?:([ap])\.?m\.?)?\s*(?:Z|UTC|GMT)?(?:([-+])(\d\d):?(\d\d)?)?( \d{4})?$/i;

function stampOf(cell: Cell): Stamp {
  const text = String(cell);
  const match = text.length > LONGEST_DATE ? null : CLOCK.exec(text);
  if (!match) return { day: text, clock: 0, offset: 0 };
  const [, hour, minute, second = 0, half, sign, offsetHour = 0, offsetMinute = 0, year = ""] = match;
  const hours = half ? (Number(hour) % 12) + (half.toLowerCase() === "p" ? 12 : 0) : Number(hour);
  const clock = hours * HOUR + Number(minute) * MINUTE + Number(second) * 1000;
  return {
    day: text.slice(0, match.index) + year,
    clock: clock <= 24 * HOUR && Number(minute) < 60 && Number(second) <= 60 ? clock : Number.NaN,
    offset: (sign === "-" ? -1 : 1) * (Number(offsetHour) * HOUR + Number(offsetMinute) * MINUTE),
  };
}

/** Whether a cell is a date by its spelling alone. A bare number is one only in a column known to hold dates. */
export function looksLikeDate(cell: Cell): boolean {
  const { day } = stampOf(cell);
  if (day.length > LONGEST_DATE || !/\d/.test(day) || /^[-+]?\d*[.,]?\d*$|,.*,.*,|\d,\d/.test(day)) return false;
  return !Number.isNaN(parseDay(day, "dmy")) || !Number.isNaN(parseDay(day, "mdy"));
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
  if (toUtc && stamps.some(({ offset }) => offset !== 0)) notes.push("Times with an offset were converted to UTC.");
  const areSpelled = stamps.slice(0, SPELLING_SAMPLE).some(({ day }) => looksLikeDate(day));
  const days = new Map<string, number>();

  function startOf(day: string): number | undefined {
    if (UNORDERED.test(day) && settings.dateOrder === undefined) {
      settings.dateOrder = detectOrder(cells());
      if (settings.dateOrder === undefined) return undefined;
      const order = settings.dateOrder === "dmy" ? "day, month, year" : "month, day, year";
      notes.push(`Read dates such as ${day} as ${order} (--date-order).`);
    }
    const start = day.length > LONGEST_DATE ? Number.NaN : parseDay(day, settings.dateOrder ?? "ymd");
    // A copy: a slice of the text would keep the whole piece of the file in memory.
    days.set([...day].join(""), start);
    return start;
  }

  function timeIn(cell: Cell): number | undefined {
    const { day, clock, offset } = stampOf(cell);
    // Amid spelled dates a short number is a slip, not a year or a spreadsheet's day.
    if (areSpelled && /^\d{1,6}$/.test(day)) return Number.NaN;
    const serial = parseSerial(day);
    if (!Number.isNaN(serial)) return serial;
    const start = days.get(day) ?? startOf(day);
    return start === undefined ? undefined : start + clock - (toUtc ? offset : 0);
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
  for (const cell of cells) {
    const match = UNORDERED.exec(stampOf(cell).day);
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
