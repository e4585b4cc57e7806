import * as z from "zod";
import { InputError, quote } from "../common/errors.js";
import { validate } from "../common/validate.js";
import { timeOf } from "../data/calendar.js";
import { type Group, type Observation, PERIODS, type Poll, type Series } from "../data/series.js";
import { counted } from "../data/wording.js";
import { product } from "../numerics/vectors.js";
import { isoDate } from "./dates.js";
import { MAX_AXES, MAX_DRIVERS, MAX_GROUPS, MAX_LEVELS, MAX_NUMBERS, MAX_POLLSTERS } from "./limits.js";

const SUM_TOLERANCE = 1e-6;

const observation = z.strictObject({
  date: isoDate,
  step: z.int().nonnegative(),
  shares: z.array(z.number().nonnegative()),
  sampleSize: z.number().positive().optional(),
});

const seriesSchema = z.strictObject({
  axes: z
    .array(z.strictObject({ name: z.string(), levels: z.array(z.string()).min(2) }))
    .min(1)
    .max(MAX_AXES),
  period: z.enum(PERIODS),
  observations: z.array(observation),
  polls: z.array(observation.extend({ pollster: z.string() })).optional(),
  drivers: z
    .array(
      z.strictObject({
        name: z.string(),
        values: z.array(z.strictObject({ date: isoDate, step: z.int(), value: z.number() })),
      }),
    )
    .max(MAX_DRIVERS)
    .optional(),
});

const groupsSchema = z.array(z.strictObject({ name: z.string(), series: z.custom<Series>() })).min(1);

function checkShares({ shares }: Observation, levels: number, path: string): void {
  if (shares.length !== levels) {
    throw new InputError(`${path}.shares: expected ${levels} entries, one per level, but found ${shares.length}`);
  }
  const total = shares.reduce((sum, share) => sum + share, 0);
  if (Math.abs(total - 1) > SUM_TOLERANCE) {
    throw new InputError(`${path}.shares: expected a sum of 1, but found ${total}; divide them by their total`);
  }
}

type Dated = Pick<Observation, "date" | "step">;

function checkOrder(earlier: Dated, later: Dated, path: string): void {
  if (later.step <= earlier.step || timeOf(later.date) <= timeOf(earlier.date)) {
    const place = ({ date, step }: Dated): string => `${quote(date)} (step ${step})`;
    throw new InputError(`${path}: ${place(later)} follows ${place(earlier)}; give one entry a period, oldest first`);
  }
}

function checkPolls(polls: Poll[], observations: Observation[], levels: number): void {
  const steps = new Set(observations.map(({ step }) => step));
  for (const [index, poll] of polls.entries()) {
    checkShares(poll, levels, `polls[${index}]`);
    if (!steps.has(poll.step)) throw new InputError(`polls[${index}].step: no observation has step ${poll.step}`);
    const earlier = polls[index - 1] ?? poll;
    if (poll.step < earlier.step || timeOf(poll.date) < timeOf(earlier.date)) {
      throw new InputError(
        `polls[${index}]: ${quote(poll.date)} follows ${quote(earlier.date)}; give the oldest first`,
      );
    }
  }
  for (const { step } of polls) steps.delete(step);
  if (steps.size > 0) throw new InputError(`polls: none has step ${[...steps][0]}, though an observation has`);
  const pollsters = pollstersIn({ polls });
  if (pollsters > MAX_POLLSTERS) {
    throw new InputError(
      `There are ${counted(pollsters, "pollster")}, and the limit is ${MAX_POLLSTERS}. Check that the pollster column (--pollster) names the sources.`,
    );
  }
}

export function pollstersIn({ polls = [] }: Pick<Series, "polls">): number {
  return new Set(polls.map(({ pollster }) => pollster)).size;
}

/** A copy of the series, once it is known to be sound. */
export function checkSeries(value: Series): Series {
  const series = validate(seriesSchema, value, "series");
  const { axes, observations, polls } = series;
  const shape = axes.map(({ levels }) => levels.length);
  if (product(shape) > MAX_LEVELS) {
    throw new InputError(`axes: ${shape.join(" × ")} levels exceed the limit of ${MAX_LEVELS}; use fewer bins`);
  }
  for (const [index, observation] of observations.entries()) {
    checkShares(observation, product(shape), `observations[${index}]`);
    if (index > 0) checkOrder(observations[index - 1], observation, `observations[${index}]`);
  }
  if (polls) checkPolls(polls, observations, product(shape));
  for (const [driver, { values }] of series.drivers?.entries() ?? [])
    for (let index = 1; index < values.length; index++)
      checkOrder(values[index - 1], values[index], `drivers[${driver}].values[${index}]`);
  return series;
}

/** A copy of the groups, once they are known to be sound, and to share a scale and a calendar. */
export function checkGroups(value: Group[]): Group[] {
  if (value.length > MAX_GROUPS) {
    throw new InputError(
      `There are ${counted(value.length, "group")}, and the limit is ${MAX_GROUPS}. Keep fewer with a filter (--where).`,
    );
  }
  const names = new Set<string>();
  const dates = new Map<number, string>();
  const scaleOf = ({ axes, period }: Series): string => JSON.stringify([period, axes.map(({ levels }) => levels)]);
  return validate(groupsSchema, value, "groups").map(({ name, series: given }) => {
    try {
      const series = checkSeries(given);
      if (names.has(name)) throw new InputError("another group has the same name");
      names.add(name);
      if (scaleOf(series) !== scaleOf(value[0].series))
        throw new InputError("its levels or period differ from the first group's");
      for (const { step, date } of series.observations) {
        const usual = dates.get(step) ?? date;
        if (usual !== date) throw new InputError(`step ${step} is dated ${date}, but ${usual} in an earlier group`);
        dates.set(step, date);
      }
      return { name, series };
    } catch (error) {
      throw error instanceof InputError ? new InputError(`Group ${quote(name)}: ${error.message}`) : error;
    }
  });
}

export function checkLength({ observations, period }: Series, fewest: number, task: "forecast" | "backtest"): void {
  if (observations.length >= fewest) return;
  throw new InputError(
    `The history is too short: a ${task} needs at least ${fewest} periods with data, but the series has ` +
      `${counted(observations.length, period)}. Add earlier data, or choose a shorter period.`,
  );
}

function levelCount({ axes }: Pick<Series, "axes">): number {
  return product(axes.map(({ levels }) => levels.length));
}

/** The shares, `mean`, `means` and `net`, each with the ends of two intervals. */
export function numbersInPeriod(series: Pick<Series, "axes">): number {
  return 5 * (levelCount(series) + 3);
}

/** How many numbers one forecast of the series holds, with those of its pollsters, scenarios and paths. */
export function numbersIn(series: Series, horizon: number, scenarios = 0, paths = 0): number {
  return horizon * ((1 + pollstersIn(series) + scenarios) * numbersInPeriod(series) + paths * levelCount(series));
}

/** Refuses, before any work, a result that would not fit in memory. */
export function checkSize(numbers: number, remedy: string): void {
  if (numbers <= MAX_NUMBERS) return;
  throw new InputError(
    `The result would hold ${counted(numbers, "number")}, and the limit is ${counted(MAX_NUMBERS, "number")}. ${remedy}`,
  );
}
