import * as z from "zod";
import { InputError, quote } from "../common/errors.js";
import { validate } from "../common/validate.js";
import { timeOf } from "../data/calendar.js";
import { type Observation, PERIODS, type Series } from "../data/series.js";
import { counted } from "../data/wording.js";
import { product } from "../numerics/vectors.js";
import { MAX_AXES, MAX_LEVELS } from "./limits.js";

const SUM_TOLERANCE = 1e-6;

const date = z.union(
  [z.iso.date(), z.iso.datetime({ offset: true }), z.iso.datetime({ offset: true, precision: -1 })],
  {
    error: "expected an ISO date such as 2024-03-01 or 2024-03-01T13:00Z",
  },
);

const seriesSchema = z.strictObject({
  axes: z
    .array(z.strictObject({ name: z.string(), levels: z.array(z.string()).min(2) }))
    .min(1)
    .max(MAX_AXES),
  period: z.enum(PERIODS),
  observations: z.array(
    z.strictObject({
      date,
      step: z.int().nonnegative(),
      shares: z.array(z.number().nonnegative()),
      sampleSize: z.number().positive().optional(),
    }),
  ),
});

function checkShares({ shares }: Observation, levels: number, path: string): void {
  if (shares.length !== levels) {
    throw new InputError(`${path}.shares: expected ${levels} entries, one per level, but found ${shares.length}`);
  }
  const total = shares.reduce((sum, share) => sum + share, 0);
  if (Math.abs(total - 1) > SUM_TOLERANCE) {
    throw new InputError(`${path}.shares: expected a sum of 1, but found ${total}; divide them by their total`);
  }
}

function checkOrder(earlier: Observation, later: Observation, path: string): void {
  if (later.step <= earlier.step || timeOf(later.date) <= timeOf(earlier.date)) {
    const place = ({ date, step }: Observation): string => `${quote(date)} (step ${step})`;
    throw new InputError(`${path}: ${place(later)} follows ${place(earlier)}; give one entry a period, oldest first`);
  }
}

/** A copy of the series, once it is known to be sound and to have at least `fewest` periods. */
export function checkSeries(value: Series, fewest: number, task: "forecast" | "backtest"): Series {
  const series = validate(seriesSchema, value, "series");
  const { axes, observations, period } = series;
  const shape = axes.map(({ levels }) => levels.length);
  if (product(shape) > MAX_LEVELS) {
    throw new InputError(`axes: ${shape.join(" × ")} levels exceed the limit of ${MAX_LEVELS}; use fewer bins`);
  }
  for (const [index, observation] of observations.entries()) {
    checkShares(observation, product(shape), `observations[${index}]`);
    if (index > 0) checkOrder(observations[index - 1], observation, `observations[${index}]`);
  }
  if (observations.length < fewest) {
    throw new InputError(
      `The history is too short: a ${task} needs at least ${fewest} periods with data, but the series has ` +
        `${counted(observations.length, period)}. Add earlier data, or choose a shorter period.`,
    );
  }
  return series;
}
