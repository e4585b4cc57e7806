import { DAY, formatDate, HOUR, PERIOD_LENGTH, periodIndex, periodStart, timeOf } from "../calendar.js";
import type { ReadContext } from "../context.js";
import { DATA_LIMITS } from "../limits.js";
import { ReadError } from "../read-error.js";
import { PERIODS, type Period } from "../series.js";
import { counted } from "../wording.js";
import type { Entries } from "./entries.js";
import type { Labels } from "./labels.js";

/** One period that has data. */
export interface Slot {
  date: string;
  step: number;
}

export interface Schedule {
  period: Period;
  slots: Slot[];
  /** The index of the slot that holds a time of the file. */
  slotOf(time: number): number;
  /** The period of any time, even one without data. */
  slotAt(time: number): Slot;
}

/**
 * Defaults are inferred from this many earliest dates and never from later ones. Cutting a file short then leaves its
 * earlier periods as they were, which is what lets a backtest stand for the forecasts one would have made.
 */
export const OPENING_DATES = 12;

/** How far, in periods, a wave may stray from a regular rhythm. */
const WAVE_SLACK = 0.3;
/** The part of a wave's lateness by which later waves are expected to be late too. */
const DRIFT_GAIN = 0.3;

export function makeSchedule(
  entries: Entries,
  arePolls: boolean,
  { settings, notes, warnings }: ReadContext,
): Schedule {
  const period = settings.period ?? inferPeriod(entries, arePolls, warnings);
  settings.period = period;
  const unit = period === "hour" ? HOUR : DAY;
  const dates = distinctTimes(entries.times, unit);
  const opening = dates.slice(0, OPENING_DATES);
  const areWaves = PERIOD_LENGTH[period] > DAY && isRegular(opening, PERIOD_LENGTH[period]);
  const indices = areWaves ? waveIndices(dates, PERIOD_LENGTH[period]) : dates.map((date) => periodIndex(date, period));
  const keepsDates = new Set(indices.slice(0, OPENING_DATES)).size === opening.length;

  const slots: Slot[] = [];
  const slotByDate = new Map<number, number>();
  for (const [position, index] of indices.entries()) {
    const slot = {
      date: formatDate(keepsDates || areWaves ? dates[position] : periodStart(index, period), period),
      step: index - indices[0],
    };
    if (slots.at(-1)?.step === slot.step) slots.pop();
    slotByDate.set(dates[position], slots.push(slot) - 1);
  }
  checkSpan(slots, period);
  if (!keepsDates && !areWaves) notePartialEnd(dates, period, notes);
  const slotOf = (time: number): number => slotByDate.get(Math.floor(time / unit) * unit) as number;
  function slotAt(time: number): Slot {
    if (slots[slotOf(time)]) return slots[slotOf(time)];
    const before = slots.findLast(({ date }) => timeOf(date) <= time) ?? slots[0];
    const index = periodIndex(time, period);
    // A wave stands for the time up to the next, which may come a little early.
    const waves = Math.floor((time - timeOf(before.date)) / PERIOD_LENGTH[period] + WAVE_SLACK / 2);
    const step = areWaves ? before.step + waves : index - indices[0];
    const date = formatDate(keepsDates || areWaves ? time : periodStart(index, period), period);
    return slots.find((slot) => slot.step === step) ?? { date, step };
  }
  return { period, slots, slotOf, slotAt };
}

export function distinctTimes(times: number[], unit: number): number[] {
  const distinct = new Set<number>();
  for (const time of times) distinct.add(Math.floor(time / unit));
  return [...distinct].sort((a, b) => a - b).map((count) => count * unit);
}

function inferPeriod({ times, groups }: Entries, arePolls: boolean, warnings: string[]): Period {
  const hours = arePolls ? distinctTimes(times, HOUR).slice(0, OPENING_DATES) : [];
  if (hours.length > 1 && usualGap(gapsOf(hours)) === HOUR) return "hour";
  const gaps = arePolls && groups ? gapsWithin(groups, times) : gapsOf(distinctTimes(times, DAY));
  const period = periodFitting(gaps.slice(0, OPENING_DATES - 1));
  const overall = periodFitting(gaps);
  if (overall !== period) {
    warnings.push(
      `The first dates are about a ${period} apart, but most are a ${overall}: consider that period (--period ${overall}).`,
    );
  }
  return period;
}

/** The shortest period that the usual gap between dates does not clearly exceed. */
function periodFitting(gaps: number[]): Period {
  if (gaps.length === 0) return "day";
  const gap = usualGap(gaps);
  return PERIODS.find((period) => gap <= (1 + WAVE_SLACK) * PERIOD_LENGTH[period]) ?? "year";
}

function gapsOf(dates: number[]): number[] {
  return dates.slice(1).map((date, index) => date - dates[index]);
}

/** Groups may be polled on different days of one period. Each day gives the shortest wait of those polled on it. */
function gapsWithin(groups: Labels, times: number[]): number[] {
  const waits = new Map<number, number>();
  for (const rows of groups.rowsByName()) {
    const ownTimes = rows.map((row) => times[row]);
    const days = distinctTimes(ownTimes, DAY);
    for (const [index, gap] of gapsOf(days).entries()) {
      waits.set(days[index + 1], Math.min(gap, waits.get(days[index + 1]) ?? Infinity));
    }
  }
  return [...waits].sort(([a], [b]) => a - b).map(([, gap]) => gap);
}

function usualGap(gaps: number[]): number {
  return gaps.toSorted((a, b) => a - b)[Math.floor((gaps.length - 1) / 2)];
}

/** Whether the dates are a whole number of periods apart, give or take an odd one. */
function isRegular(dates: number[], length: number): boolean {
  const gaps = gapsOf(dates).map((gap) => gap / length);
  const regular = gaps.filter((gap) => gap > 0.5 && Math.abs(gap - Math.round(gap)) <= WAVE_SLACK);
  return regular.length >= 0.8 * gaps.length;
}

/** Numbers survey waves by their own rhythm, so that one a day early does not land in the week or month before. */
function waveIndices(dates: number[], length: number): number[] {
  let due = dates[0];
  let index = 0;
  return dates.map((date, position) => {
    const steps = Math.max(0, Math.round((date - due) / length));
    index += steps;
    due += steps * length;
    // Dates that crowd together say nothing about the rhythm.
    if (steps > 0 && date - dates[position - 1] > length / 2) due += DRIFT_GAIN * (date - due);
    return index;
  });
}

function checkSpan(slots: Slot[], period: Period): void {
  const last = slots[slots.length - 1];
  if (last.step < DATA_LIMITS.periods) return;
  throw new ReadError(
    `${slots[0].date} to ${last.date} is more than the limit of ${counted(DATA_LIMITS.periods, period)}. ` +
      "Check those dates, or use a longer period (--period) or a later first day (--from).",
    "period",
  );
}

/** An unfinished period is kept: dropping it would make the reading of a period depend on what follows it. */
function notePartialEnd(dates: number[], period: Period, notes: string[]): void {
  const last = dates[dates.length - 1];
  const index = periodIndex(last, period);
  const [start, end] = [periodStart(index, period), periodStart(index + 1, period)];
  if (dates.length < 2 || last + usualGap(gapsOf(dates)) >= end) return;
  notes.push(
    `The last ${period} is partial: it ends on ${formatDate(last, period)}. It is kept; ` +
      `an earlier last day leaves it out (--until ${formatDate(start - DAY, "day")}).`,
  );
}
