// What a forecast says beside its periods: the past, the latest wave, the outlook and the pollsters.
import { futureDates } from "../data/calendar.js";
import type { Observation } from "../data/series.js";
import { dot } from "../numerics/vectors.js";
import { type Future, netIndex, variancesOf } from "./futures/future.js";
import { chanceOfNetUpTo, periodOf, periodsOf } from "./futures/intervals.js";
import { intervalsOf, studentCdf } from "./futures/student.js";
import { read } from "./model/components.js";
import { houseEffectOf } from "./model/effects.js";
import { type Fit, readingAt } from "./model/fit.js";
import { calibrationOf, futuresOf, type Source } from "./model/forward.js";
import type { History } from "./model/history.js";
import { eachPart } from "./model/parts.js";
import type { Sample } from "./model/samples.js";
import { datesOf } from "./periods.js";
import { summarise } from "./summary.js";
import type { ForecastPeriod, Latest, NetChange, Outlook, PastPeriod, PollsterForecast, Summary } from "./types.js";

export function datesAhead({ series, calendar }: Fit, horizon: number): string[] {
  return futureDates({ ...series, observations: calendar }, horizon);
}

function observedIn({ levels }: Fit, { shares }: Observation): Summary {
  return summarise(levels, Float64Array.from(shares));
}

/** `given` holds shares by date, to stand in place of the model's. */
export function pastPeriods(fit: Fit, { periods }: History, given?: Map<string, Float64Array>): PastPeriod[] {
  const { series, calendar, origin, levels, directions } = fit;
  const first = origin + 1 - periods.length;
  const observations = new Map(series.observations.map((each) => [each.step, each]));
  return datesOf({ ...series, observations: calendar }, first, origin).map((date, index) => {
    const [{ shares, variances }, observation] = [periods[index], observations.get(first + index)];
    const observed = observation ? observedIn(fit, observation) : null;
    return { ...periodOf(levels, date, given?.get(date) ?? shares, variancesOf(directions, variances)), observed };
  });
}

/** A sample that is this much noisier than the usual one is judged by its own size. */
const NOTABLY_NOISY = 1.5;

/** The samples of one period as a single one, pooled by their sizes. */
function sourceOf(fit: Fit, samples: Sample[]): Source {
  const total = samples.reduce((sum, { sampleSize = 1 }) => sum + sampleSize, 0);
  const partOf = ({ sampleSize = 1 }: Sample): number => sampleSize / total;
  const noise = samples.reduce((sum, sample) => sum + partOf(sample) ** 2 * fit.noise.of(sample), 0);
  const sampleSize = samples[0].sampleSize && total;
  if (fit.pollsters.length === 0) return noise > NOTABLY_NOISY ? { noise, sampleSize } : {};
  const parts = new Map<number, number>();
  for (const sample of samples)
    parts.set(sample.pollster as number, (parts.get(sample.pollster as number) ?? 0) + partOf(sample));
  return { noise, sampleSize, houses: [...parts] };
}

/** What a fit expects of the samples of its next period with data: the distribution of that period alone. */
export function expectationOf(fit: Fit, samples: Sample[]): Future {
  return futuresOf(fit, 1, false, samples[0].step - fit.origin - 1)(sourceOf(fit, samples));
}

/** The variance that noise alone gives to each figure of a period's samples, and at least that of sampling. */
function noiseOf(fit: Fit, samples: Sample[]): Float64Array {
  const { uncertainty, present, directions } = fit;
  const { noise = 1, sampleSize = fit.noise.typicalSize ?? Infinity } = sourceOf(fit, samples);
  const variances = eachPart((part) => Math.max(noise * uncertainty[part].noise, present.personal[part] / sampleSize));
  return variancesOf(directions, variances);
}

/** The change of net and of any Net Promoter Score, both from −1 to 1. `shifts` each add their square to its variance. */
function changesOf(
  { levels }: Fit,
  [from, to]: Summary[],
  variances: Float64Array[],
  shifts: Float64Array[],
): (NetChange & { variance: number })[] {
  return levels.balances.map(([name, weights], index) => {
    const unit = name === "nps" ? 100 : 1;
    const parts = [
      ...variances.map((each) => each[netIndex(levels) + index]),
      ...shifts.map((each) => dot(weights, each) ** 2),
    ];
    const variance = parts.reduce((sum, part) => sum + part) / unit ** 2;
    const net = ((to[name] as number) - (from[name] as number)) / unit;
    return { net, intervals: intervalsOf(net, variance), variance };
  });
}

export function latestOf(fit: Fit, expectation: Future): Latest {
  const { levels, series, samples, uncertainty, directions, layout } = fit;
  const [before, last] = series.observations.slice(-2);
  const observed = observedIn(fit, last);
  // Another mix of pollsters moves the pooled figure as noise does.
  const mix = samples
    .slice(-2)
    .flatMap((own, index) =>
      (sourceOf(fit, own).houses ?? []).map(([pollster, part]): [number, number] => [
        layout.firstHouse + pollster,
        index ? part : -part,
      ]),
    );
  const ofMix = eachPart((part) => uncertainty[part].ofRows(mix));
  const variances = [variancesOf(directions, ofMix), ...samples.slice(-2).map((own) => noiseOf(fit, own))];
  const [change, npsChange] = changesOf(fit, [observedIn(fit, before), observed], variances, [
    read(fit.mean, mix, levels.size),
  ]).map(({ net, intervals }) => ({ net, intervals }));
  return {
    date: last.date,
    observed,
    expected: periodsOf(levels, [last.date], expectation)[0],
    percentile: chanceOfNetUpTo(levels, expectation, observed.net),
    change: { since: before.date, ...change },
    ...(npsChange && { npsChange }),
  };
}

export function outlookOf(
  fit: Fit,
  { modes }: Future,
  present: PastPeriod,
  last: ForecastPeriod,
  horizon: number,
): Outlook {
  const { origin, uncertainty, directions } = fit;
  const [now, then] = [origin, origin + horizon].map((step) => readingAt(fit, step));
  const ofChange = eachPart((part) => {
    const own = uncertainty[part];
    return (
      calibrationOf(fit, horizon, part)[horizon - 1] *
      (own.between(now) + own.between(then) - 2 * own.between(now, then))
    );
  });
  const shifts = modes.map((mode) => mode[horizon - 1]);
  const [change, npsChange] = changesOf(fit, [present, last], [variancesOf(directions, ofChange)], shifts).map(
    ({ variance, ...own }) => ({
      ...own,
      chanceOfRise: variance > 0 ? studentCdf(own.net / Math.sqrt(variance)) : 0.5,
    }),
  );
  return { date: last.date, ...change, ...(npsChange && { npsChange }) };
}

/** Each pollster's lean, and what it would report. The highest lean comes first. */
export function pollsterForecasts(
  fit: Fit,
  dates: string[],
  futureOf: (source: Source) => Future,
  averageLeans?: number[],
): PollsterForecast[] {
  const { levels, pollsters } = fit;
  const forecasts = pollsters.map((own, pollster) => {
    const { change, variances } = houseEffectOf(fit, pollster);
    const lean = dot(levels.positions[0], change);
    const source: Source = {
      houses: [[pollster, 1]],
      noise: fit.noise.of({ pollster }),
      sampleSize: fit.noise.lastSizeOf(pollster),
    };
    const periods = periodsOf(levels, dates, futureOf(source));
    return {
      ...own,
      lean,
      leanIntervals: intervalsOf(lean, variances[0]),
      averageLean: averageLeans?.[pollster],
      periods,
    };
  });
  return forecasts.sort((a, b) => b.lean - a.lean);
}
