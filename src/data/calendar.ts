import type { Period, Series } from "./series.js";

// A time is a count of milliseconds since 1970 in UTC, so nothing here depends on the machine's time zone.
export const HOUR = 3_600_000;
export const DAY = 24 * HOUR;
const MONTH = (365.25 / 12) * DAY;
const FIRST_MONDAY = 4 * DAY;

/** The length of each period; the average one where it varies. */
export const PERIOD_LENGTH: Record<Period, number> = {
  hour: HOUR,
  day: DAY,
  week: 7 * DAY,
  fortnight: 14 * DAY,
  month: MONTH,
  quarter: 3 * MONTH,
  "half-year": 6 * MONTH,
  year: 12 * MONTH,
};

const MONTHS_IN: Partial<Record<Period, number>> = { month: 1, quarter: 3, "half-year": 6, year: 12 };

/** The time of a date as a series writes it: 2024-03-01, or 2024-03-01T13:00Z. */
export function timeOf(date: string): number {
  return Date.parse(date);
}

export function formatDate(time: number, period: Period): string {
  const iso = new Date(time).toISOString();
  return period === "hour" ? `${iso.slice(0, 16)}Z` : iso.slice(0, 10);
}

export function hourOf(date: string): number {
  return new Date(date).getUTCHours();
}

/** The number of the calendar period that holds a time. Weeks start on Monday. */
export function periodIndex(time: number, period: Period): number {
  const months = MONTHS_IN[period];
  if (months === undefined) return Math.floor((time - FIRST_MONDAY) / PERIOD_LENGTH[period]);
  const date = new Date(time);
  return Math.floor(((date.getUTCFullYear() - 1970) * 12 + date.getUTCMonth()) / months);
}

export function periodStart(index: number, period: Period): number {
  const months = MONTHS_IN[period];
  return months === undefined ? FIRST_MONDAY + index * PERIOD_LENGTH[period] : Date.UTC(1970, index * months);
}

const RECENT_DATES = 9;
const LAST_DAY = 31;

/** The dates of the next periods. They keep to the usual weekday or day of the month, even if the last wave did not. */
export function futureDates(series: Series, horizon: number): string[] {
  const { period } = series;
  const recent = series.observations.slice(-RECENT_DATES).map(({ date }) => timeOf(date));
  const months = MONTHS_IN[period];
  const timeAfter =
    months === undefined ? evenSchedule(recent, PERIOD_LENGTH[period]) : monthlySchedule(recent, months);
  return Array.from({ length: horizon }, (_, index) => formatDate(timeAfter(index + 1), period));
}

function evenSchedule(recent: number[], length: number): (steps: number) => number {
  const last = recent[recent.length - 1];
  const onSchedule = recent.map((time) => time + Math.round((last - time) / length) * length);
  const start = majority(onSchedule) ?? last;
  return (steps) => start + steps * length;
}

function monthlySchedule(recent: number[], months: number): (steps: number) => number {
  const last = recent[recent.length - 1];
  const days = recent.map((time) => new Date(time).getUTCDate());
  const endsMonth = majority(recent.map((time) => new Date(time + DAY).getUTCDate())) === 1;
  const day = endsMonth ? LAST_DAY : (majority(days) ?? days[days.length - 1]);
  const inMonth = (month: number): number => Math.min(Date.UTC(1970, month, day), Date.UTC(1970, month + 1, 0));
  const lastMonth = periodIndex(last, "month");
  const start = lastMonth + Math.round((last - inMonth(lastMonth)) / MONTH);
  return (steps) => inMonth(start + steps * months);
}

function majority(values: number[]): number | undefined {
  return values.find((value) => 2 * values.filter((other) => other === value).length > values.length);
}
