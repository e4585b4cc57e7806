import type { Observation, Series } from "../../data/series.js";
import { type Levels, levelsOf } from "../levels.js";
import type { Terms } from "../options.js";
import { Ensemble, type Persistence, type Replay } from "./ensemble.js";
import type { Estimate } from "./estimate.js";
import type { Panel } from "./panel.js";
import { PanelMember } from "./panel-member.js";
import { type Pollster, pollstersOf, type Sample, samplesOf } from "./samples.js";

/** What the observations up to an origin say, and nothing of those after it. */
export interface Calibration {
  levels: Levels;
  observations: Observation[];
  /** For each observation, its polls; or itself, where the pollsters are unknown. */
  samples: Sample[][];
  /** The estimate as it stood after each observation. One more follows if the origin is later than the last of them. */
  estimates: Estimate[];
  persistence: Persistence;
  /** The periods up to the origin: those of the series, or of all the groups that it is one of. */
  calendar: Observation[];
  /** Those seen so far, by number. */
  pollsters: Pollster[];
  /** With pollsters, for smoothing their history. */
  replay?: Replay;
}

/** Older periods have no say any more, and are skipped. They go a block at a time, so a backtest seldom restarts. */
const LONGEST_HISTORY = 1000;
const BLOCK = 250;

function firstUsed(count: number): number {
  return Math.max(0, Math.ceil((count - LONGEST_HISTORY) / BLOCK) * BLOCK);
}

/**
 * Calibrates on the first `count` observations. Called with a growing count, it carries on where it left off.
 * With all of them, the origin is the last period of any group in the panel.
 */
export type Calibrator = (
  count: number,
  onObserved: (done: number, total: number) => Promise<void>,
) => Promise<Calibration>;

export function createCalibrator(series: Series, terms: Terms, panel?: Panel): Calibrator {
  const { axes, observations, polls } = series;
  const levels = levelsOf(axes);
  const { pollsters, samples } = samplesOf(series);
  function modelFrom(first: number): Ensemble | PanelMember {
    const seen = pollstersOf(pollsters, samples.slice(0, first)).length;
    if (polls) return new Ensemble("polls", series, terms, { all: pollsters.length, seen });
    const own = new Ensemble("series", series, terms);
    return panel?.common ? new PanelMember(panel.common, levels, own, new Ensemble("offset", series, terms)) : own;
  }
  let run: { first: number; model: Ensemble | PanelMember; estimates: Estimate[] } | undefined;
  return async (count, onObserved) => {
    const first = firstUsed(count);
    if (run?.first !== first) run = { first, model: modelFrom(first), estimates: [] };
    const { model, estimates } = run;
    const used = samples.slice(first, count);
    for (const period of used.slice(estimates.length)) {
      estimates.push(model.observe(period));
      await onObserved(estimates.length, used.length);
    }
    const { step } = estimates[estimates.length - 1];
    const periods = panel?.calendar ?? observations;
    const calendar = count === observations.length ? periods : periods.filter((each) => each.step <= step);
    const origin = calendar[calendar.length - 1].step;
    return {
      levels,
      observations: observations.slice(first, count),
      samples: used,
      estimates: origin > step ? [...estimates, model.estimateAt(origin)] : [...estimates],
      persistence: model.persistence(),
      calendar,
      pollsters: pollstersOf(pollsters, samples.slice(0, count)),
      replay: polls && model instanceof Ensemble ? model.replay() : undefined,
    };
  };
}
