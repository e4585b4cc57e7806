import { addScaled, difference, dot } from "../../numerics/vectors.js";
import { floored } from "../levels.js";
import { read } from "./components.js";
import { UNCAPPING } from "./filter.js";
import { type Fit, readingAt } from "./fit.js";
import { evidenceOf } from "./measurements.js";
import { eachPart, PARTS, type Parts } from "./parts.js";
import type { Sample } from "./samples.js";
import { type Stop, smooth } from "./smoother.js";

export interface History {
  /** The underlying shares of each period from the first one asked for to the origin, and each part's variance. */
  periods: { shares: Float64Array; variances: Parts }[];
  /** Each pollster's shift of the mean, on average over its own polls. */
  averageLeans: number[];
}

/** The filters are smoothed at this many even places along their weights. */
const SMOOTHERS = 6;
/** How much of the gap between those few and the whole average, at the origin, is left a period earlier. */
const GAP_KEPT = 0.7;

function picksFrom(weights: Float64Array): number[] {
  const picks: number[] = [];
  for (let index = 0, reached = 0; index < weights.length; index++) {
    reached += weights[index];
    while ((picks.length + 0.5) / SMOOTHERS < reached) picks.push(index);
  }
  return picks;
}

/** A period's level is that at its middle sample; in a gap, at its own time. */
function stopsOf(fit: Fit, from: number): Stop[] {
  const stops: Stop[] = [];
  let before = 0;
  for (const [index, own] of fit.samples.entries()) {
    const [middle, last, next] = [own.length >> 1, own[own.length - 1], fit.samples[index + 1]?.[0]];
    for (let step = Math.max(from, last.step); step < (next?.step ?? fit.origin + 1); step++) {
      const place =
        step === last.step
          ? { time: own[middle].time, after: before + middle + 1 }
          : { time: Math.min(last.time + step - last.step, next?.time ?? Infinity), after: before + own.length };
      stops.push({ ...readingAt(fit, step, []), ...place });
    }
    before += own.length;
  }
  return stops;
}

/** An error whose square is this many times the sampling variance is not the luck of the sample. */
const BEYOND_LUCK = 9;

/**
 * Of the surveys' scatter beyond their sampling noise, as a rule or in this period, nobody can say whether it is real, so
 * it adds to the variances. Yet the level is never further from a survey than its sampling noise.
 */
function givenSurvey(
  { noise, present, uncertainty, pollsters }: Fit,
  shares: Float64Array,
  variances: Parts,
  survey?: Sample,
): Parts {
  const { typicalSize } = noise;
  if (!typicalSize || pollsters.length > 0) return variances;
  const people = survey?.sampleSize ?? typicalSize;
  present.measure(difference(survey?.shares ?? shares, shares));
  return eachPart((part) => {
    const [square, sampling] = [present.squares[part], present.personal[part] / people];
    const asARule = uncertainty[part].noise - present.personal[part] / typicalSize;
    const variance = variances[part] + Math.max(0, asARule, square - (BEYOND_LUCK * sampling) / evidenceOf(people));
    return survey ? Math.min(variance, square + UNCAPPING * sampling) : variance;
  });
}

/** The past as all the samples tell it, from a step on. */
export function historyOf(fit: Fit, from: number): History {
  const { ensemble, layout, levels, pollsters, present } = fit;
  const stops = stopsOf(fit, from);
  const picks = eachPart((part) => picksFrom(ensemble.weights.current[part]));
  const runs = new Map(
    [...new Set(picks.flat())].map((index) => {
      const run = smooth(ensemble.filters[index].candidate, layout, ensemble.measurements.all, stops);
      const average = read(
        run.filter.mean,
        fit.average.map(([pollster, say]) => [layout.firstHouse + pollster, say]),
        levels.size,
      );
      for (const { mean } of run.levels) addScaled(mean, 1, average);
      for (const { mean } of run.houses) addScaled(mean, -1, average);
      return [index, run];
    }),
  );
  const runsOf = eachPart((part) => picks[part].flatMap((index) => runs.get(index) ?? []));

  const surveys = new Map(pollsters.length > 0 ? [] : fit.samples.map(([sample]) => [sample.step, sample]));
  const periods = stops.map(({ step }, stop) => {
    const averages = eachPart((part) =>
      runsOf[part].reduce<Float64Array>(
        (sum, run) => addScaled(sum, 1 / SMOOTHERS, run.levels[stop].mean),
        new Float64Array(levels.size),
      ),
    );
    const variances: Parts = [0, 0];
    for (const part of PARTS) {
      for (const { levels: smoothed, filter } of runsOf[part]) {
        present.measure(difference(smoothed[stop].mean, averages[part]));
        variances[part] +=
          (UNCAPPING * filter.scales[part] * Math.max(0, smoothed[stop].variance) + present.squares[part]) / SMOOTHERS;
      }
    }
    const shares = present.join(averages);
    return { shares, variances: givenSurvey(fit, shares, variances, surveys.get(step)) };
  });
  const gap = difference(present.shares, periods[periods.length - 1].shares);
  for (const [index, period] of periods.entries())
    period.shares = floored(levels, addScaled(period.shares, GAP_KEPT ** (periods.length - 1 - index), gap));

  const [sums, counts] = [0, 1].map(() => pollsters.map(() => 0));
  for (const { houses } of pollsters.length > 0 ? runsOf[0] : []) {
    for (const [
      index,
      {
        sample: { pollster = 0 },
      },
    ] of ensemble.measurements.all.entries()) {
      sums[pollster] += dot(levels.positions[0], houses[index].mean);
      counts[pollster]++;
    }
  }
  // A pollster from before the periods that are used has no polls in them.
  return { periods, averageLeans: sums.map((sum, pollster) => sum / Math.max(1, counts[pollster])) };
}
