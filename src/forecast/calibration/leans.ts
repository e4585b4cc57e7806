import { addScaled } from "../../numerics/vectors.js";
import { floored, type Levels } from "../levels.js";
import type { Calibration } from "./calibration.js";
import { type Lean, project } from "./estimate.js";

/** The shares that a pollster would report of a population with these. */
export function withLean(levels: Levels, shares: Float64Array, lean: Lean | undefined): Float64Array {
  return floored(levels, lean ? addScaled(shares.slice(), 1, lean.shift) : shares);
}

/** The shares in each past period, as a pollster with no lean and no noise would have found them. */
export function leanFreeHistory({ levels, observations, estimates }: Calibration): Float64Array[] {
  return observations.map((_, index) => floored(levels, project(estimates[index], 0)));
}
