import { type Levels, meansOf, spreadsOf } from "../levels.js";
import { type Events, pushIn, shocked } from "./events.js";
import type { Scenario } from "./schema.js";
import { sizeChanges } from "./sizes.js";
import { isTouchy, paceFor } from "./sparse.js";
import type { SteadyGame, SteadyState } from "./steady.js";

/** A scenario in the terms of the game. */
export interface Plan extends Events {
  unpushed: SteadyState;
  /** By the size of the pushes that are felt together. */
  pushed: Map<number, SteadyState>;
  /** Whether the rules differ from the first period on, push aside. */
  changesRules: boolean;
  /** Whether sparse levels call for solving it in the game at rest, and at what pace. */
  atRest: boolean;
  pace: number;
}

function firstMean(levels: Levels, shares: Float64Array): number[] {
  return meansOf(levels, shares).slice(0, 1);
}

/** `lasting` rests where the forecast ends up, and `present` where today's rewards lead. */
export function planOf(scenario: Scenario, events: Events, lasting: SteadyGame, present: SteadyGame): Plan {
  const { levels, unchanged } = lasting;
  const { pushes } = events;
  const turns = pushes.flatMap(({ first, last }) => [first, last + 1]);
  const pushed = sizeChanges(
    lasting,
    scenario,
    pushes.flatMap(({ known }) => turns.map((turn) => pushIn(pushes, turn, known))),
  );
  const [unpushed, ...others] = pushed.values();
  const pace = Math.max(
    paceFor(levels, unchanged.shares, unpushed, spreadsOf),
    ...others.map((state) => paceFor(levels, unpushed.shares, state, firstMean)),
    events.shock ? paceFor(levels, shocked(levels, unpushed.shares, events.shock), unpushed, firstMean) : 1,
  );
  const atRest =
    pace > 1 || [unpushed, ...others].some((state) => state !== unchanged && isTouchy(lasting, state, present));
  return { ...events, unpushed, pushed, changesRules: unpushed !== unchanged, atRest, pace };
}
