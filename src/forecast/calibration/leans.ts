import { addScaled, smallest } from "../../numerics/vectors.js";
import { floored, type Levels, meansOf, tiltsOf } from "../levels.js";
import { averageLean } from "./average-leans.js";
import type { Calibration } from "./calibration.js";
import { type Lean, project } from "./estimate.js";
import { Filter } from "./filter.js";

const RESTORING_PASSES = 3;

/** The shares that a pollster would report of a population with these. */
export function withLean(levels: Levels, shares: Float64Array, lean: Lean | undefined): Float64Array {
  if (!lean) return floored(levels, shares);
  let reported = addScaled(shares.slice(), 1, lean.shift);
  const wanted = meansOf(levels, reported);
  // Raising a share from below 0 moves the means, so they are tilted back.
  for (let pass = 0; pass < RESTORING_PASSES && smallest(reported) < 0; pass++) {
    reported = floored(levels, reported);
    const means = meansOf(levels, reported);
    for (const [axis, tilt] of tiltsOf(levels, reported).entries())
      addScaled(reported, wanted[axis] - means[axis], tilt);
  }
  return floored(levels, reported);
}

/** The history is smoothed under this many of the best candidates. */
const SMOOTHERS = 8;

/** The shares in each past period, as a pollster with no lean and no noise would have found them, given all the polls. */
export function leanFreeHistory({ levels, samples, estimates, pollsters, replay }: Calibration): Float64Array[] {
  if (!replay) return samples.map((_, index) => floored(levels, project(estimates[index], 0)));
  const { candidates, weights, cycle, noises, says } = replay;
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
    const average = averageLean(filter, levels.size, says);
    for (const [period, shares] of smoothed.entries())
      addScaled(history[period], weights[index] / total, addScaled(shares, 1, average));
  }
  return history.map((shares) => floored(levels, shares));
}
