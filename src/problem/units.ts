import { largestMagnitude } from "../numerics/vectors.js";
import type { Problem } from "./problem.js";

/** The sizes of x, t, u and m that count as 1. They scale as those do, so ratios to them have no dimension. */
export interface Units {
  length: number;
  time: number;
  value: number;
  density: number;
}

/** All are 1 for a unit mass on [−1, 1]ⁿ with T = 1 and |r| = 1. */
export function naturalUnits({ grid, r, mass }: Problem, time: number = grid.horizon): Units {
  const dimensions = grid.shape.length;
  const length = grid.volume ** (1 / dimensions) / 2;
  return {
    length,
    time,
    // A slope of value / length carries people that length in that time.
    value: length ** 2 / (time * (largestMagnitude(r) || 1)),
    density: mass / length ** dimensions,
  };
}
