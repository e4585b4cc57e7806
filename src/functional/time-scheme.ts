import { addScaled, split } from "../numerics/vectors.js";
import { type Grid, isAtRest } from "../problem/grid.js";
import type { Parameters } from "../problem/spec.js";
import { type PerRole, ROLES, type Role } from "./fields.js";

/** Each step takes a field at θ · later + (1 − θ) · earlier, and the coefficients where it takes m. */
export type TimeScheme = PerRole<Float64Array>;

/** Where u runs `backwards` in time, it is implicit in that direction. */
export function timeScheme({ steps }: Grid, { theta, firstTheta }: Parameters, backwards: boolean): TimeScheme {
  const forwards = new Float64Array(steps).fill(theta).with(0, firstTheta);
  return [backwards ? forwards.map((each) => 1 - each).reverse() : forwards, forwards];
}

/** How a step depends on a field at one time: with a share in its value, and a factor in its rate of change. */
export interface StepEnd {
  timeIndex: number;
  shares: PerRole;
  rates: PerRole;
}

/**
 * The earlier end and the later one. At rest there is one, whose rates act on the means alone; a preconditioner that
 * applies them everywhere takes one implicit step towards rest.
 */
export function stepEnds(grid: Grid, thetas: TimeScheme, step: number): StepEnd[] {
  const rate = 1 / grid.timeStep;
  if (isAtRest(grid)) return [{ timeIndex: 0, shares: [1, 1], rates: [-rate, rate] }];
  const later = ROLES.map((role) => thetas[role][step]) as PerRole;
  return [
    { timeIndex: step, shares: [1 - later[0], 1 - later[1]], rates: [-rate, -rate] },
    { timeIndex: step + 1, shares: later, rates: [rate, rate] },
  ];
}

/** Calls `use` with a field's values at each end of each step, and with that step's. */
function forEachEnd(
  [field, onSteps]: Float64Array[],
  role: Role,
  grid: Grid,
  thetas: TimeScheme,
  use: (atEnd: Float64Array, share: number, atStep: Float64Array) => void,
): void {
  const times = split(field, grid.times.length);
  for (const [step, values] of split(onSteps, grid.steps).entries())
    for (const { timeIndex, shares } of stepEnds(grid, thetas, step)) use(times[timeIndex], shares[role], values);
}

/** A field where the steps take it, added to `out`. */
export function atSteps(
  field: Float64Array,
  role: Role,
  grid: Grid,
  thetas: TimeScheme,
  out: Float64Array = new Float64Array((field.length / grid.times.length) * grid.steps),
): Float64Array {
  forEachEnd([field, out], role, grid, thetas, (atEnd, share, atStep) => addScaled(atStep, share, atEnd));
  return out;
}

/** Subtracts the transpose of `atSteps` from a field. */
export function subtractOverTimes(
  field: Float64Array,
  onSteps: Float64Array,
  role: Role,
  grid: Grid,
  thetas: TimeScheme,
): void {
  forEachEnd([field, onSteps], role, grid, thetas, (atEnd, share, atStep) => addScaled(atEnd, -share, atStep));
}

/** A time between `timeIndex` and the next, with the share `later` of the way. */
export interface Moment {
  timeIndex: number;
  later: number;
}

/** The times that a moment reads, each with its share. */
export function sharesOf({ timeIndex, later }: Moment): [timeIndex: number, share: number][] {
  if (later === 0) return [[timeIndex, 1]];
  return [
    [timeIndex, 1 - later],
    [timeIndex + 1, later],
  ];
}
