import { anyOf } from "../words/phrases.js";
import { RANGE_WORDS } from "../words/vocabulary.js";
import { isSpelledAsDay } from "./days.js";
import { monthNumber } from "./months.js";

const RANGE_MARK = new RegExp(`\\s*(?:[-–—−~&]|(?<=-\\d\\d)/|\\s${anyOf(RANGE_WORDS)}\\s)\\s*`, "gi");
const JOINING_WORD = new RegExp(`^(${anyOf(RANGE_WORDS)}|of|del?|st|nd|rd|th|er|q|t|w)$`, "i");
const YEAR = /\b\d{4}\b/;

/**
 * The one day that a text stands for: the text itself, the last day of a range such as "14–17 Jan 2023", or either
 * within a phrase such as "Reviewed on 3 May 2023". Undefined if there is none, or several.
 */
export function dayIn(text: string): string | undefined {
  const whole = dayOrLastDay(text);
  if (whole !== undefined) return whole;
  const days = datelikeRuns(text).flatMap((run) => {
    // A word at the edge may only look like a month, as the Spanish "mar." (Tuesday) does.
    const trimmed = [run, run.replace(/^\p{L}+\.?,? /u, ""), run.replace(/,? \p{L}+$/u, "")];
    // A lone number in a phrase is seldom a date.
    return trimmed.map(dayOrLastDay).find((day) => day !== undefined && /\D/.test(day)) ?? [];
  });
  return days.length === 1 ? days[0] : undefined;
}

/** The first day of a range, if it is written in full. */
export function firstDayIn(text: string): string | undefined {
  const marks = isRangeOfDays(text) ? [...text.matchAll(RANGE_MARK)].sort((a, b) => b[0].length - a[0].length) : [];
  const start = text.slice(0, marks[0]?.index ?? 0);
  return /\d+\D+\w+\D+\d+/.test(start) && isSpelledAsDay(start) ? start : undefined;
}

export function isRangeOfDays(text: string): boolean {
  return !isSpelledAsDay(text) && dayOrLastDay(text) !== undefined;
}

function monthsIn(text: string): string[] {
  return (text.match(/\p{L}{3,}/gu) ?? []).filter((word) => monthNumber(word) > 0);
}

function isDatelike(text: string): boolean {
  return (text.match(/\p{L}+(\/m)?/gu) ?? []).every((word) => JOINING_WORD.test(word) || monthNumber(word) > 0);
}

/** The stretches of a text that hold only numbers, months and the words that join them. */
function datelikeRuns(text: string): string[] {
  const marked = text.replace(/\[\w+\]/g, "").replace(/[^\s():[\]]+/g, (token) => (isDatelike(token) ? token : ":"));
  return marked
    .split(/[():[\]]/)
    .map((run) => run.replace(/^[^\p{L}\d]+|[^\p{L}\d]+$/gu, ""))
    .filter((run) => /\d/.test(run));
}

function dayOrLastDay(text: string): string | undefined {
  if (isSpelledAsDay(text)) return text;
  if (!isDatelike(text)) return undefined;
  // The mark of a range has spaces round it, if any of the dashes has.
  const marks = [...text.matchAll(RANGE_MARK)].sort((a, b) => b[0].length - a[0].length);
  for (const { index, 0: mark } of marks) {
    const [start, end] = [text.slice(0, index), text.slice(index + mark.length)];
    const last = start && completed(end, start);
    if (last && /\D/.test(last) && isSpelledAsDay(last)) return last;
  }
  return undefined;
}

/** The end of a range, with the month and the year that only its start may name. */
function completed(end: string, start: string): string | undefined {
  const [[startMonth], [endMonth]] = [monthsIn(start), monthsIn(end)];
  if (!startMonth && !endMonth) {
    const [, month] = /^(\d\d?)\/\d\d?$/.exec(start) ?? [];
    if (month && /^\d\d?\/\d+$/.test(end)) return `${month}/${end}`;
    return /^\d+\D+\d+\D+\d+\.?$/.test(end) || isSpelledAsDay(start) ? end : undefined;
  }
  const withMonth = endMonth ? end : `${startMonth} ${end}`;
  const [year] = YEAR.exec(start) ?? [];
  if (YEAR.test(end) || !year) return withMonth;
  const turnsYear = endMonth && startMonth && monthNumber(endMonth) < monthNumber(startMonth);
  return `${withMonth} ${Number(year) + (turnsYear ? 1 : 0)}`;
}
