import { InputError } from "../../common/errors.js";
import { difference } from "../../numerics/vectors.js";
import { meansOf, spreadsOf } from "../levels.js";
import { type Equations, followRoot, slopesOf } from "./continuation.js";
import { type Scenario, VOLATILITY_RANGE } from "./schema.js";
import type { Rules, SteadyGame, SteadyState } from "./steady.js";

/** A change in the analyst's terms, and the coefficients of the game that are sized to bring it about. */
interface Change {
  key: string;
  /** The amount that changes nothing, and the least and the most that the scale has room for. */
  none: number;
  range: readonly [number, number];
  coefficients: number;
  rules(coefficients: number[], amount: number): Rules;
  /** How far a state is from the amount: one number for each coefficient. */
  misses(state: SteadyState, amount: number): number[];
}

/** The part of the way to an end of the scale, or to no spread at all, that a scenario may go. */
const ROOM = 0.9;

function volatility(_: SteadyGame, { rules }: SteadyState): Change {
  return {
    key: "volatility",
    none: 1,
    range: VOLATILITY_RANGE,
    coefficients: 0,
    rules: (_, factor) => ({ ...rules, diffusion: factor * rules.diffusion }),
    misses: () => [],
  };
}

function conformity(game: SteadyGame, before: SteadyState): Change {
  const spreads = spreadsOf(game.levels, before.shares);
  const unit = game.rewardUnit(before.rules);
  return {
    key: "conformity",
    none: 0,
    range: [ROOM * (1 - 1 / Math.max(...spreads)), ROOM],
    coefficients: spreads.length,
    rules: (strengths) => ({ ...before.rules, attraction: strengths.map((strength) => unit * strength) }),
    misses: ({ shares }, c) => spreadsOf(game.levels, shares).map((spread, axis) => spread - (1 - c) * spreads[axis]),
  };
}

function push(game: SteadyGame, before: SteadyState): Change {
  const [mean] = meansOf(game.levels, before.shares);
  const unit = game.rewardUnit(before.rules);
  return {
    key: "push.by",
    none: 0,
    range: [ROOM * (-1 - mean), ROOM * (1 - mean)],
    coefficients: 1,
    rules: ([slope]) => ({ ...before.rules, slope: unit * slope }),
    misses: ({ shares }, by) => [meansOf(game.levels, shares)[0] - mean - by],
  };
}

function determinant([first, ...rest]: Float64Array[]): number {
  if (!first) return 1;
  const minor = (column: number): number => determinant(rest.map((row) => row.filter((_, other) => other !== column)));
  return first.reduce((sum, entry, column) => sum + (-1) ** column * entry * minor(column), 0);
}

/** Follows the steady state as the change grows towards an amount. It may end, or jump, before that. */
function approach(
  game: SteadyGame,
  before: SteadyState,
  change: Change,
  amount: number,
): { state: SteadyState; reached: number } {
  const amountAt = (fraction: number): number => (1 - fraction) * change.none + fraction * amount;
  let guess = before.u;
  const stateAt = (unknowns: Float64Array, fraction: number): SteadyState => {
    const averages = Array.from(unknowns);
    const rules = change.rules(averages.splice(0, change.coefficients), amountAt(fraction));
    const state = game.response(rules, averages, guess);
    if (state.u.every(Number.isFinite)) guess = state.u;
    return state;
  };
  const surprisesOf = (state: SteadyState, unknowns: Float64Array): Float64Array =>
    difference(unknowns.subarray(change.coefficients), Float64Array.from(game.averages(state)));
  const equations: Equations = (unknowns, fraction) => {
    const state = stateAt(unknowns, fraction);
    return Float64Array.of(...change.misses(state, amountAt(fraction)), ...surprisesOf(state, unknowns));
  };
  // Past a tipping point, people who expect a small shift of the crowd make a larger one.
  const isStable = (root: Float64Array, fraction: number): boolean => {
    const surprisesAt = (averages: Float64Array): Float64Array => {
      const unknowns = Float64Array.of(...root.subarray(0, change.coefficients), ...averages);
      return surprisesOf(stateAt(unknowns, fraction), unknowns);
    };
    const averages = root.slice(change.coefficients);
    return determinant(slopesOf(surprisesAt, averages, surprisesAt(averages))) > 0;
  };
  const start = Float64Array.of(...new Float64Array(change.coefficients), ...game.averages(before));
  const { root, fraction } = followRoot(equations, start, isStable);
  return { state: stateAt(root, fraction), reached: amountAt(fraction) };
}

function apply(game: SteadyGame, before: SteadyState, change: Change, amount = change.none): SteadyState {
  const { key, none, range } = change;
  if (amount === none) return before;
  if (range[0] <= amount && amount <= range[1]) {
    const { state, reached } = approach(game, before, change, amount);
    if (reached === amount) return state;
  }
  const [least, most] = range.map((end) => 1000 * approach(game, before, change, end).reached);
  const [low, high] = [Math.ceil(least) / 1000, Math.floor(most) / 1000];
  const remedy =
    low < high ? `choose a value from ${low} to ${high}` : "no other value has room either, so leave it out";
  throw new InputError(`${key}: ${amount} is out of reach for these data on their scale; ${remedy}`);
}

/**
 * The changed game at rest under pushes of each size, of which 0 is always one. Each change is sized on top of those
 * before it.
 */
export function sizeChanges(game: SteadyGame, scenario: Scenario, sizes: number[]): Map<number, SteadyState> {
  const { unchanged } = game;
  const stirred = apply(game, unchanged, volatility(game, unchanged), scenario.volatility);
  const unpushed = apply(game, stirred, conformity(game, stirred), scenario.conformity);
  return new Map([...new Set([0, ...sizes])].map((by) => [by, apply(game, unpushed, push(game, unpushed), by)]));
}
