import type { Observation, Series } from "../../data/series.js";
import { type Levels, levelsOf } from "../levels.js";
import type { Terms } from "../options.js";
import { candidatesFor, cycleOf } from "./candidates.js";
import { Ensemble, type Persistence } from "./ensemble.js";
import type { Estimate } from "./estimate.js";

/** What the observations up to an origin say, and nothing of those after it. */
export interface Calibration {
  levels: Levels;
  observations: Observation[];
  /** The estimate as it stood after each observation. */
  estimates: Estimate[];
  persistence: Persistence;
}

/** Older periods have no say any more, and are skipped. They go a block at a time, so a backtest seldom restarts. */
const LONGEST_HISTORY = 1000;
const BLOCK = 250;

function firstUsed(count: number): number {
  return Math.max(0, Math.ceil((count - LONGEST_HISTORY) / BLOCK) * BLOCK);
}

/** Calibrates on the first `count` observations. Called with a growing count, it carries on where it left off. */
export type Calibrator = (
  count: number,
  onObserved: (done: number, total: number) => Promise<void>,
) => Promise<Calibration>;

export function createCalibrator({ axes, period, observations }: Series, terms: Terms): Calibrator {
  const levels = levelsOf(axes);
  const cycle = cycleOf(period, terms);
  let run: { first: number; ensemble: Ensemble; estimates: Estimate[] } | undefined;
  return async (count, onObserved) => {
    const first = firstUsed(count);
    if (run?.first !== first) {
      run = { first, ensemble: new Ensemble(candidatesFor(cycle, terms), levels, cycle), estimates: [] };
    }
    const { ensemble, estimates } = run;
    const used = observations.slice(first, count);
    for (const observation of used.slice(estimates.length)) {
      estimates.push(ensemble.observe(observation));
      await onObserved(estimates.length, used.length);
    }
    return { levels, observations: used, estimates: [...estimates], persistence: ensemble.persistence() };
  };
}
