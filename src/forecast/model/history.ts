import { addScaled, difference, dot } from "../../numerics/vectors.js";
import { floored } from "../levels.js";
import { read } from "./components.js";
import { type Fit, readingAt } from "./fit.js";
import { eachPart, PARTS, type Parts } from "./parts.js";
import { type Stop, smooth } from "./smoother.js";

export interface History {
  /** The underlying shares of each period from the first one asked for to the origin, and each part's variance. */
  periods: { shares: Float64Array; variances: Parts }[];
  /** Each pollster's shift of the mean, on average over its own polls. */
  averageLeans: number[];
}

/** The filters are smoothed at this many even places along their weights. */
const SMOOTHERS = 6;
/** The filters judge the noise without its surprises, and so find it smaller than it is. */
const WIDENING = 1.3;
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

  // Of a survey's scatter beyond its sampling noise, nobody can say whether it is real.
  const people = pollsters.length > 0 ? undefined : fit.noise.typicalSize;
  const unexplained = eachPart((part) =>
    people ? Math.max(0, fit.uncertainty[part].noise - present.personal[part] / people) : 0,
  );

  const periods = stops.map((_, stop) => {
    const averages = eachPart((part) =>
      runsOf[part].reduce<Float64Array>(
        (sum, run) => addScaled(sum, 1 / SMOOTHERS, run.levels[stop].mean),
        new Float64Array(levels.size),
      ),
    );
    const variances: Parts = [...unexplained];
    for (const part of PARTS) {
      for (const { levels: smoothed, filter } of runsOf[part]) {
        present.measure(difference(smoothed[stop].mean, averages[part]));
        variances[part] +=
          (WIDENING * filter.scales[part] * Math.max(0, smoothed[stop].variance) + present.squares[part]) / SMOOTHERS;
      }
    }
    return { shares: present.join(averages), variances };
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
