import { InputError, naming, quote } from "../common/errors.js";
import { futureDates, PERIOD_LENGTH, periodIndex, timeOf } from "../data/calendar.js";
import type { Series } from "../data/series.js";
import { EVENT_LAGS } from "./model/components.js";
import type { EventDates } from "./options.js";

type Calendar = Pick<Series, "period" | "observations" | "axes">;

/** The step of the period that holds a date, past or coming. Any date within a period stands for it. */
export function stepOf(date: string, calendar: Calendar): number {
  const { period, observations } = calendar;
  const time = timeOf(date);
  const periods = [
    ...observations,
    { date: futureDates(calendar, 1)[0], step: observations[observations.length - 1].step + 1 },
  ];
  const index = Math.max(
    0,
    periods.findLastIndex((each) => timeOf(each.date) <= time),
  );
  const [start, { step }] = [timeOf(periods[index].date), periods[index]];
  if (PERIOD_LENGTH[period] >= PERIOD_LENGTH.month)
    return step + periodIndex(time, period) - periodIndex(start, period);
  return Math.min(
    step + Math.floor((time - start) / PERIOD_LENGTH[period]),
    (periods[index + 1]?.step ?? Infinity) - 1,
  );
}

/** The date of every period from one step to another, with data or without. */
export function datesOf(calendar: Calendar, from: number, to: number): string[] {
  const { observations } = calendar;
  return observations.flatMap(({ date, step }, index) => {
    const end = Math.min(to, (observations[index + 1]?.step ?? Infinity) - 1);
    if (end < Math.max(from, step)) return [];
    const later = end > step ? futureDates({ ...calendar, observations: [observations[index]] }, end - step) : [];
    return [date, ...later].slice(Math.max(0, from - step));
  });
}

export function stepsOfEvents(events: EventDates[], calendar: Calendar): number[][] {
  return events.map(({ dates }) => [...new Set(dates.map((date) => stepOf(date, calendar)))].sort((a, b) => a - b));
}

/** Refuses an event that the data cannot measure, and returns warnings of dates that come too late to matter. */
export function checkEvents(events: EventDates[], calendar: Calendar, horizon: number): string[] {
  const { observations } = calendar;
  const [first, last] = [observations[0], observations[observations.length - 1]];
  const span = `from ${first.date} to ${last.date}`;
  return events.flatMap(({ name, dates }) => {
    const place = `event ${quote(name)}`;
    const where = (isMet: (step: number) => boolean): string[] => dates.filter((date) => isMet(stepOf(date, calendar)));
    naming(place, () => {
      const [early] = where((step) => step < first.step);
      if (early) throw new InputError(`${early} is outside the data, which run ${span}. Leave that date out.`);
      if (where((step) => step <= last.step).length === 0)
        throw new InputError(
          `${dates[0]} is outside the data, so its effect cannot be measured. Add a date ${span} on which it happened before.`,
        );
    });
    const late = where((step) => step + EVENT_LAGS[0] > last.step + horizon);
    return late.length > 0 ? [`${place}: ${late.join(", ")} is too far beyond the forecast to be felt in it.`] : [];
  });
}
