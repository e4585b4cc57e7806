import { DAY } from "../calendar.js";
import type { DateOrder } from "../choices.js";
import { unaccented } from "../words/phrases.js";
import { monthNumber } from "./months.js";

/** Three numbers whose order the spelling does not give, such as 01/02/2024, 01-02-24 or "01 02, 2024". */
export const UNORDERED = /^(\d\d?)(?:[-/.] ?| (?=\d+,? \d{4}$))(\d\d?)(?:[-/.] ?|,? (?=\d{4}$))(\d{4}|\d\d?)\.?$/;

type Fields = Partial<Record<"year" | "half" | "quarter" | "month" | "week" | "day", string>>;

const PARTS: Record<string, string> = {
  YYYY: "(?<year>\\d{4})",
  YY: "(?<year>\\d{4}|\\d\\d)",
  H: "(?<half>\\d)",
  Q: "(?<quarter>\\d)",
  MONTH: "(?<month>[a-z]{3,})",
  MM: "(?<month>\\d\\d)",
  M: "(?<month>\\d\\d?)",
  W: "(?<week>\\d\\d?)",
  DD: "(?<day>\\d\\d)",
  D: "(?<day>\\d\\d?)",
};

/** For lower-case text whose punctuation has become spaces. */
const SPELLINGS = [
  ...["YYYY M D", "YYYYMMDD", "YYYYMM", "YYYY", "YYYY (m{1,2} )?M", "M YYYY", "YYYY w W( D)?", "w W YYYY"],
  ...["YYYY q Q", "q Q YY", "Q q YY", "YYYY Q q", "YYYY [hs] H", "[hs] H YYYY"],
  ...["D MONTH YY", "MONTH D YY", "MONTH YY", "YYYY MONTH( D)?"],
].map((spelling) => new RegExp(`^${spelling.replace(/YYYY|YY|MONTH|MM|DD|[HQMWD]/g, (part) => PARTS[part])}$`));

/** "Mar 01" and "Mar 14-17" are more likely days without their year than dates in 2001 and 2017. */
const YEARLESS = /^\p{L}{3,}\.? (\d\d? ?[-–] ?)?\d\d$|^\d\d?\/\d\d? ?- ?\d\d?$/u;
const WEEKDAY = /^(mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,? /;
/** R puts an X before a heading that starts with a digit, and the World Bank repeats the year. */
const EXPORT_MARKS = /^x(?=\d{4}\.)| \[yr\d{4}\]$/;
/** Two-digit years run from 1950 to 2049. */
const CENTURY_TURN = 50;
const SPREADSHEET_EPOCH = Date.UTC(1899, 11, 30);

function fieldsOf(text: string, order: DateOrder): Fields | undefined {
  if (YEARLESS.test(text)) return undefined;
  const [, first, second, third] = UNORDERED.exec(text) ?? [];
  if (first) {
    if (order === "ymd") return { year: first, month: second, day: third };
    return order === "dmy" ? { day: first, month: second, year: third } : { month: first, day: second, year: third };
  }
  const words = unaccented(text)
    .toLowerCase()
    .replace(WEEKDAY, "")
    .replace(EXPORT_MARKS, "")
    // "2 out of 10" is no day in the Portuguese October.
    .replace(/(?<=\d)(st|nd|rd|th|er|ste|e|o|°)(?![a-z\d])|\b(of(?! \d{1,3}$)|del?)\b/gu, "")
    .replace(/[-–/.,'’\s年月日]+|:(?=q)|(?<=\d)(?=[a-z])|(?<=[a-z])(?=\d)/g, " ")
    .replace(/\b(quarter|quartal|qtr|trimestre|kwartaal|t)\b/, "q")
    .replace(/\b(week|kw)\b/, "w")
    .trim();
  const fields = SPELLINGS.find((spelling) => spelling.test(words))?.exec(words)?.groups;
  return fields?.month && Number.isNaN(numberOfMonth(fields.month)) ? undefined : fields;
}

function numberOfMonth(month: string): number {
  return /\d/.test(month) ? Number(month) : monthNumber(month);
}

/** Whether a text is spelled as one day, month, quarter or year, even one that does not exist. */
export function isSpelledAsDay(text: string): boolean {
  return fieldsOf(text, "dmy") !== undefined;
}

/** The start of a day, week, month, quarter or year as people spell it, or NaN. */
export function parseDay(text: string, order: DateOrder): number {
  const fields = fieldsOf(text, order);
  if (!fields?.year) return Number.NaN;
  const written = Number(fields.year);
  const year = fields.year.length > 2 ? written : written + (written < CENTURY_TURN ? 2000 : 1900);
  const day = Number(fields.day ?? 1);
  if (year < 1000) return Number.NaN;
  if (fields.week) return weekDay(year, Number(fields.week), day);
  const month = fields.month
    ? numberOfMonth(fields.month) - 1
    : 3 * (Number(fields.quarter ?? 1) - 1) + 6 * (Number(fields.half ?? 1) - 1);
  const date = new Date(Date.UTC(year, month, day));
  // Date.UTC alone would turn 30 February into March.
  return date.getUTCMonth() === month && date.getUTCDate() === day ? date.getTime() : Number.NaN;
}

/** ISO weeks start on Monday, and belong to the year that holds their Thursday. The first holds 4 January. */
function weekDay(year: number, week: number, day: number): number {
  const fourth = new Date(Date.UTC(year, 0, 4));
  const monday = fourth.getTime() + (7 * (week - 1) - ((fourth.getUTCDay() + 6) % 7)) * DAY;
  const exists = new Date(monday + 3 * DAY).getUTCFullYear() === year && day >= 1 && day <= 7;
  return exists ? monday + (day - 1) * DAY : Number.NaN;
}

/** A Unix time in seconds or milliseconds, or a spreadsheet's day number; NaN for other text. */
export function parseSerial(text: string): number {
  if (/^\d{12,13}$/.test(text)) return Number(text);
  if (/^\d{9,10}(\.\d+)?$/.test(text)) return Number(text) * 1000;
  if (!/^[1-6]\d{4}([.,]\d+)?$/.test(text)) return Number.NaN;
  return SPREADSHEET_EPOCH + Math.round((Number(text.replace(",", ".")) * DAY) / 1000) * 1000;
}
