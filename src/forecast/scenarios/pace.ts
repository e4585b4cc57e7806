import { difference, norm } from "../../numerics/vectors.js";
import { Dynamics } from "../game/dynamics.js";
import { sharesOf } from "../game/game.js";
import type { Levels } from "../levels.js";
import type { SteadyState } from "./steady.js";

/** Of a departure that fades as slowly as any that is fitted, 0.2% is left after this many periods. */
export const SETTLING = 60;
/** The part of a change that may still be to come by then. */
const UNSETTLED = 0.05;
const PACE_STEP = 2 ** 0.5;
const FASTEST = 64;
const STEPS = 12;
const ROUNDING = 1e-6;

/**
 * ν was fitted to small swings of the mean. A change that must cross levels that are all but empty would take far longer
 * than any swing in the data did. Returns by what factor the game must be hastened for some figures of
 * these shares to settle in time.
 */
export function paceFor(
  levels: Levels,
  shares: Float64Array,
  { rules, u, shares: end }: SteadyState,
  figuresOf: (levels: Levels, shares: Float64Array) => number[],
): number {
  const figures = (each: Float64Array): Float64Array => Float64Array.from(figuresOf(levels, each));
  const distance = (from: Float64Array): number => norm(difference(figures(from), figures(end)));
  const dynamics = new Dynamics(levels, rules.diffusion, true);
  const allowed = UNSETTLED * distance(shares) + ROUNDING;
  let pace = 1;
  for (; pace < FASTEST; pace *= PACE_STEP) {
    let m: Float64Array = shares.map((share, node) => share / levels.cells[node]);
    for (let step = 0; step < STEPS; step++) m = dynamics.advance(m, u, (pace * SETTLING) / STEPS);
    if (distance(sharesOf(levels, m)) <= allowed) break;
  }
  return pace;
}
