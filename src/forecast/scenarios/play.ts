import { solve } from "../../solver/solve.js";
import type { Solution } from "../../solver/types.js";
import { readShares } from "../game/game.js";
import type { Levels } from "../levels.js";
import type { SolverChoices } from "../options.js";
import { pushIn, shocked } from "./events.js";
import type { Plan } from "./plan.js";
import type { EquilibriumGame, Prospect } from "./problem.js";
import type { SteadyState } from "./steady.js";

/** An emptied level comes out a hair to either side of 0. */
function withoutRounding(share: number): number {
  return Math.abs(share) < 1e-12 ? 0 : share;
}

export function expectations({ pushes, pushed }: Plan, period: number): Pick<Prospect, "slopeIn" | "end"> {
  const stateIn = (later: number): SteadyState => pushed.get(pushIn(pushes, later, period)) as SteadyState;
  return { slopeIn: (later) => stateIn(later).rules.slope, end: stateIn(Infinity) };
}

/**
 * People follow one equilibrium until news comes, and then the equilibrium of what they now know, from where they stand.
 * `plain` holds the unchanged game's shares for each period ahead. A shock's own period is returned as it was before it.
 */
export async function play(
  levels: Levels,
  game: EquilibriumGame,
  plain: Float64Array[],
  plan: Plan,
  solver: SolverChoices,
): Promise<{ shares: Float64Array[]; solutions: Solution[] }> {
  const { pushes, shock, changesRules } = plan;
  const shares = [...plain];
  const densityAfter = (period: number): Float64Array => {
    if (period === 0) return game.path.m[0];
    const standing = period === shock?.period ? shocked(levels, shares[period - 1], shock) : shares[period - 1];
    return standing.map((share, node) => share / levels.cells[node]);
  };
  const solutions: Solution[] = [];
  for (let period = 0; period < shares.length; period++) {
    const hasNews =
      (period === 0 && changesRules) || pushes.some(({ known }) => known === period + 1) || period === shock?.period;
    if (!hasNews) continue;
    const prospect = { period, density: densityAfter(period), ...expectations(plan, period + 1) };
    const problem = game.problem(prospect);
    const solution = await solve(problem, {
      ...solver,
      start: problem.kernel === 0 ? undefined : game.start(prospect),
    });
    solver.signal?.throwIfAborted();
    solutions.push(solution);
    for (let later = period; later < shares.length; later++)
      shares[later] = readShares(levels, solution.m[later - period + 1]).map(withoutRounding);
  }
  return { shares, solutions };
}
