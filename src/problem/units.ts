import type { Grid } from "./grid.js";

/** The sizes of x, t, u and m that count as 1. They scale as those do, so ratios to them have no dimension. */
export interface Units {
  length: number;
  time: number;
  value: number;
  density: number;
}

export function halfWidth({ volume, shape }: Grid): number {
  return volume ** (1 / shape.length) / 2;
}

/** All are 1 for a unit mass on [−1, 1]ⁿ with T = 1 and |r| = 1. */
export function naturalUnits(
  { grid, populations }: { grid: Grid; populations: { mobility: number; mass: number }[] },
  time: number = grid.horizon,
): Units {
  const length = halfWidth(grid);
  const mobility = Math.max(...populations.map((each) => each.mobility));
  const mass = populations.reduce((total, each) => total + each.mass, 0) / populations.length;
  return {
    length,
    time,
    // A slope of value / length carries people that length in that time.
    value: length ** 2 / (time * (mobility || 1)),
    density: mass / length ** grid.shape.length,
  };
}
