import { parse } from "date-fns/parse";
import { DAY } from "../calendar.js";
import type { DateOrder } from "../choices.js";
import { englishMonth } from "./months.js";

/** Three numbers whose order the spelling does not give, such as 01/02/2024 or 01-02-24. */
export const UNORDERED = /^(\d{1,2})[-/.] ?(\d{1,2})[-/.] ?(\d{4}|\d{1,2})\.?$/;

const ORDERED_FORMATS: Record<DateOrder, string[]> = {
  dmy: ["d M yy", "d M yyyy"],
  mdy: ["M d yy", "M d yyyy"],
  ymd: ["yy M d"],
};

/** date-fns formats, for text whose punctuation has become spaces, each behind the shape that it may be tried on. */
const FORMATS: [shape: RegExp, formats: string[]][] = [
  [/^\d{4} \d\d? \d\d?$/, ["yyyy M d"]],
  [/^\d{8}$/, ["yyyyMMdd"]],
  [/^\d{6}$/, ["yyyyMM"]],
  [/^\d{4}$/, ["yyyy"]],
  [/^\d{4} (m )?\d\d?$/, ["yyyy M", "yyyy 'm' M"]],
  [/^\d\d? \d{4}$/, ["M yyyy"]],
  [/^\d{4} q \d$|^q \d \d{4}$/, ["yyyy 'q' Q", "'q' Q yyyy"]],
  [/^\d{4} w \d\d?( \d)?$/, ["RRRR 'w' I", "RRRR 'w' I i"]],
  [/^\d\d? [a-z]{3,} (\d\d){1,2}$/, ["d MMMM yy", "d MMMM yyyy"]],
  [/^[a-z]{3,} \d\d? (\d\d){1,2}$/, ["MMMM d yy", "MMMM d yyyy"]],
  [/^[a-z]{3,} (\d\d){1,2}$/, ["MMMM yy", "MMMM yyyy"]],
  [/^\d{4} [a-z]{3,}( \d\d?)?$/, ["yyyy MMMM", "yyyy MMMM d"]],
];

/** Two-digit years fall within fifty years of this date: 1950 to 2049. */
const REFERENCE = new Date(2000, 0, 1);
const ISO = /^\d{4}-\d\d-\d\d$/;
const WEEKDAY = /^(mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,? /;
const SPREADSHEET_EPOCH = Date.UTC(1899, 11, 30);

/** The start of a day, month, quarter or year as people spell it, or NaN. */
export function parseDay(text: string, order: DateOrder): number {
  if (ISO.test(text)) return isoDay(text);
  // "Mar 01" is more likely a day without its year than March 2001.
  if (/^\p{L}+\.? \d\d$/u.test(text)) return Number.NaN;
  const words = text
    .normalize("NFKC")
    .toLowerCase()
    .replace(WEEKDAY, "")
    .replace(/(?<=\d)(st|nd|rd|th)\b|\b(of|de)\b/g, "")
    .replace(/(?!\p{sc=Han})\p{L}{3,}/gu, englishMonth)
    .replace(/[-–/.,'\s年月日]+|(?<=\d)(?=[a-z])|(?<=[a-z])(?=\d)/g, " ")
    .trim();
  const formats = UNORDERED.test(text) ? ORDERED_FORMATS[order] : FORMATS.find(([shape]) => shape.test(words))?.[1];
  for (const format of formats ?? []) {
    // date-fns works in local time; only its calendar fields are kept.
    const local = parse(words, format, REFERENCE);
    if (local.getFullYear() >= 1000) return Date.UTC(local.getFullYear(), local.getMonth(), local.getDate());
  }
  return Number.NaN;
}

/** Date.parse alone would turn 30 February into March. */
function isoDay(text: string): number {
  const time = Date.parse(text);
  return new Date(time).toJSON()?.startsWith(text) ? time : Number.NaN;
}

/** A Unix time in seconds or milliseconds, or a spreadsheet's day number; NaN for other text. */
export function parseSerial(text: string): number {
  if (/^\d{12,13}$/.test(text)) return Number(text);
  if (/^\d{9,10}(\.\d+)?$/.test(text)) return Number(text) * 1000;
  if (!/^[1-6]\d{4}([.,]\d+)?$/.test(text)) return Number.NaN;
  return SPREADSHEET_EPOCH + Math.round((Number(text.replace(",", ".")) * DAY) / 1000) * 1000;
}
