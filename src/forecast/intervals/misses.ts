import type { Calibration } from "../calibration/calibration.js";
import { project } from "../calibration/estimate.js";
import { withLean } from "../calibration/leans.js";
import { quantities } from "./quantities.js";

const MOST_ERRORS = 200;
const FEWEST_ERRORS = 5;
/** Errors from this first part of the history, when the filters were still learning, are left out. */
const LEARNING = 0.15;

/** The sizes of one past forecast's errors, one per quantity. Its origin and target are indices of observations. */
export interface Miss {
  origin: number;
  target: number;
  sizes: number[];
  /** The polls of one period err together, so each counts for less than a whole error. */
  weight: number;
}

function missesOf(calibration: Calibration, origin: number, target: number, ahead: number): Miss[] {
  const { levels, observations, estimates, samples } = calibration;
  const lead = observations[target].step - observations[origin].step;
  const level = project(estimates[origin], lead);
  // An error at a shorter lead is stretched as a random walk's would be.
  const stretch = Math.sqrt(Math.max(1, ahead / lead));
  const weight = 1 / Math.sqrt(samples[target].length);
  return samples[target].map(({ shares, pollster }) => {
    const lean = pollster === undefined ? undefined : estimates[origin].leans[pollster];
    const forecast = quantities(levels, withLean(levels, level, lean));
    const outcome = quantities(levels, shares);
    const factor = stretch / (lean?.spread ?? 1);
    return { origin, target, weight, sizes: forecast.map((value, index) => factor * Math.abs(value - outcome[index])) };
  });
}

/** The latest errors at a lead of `ahead` or, across a gap, just over. Too few are made up from shorter leads. */
export function pastMisses(calibration: Calibration, ahead: number): Miss[] {
  const { observations, samples } = calibration;
  const firstOrigin = Math.max(1, Math.floor(LEARNING * observations.length));
  const misses: Miss[] = [];
  let evidence = 0;
  let origin = observations.length - 1;
  for (let target = origin; target > firstOrigin && evidence < MOST_ERRORS; target--) {
    while (origin > firstOrigin && observations[target].step - observations[origin].step < ahead) origin--;
    const isShort = observations[target].step - observations[origin].step < ahead;
    if (isShort && misses.length >= FEWEST_ERRORS) break;
    misses.unshift(...missesOf(calibration, origin, target, ahead));
    evidence += Math.sqrt(samples[target].length);
  }
  return misses;
}
