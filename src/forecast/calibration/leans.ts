import { addScaled } from "../../numerics/vectors.js";
import { floored, type Levels } from "../levels.js";
import type { Calibration } from "./calibration.js";
import { type Lean, project } from "./estimate.js";
import { Filter } from "./filter.js";

/** The shares that a pollster would report of a population with these. */
export function withLean(levels: Levels, shares: Float64Array, lean: Lean | undefined): Float64Array {
  return floored(levels, lean ? addScaled(shares.slice(), 1, lean.shift) : shares);
}

/** The history is smoothed under this many of the best candidates. */
const SMOOTHERS = 8;

/** The shares in each past period, as a pollster with no lean and no noise would have found them, given all the polls. */
export function leanFreeHistory({ levels, samples, estimates, pollsters, replay }: Calibration): Float64Array[] {
  if (!replay) return samples.map((_, index) => floored(levels, project(estimates[index], 0)));
  const { candidates, weights, cycle, noises } = replay;
  const best = [...weights.keys()].sort((a, b) => weights[b] - weights[a]).slice(0, SMOOTHERS);
  const total = best.reduce((sum, index) => sum + weights[index], 0);
  const history = samples.map(() => new Float64Array(levels.size));
  for (const index of best) {
    const filter = new Filter(candidates[index], levels, cycle, pollsters.length);
    let count = 0;
    const smoothed: Float64Array[] = [];
    for (const polls of samples) {
      for (const [place, poll] of polls.entries()) {
        filter.observe(poll, noises[count++]);
        // A period's level is that at its middle poll.
        if (place === Math.floor(polls.length / 2)) smoothed.push(filter.rememberLevel());
      }
    }
    for (const [period, shares] of smoothed.entries()) addScaled(history[period], weights[index] / total, shares);
  }
  return history.map((shares) => floored(levels, shares));
}
