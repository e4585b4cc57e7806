// Sparse levels can make the calibrated game slow to answer a change, and touchy about its size.
import { addScaled, difference, norm, scale, sum } from "../../numerics/vectors.js";
import { createRuler } from "../evaluation/distances.js";
import { Dynamics } from "../game/dynamics.js";
import { SETTLING, sharesOf } from "../game/game.js";
import type { Levels } from "../levels.js";
import { newton } from "./continuation.js";
import type { SteadyGame, SteadyState } from "./steady.js";

/** The part of a change that may still be to come when the game should have settled. */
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

/** By what part of its own size a change may differ between two states of the season or the slow swing. */
const TOUCHY = 0.3;

/** Whether rules that were sized on one steady game would do something quite different in another, near it. */
export function isTouchy(sized: SteadyGame, changed: SteadyState, other: SteadyGame): boolean {
  const [before, after] = [sized.unchanged, changed].map((state) => sized.averages(state));
  const guess = Float64Array.from(
    other.averages(other.unchanged),
    (average, index) => average + after[index] - before[index],
  );
  const responseTo = (averages: Float64Array): SteadyState => other.response(changed.rules, [...averages], changed.u);
  const root = newton(
    (averages) => difference(averages, Float64Array.from(other.averages(responseTo(averages)))),
    guess,
  );
  if (!root) return true;
  const { shares } = responseTo(root);
  return departsBy(
    sized.levels,
    [sized.unchanged.shares, changed.shares],
    [other.unchanged.shares, shares],
    TOUCHY,
    ROUNDING,
  );
}

export type Shift = [before: Float64Array, after: Float64Array];

/** Whether one shift differs from another by more than a part of that one's size and a margin, in Wasserstein distance. */
export function departsBy(
  levels: Levels,
  [before, after]: Shift,
  [from, to]: Shift,
  part: number,
  margin: number,
): boolean {
  const ruler = createRuler(levels);
  const expected = addScaled(difference(after, before), 1, from);
  return ruler.errors(to, expected).wasserstein > part * ruler.errors(after, before).wasserstein + margin;
}

/** Other shares, shifted alike: a level gains as many people, or loses the same part of its own. */
export function transferred([before, after]: Shift, shares: Float64Array): Float64Array {
  if (after === before) return shares;
  const moved = shares.map((share, level) =>
    after[level] >= before[level] ? share + after[level] - before[level] : (share * after[level]) / before[level],
  );
  return scale(moved, 1 / sum(moved));
}
