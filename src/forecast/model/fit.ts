import type { Observation, Series } from "../../data/series.js";
import type { Direction } from "../futures/future.js";
import { floored, type Levels, levelsOf } from "../levels.js";
import type { Settings } from "../options.js";
import { stepsOfEvents } from "../periods.js";
import type { Calibration } from "./calibration.js";
import { advanced, cycleOf, designOf, type Layout, layoutOf, type Reading, read } from "./components.js";
import { Directions } from "./directions.js";
import { type DriverOutlook, outlookOf, type Regressor, regressorsOf } from "./drivers.js";
import { Ensemble } from "./ensemble.js";
import type { SampleNoise } from "./noise.js";
import { type Panel, Sharing } from "./panel.js";
import { eachPart, type Parts, Splitter } from "./parts.js";
import { type Sample, samplesOf } from "./samples.js";
import { Uncertainty } from "./uncertainty.js";

export interface Pollster {
  name: string;
  polls: number;
}

/** What the observations up to an origin say, and nothing of those after it. It holds until the fitter is next called. */
export interface Fit {
  /** With the observations that were used. */
  series: Series;
  /** Whether older ones were skipped. */
  isCut: boolean;
  levels: Levels;
  layout: Layout;
  /** For each observation, its polls; or itself, where the pollsters are unknown. */
  samples: Sample[][];
  /** The periods up to the origin: those of the series, or of all the groups that it is one of. */
  calendar: Observation[];
  origin: number;
  /** Those seen so far, by number, and the weight of each in the average pollster. */
  pollsters: Pollster[];
  average: Required<Reading>["houses"];
  drivers: (Regressor & DriverOutlook)[];
  /** The state at the origin, and the underlying shares that it gives for then. */
  mean: Float64Array;
  present: Splitter;
  uncertainty: Parts<Uncertainty>;
  directions: Parts<Direction>;
  calibration: Calibration;
  noise: SampleNoise;
  ensemble: Ensemble;
  /** A fit of its own, to all but so many of the last observations. */
  without(count: number): Promise<Fit>;
}

/** How the average pollster, or some others, would read a period. */
export function readingAt(
  { drivers, average }: Pick<Fit, "drivers" | "average">,
  step: number,
  houses = average,
): Reading {
  return { step, drivers: drivers.map(({ valueAt }) => valueAt(step)), houses };
}

/** The expected shares of a period from the origin on. */
export function expectedShares(
  { levels, layout, mean, origin }: Pick<Fit, "levels" | "layout" | "mean" | "origin">,
  reading: Reading,
): Float64Array {
  return floored(levels, read(mean, designOf(layout, reading, reading.step - origin), levels.size));
}

/** Older periods have no say any more, and are skipped. They go a block at a time, so a backtest seldom restarts. */
const LONGEST_HISTORY = 1000;
const BLOCK = 250;

function firstUsed(count: number): number {
  return Math.max(0, Math.ceil((count - LONGEST_HISTORY) / BLOCK) * BLOCK);
}

/** A pollster has no say in the average with one poll, unless all have but one, and a full say from this many. */
const ESTABLISHED = 8;

function pollstersOf(names: string[], samples: Sample[][]): Pick<Fit, "pollsters" | "average"> {
  const pollsters: Pollster[] = [];
  for (const { pollster = 0 } of names.length > 0 ? samples.flat() : []) {
    pollsters[pollster] ??= { name: names[pollster], polls: 0 };
    pollsters[pollster].polls++;
  }
  const least = pollsters.some(({ polls }) => polls > 1) ? 2 : 1;
  const says = pollsters.map(({ polls }) => (polls < least ? 0 : Math.min(polls, ESTABLISHED)));
  const total = says.reduce((sum, say) => sum + say, 0);
  return { pollsters, average: says.map((say, pollster) => [pollster, say / total]) };
}

/**
 * Fits the first `count` observations. Called with a growing count, it carries on where it left off. With all of them,
 * the origin is the last period of any group in the panel, and the drivers' future is used as far as it is given.
 */
export type Fitter = (count: number, onObserved: (done: number, total: number) => Promise<void>) => Promise<Fit>;

export function createFitter(
  series: Series,
  { terms, events }: Pick<Settings, "terms" | "events">,
  panel?: Panel,
): Fitter {
  const { axes, period, observations, polls } = series;
  const levels = levelsOf(axes);
  const periods = panel?.calendar ?? observations;
  const regressors = regressorsOf(series);
  const { pollsters, samples } = samplesOf(series, (step) =>
    regressors.map(({ values }) => values.get(step) as number),
  );
  const layout = layoutOf(
    cycleOf(period, terms),
    stepsOfEvents(events, { ...series, observations: periods }),
    regressors.length,
    pollsters.length,
  );
  const start = (first: number) => ({
    first,
    done: first,
    ensemble: new Ensemble(polls ? "polls" : "series", layout, levels, period, terms),
    sharing: panel?.common && new Sharing(panel.common, new Ensemble("offset", layout, levels, period, terms)),
    directions: new Directions(levels),
  });
  let run: ReturnType<typeof start> | undefined;
  return async (count, onObserved) => {
    const first = firstUsed(count);
    if (run?.first !== first) run = start(first);
    const { ensemble, sharing, directions } = run;
    const { calibration } = sharing ?? ensemble;
    for (; run.done < count; await onObserved(++run.done - first, count - first)) {
      const own = ensemble.observe(samples[run.done]);
      for (const found of sharing?.observe(samples[run.done][0], own[0]) ?? own)
        directions.add(found, calibration.expectedSquare(found));
    }

    const { step } = ensemble.estimate;
    const isWhole = count === observations.length;
    const calendar = isWhole ? periods : periods.filter((each) => each.step <= step);
    const origin = calendar[calendar.length - 1].step;
    const own = advanced(ensemble.estimate.mean, levels.size, origin - step);
    const known = {
      ...pollstersOf(pollsters, samples.slice(0, count)),
      levels,
      layout,
      origin,
      drivers: regressors.map((regressor) => ({ ...regressor, ...outlookOf(regressor, isWhole ? Infinity : step) })),
      mean: sharing?.blend(own, origin, ensemble.measurements.last.splitter) ?? own,
    };
    const present = new Splitter(levels, expectedShares(known, readingAt(known, origin)));
    return {
      ...known,
      series: { axes, period, observations: observations.slice(first, count) },
      isCut: first > 0,
      samples: samples.slice(first, count),
      calendar,
      present,
      uncertainty: eachPart((part) => new Uncertainty(ensemble, ensemble.weights.current[part], part, step)),
      directions: directions.around(present),
      calibration,
      noise: ensemble.measurements.noise,
      ensemble,
      without: (last) => createFitter(series, { terms, events }, panel)(count - last, async () => {}),
    };
  };
}
