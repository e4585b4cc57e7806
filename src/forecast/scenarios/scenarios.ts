import { naming, quote } from "../../common/errors.js";
import type { Series } from "../../data/series.js";
import { solve } from "../../solver/solve.js";
import type { Solution } from "../../solver/types.js";
import { type Game, pathOf, readShares, sharesOf } from "../game/game.js";
import { type Levels, meansOf, spreadsOf } from "../levels.js";
import type { Settings, SolverChoices } from "../options.js";
import type { PeriodsOf } from "../periods.js";
import type { ScenarioForecast } from "../types.js";
import { emptyingCautions, paceCautions, tippingCautions } from "./cautions.js";
import { describeScenario } from "./describe.js";
import { type Events, eventsOf } from "./events.js";
import { paceFor, SETTLING } from "./pace.js";
import { EquilibriumGame, type Prospect } from "./problem.js";
import type { Scenario } from "./schema.js";
import { sizeChanges } from "./sizes.js";
import { SteadyGame, type SteadyState } from "./steady.js";

/** The plain forecast that scenarios depart from. */
export interface Baseline {
  series: Series;
  game: Game;
  /** For each period ahead. */
  shares: Float64Array[];
  periodsOf: PeriodsOf;
}

/** A scenario in the terms of the game. */
interface Plan extends Events {
  unpushed: SteadyState;
  pushed: SteadyState;
  /** Whether the rules differ from the first period on, push aside. */
  changesRules: boolean;
  pace: number;
}

/** An emptied level comes out a hair to either side of 0. */
function withoutRounding(share: number): number {
  return Math.abs(share) < 1e-12 ? 0 : share;
}

function shocked({ strides: [stride] }: Levels, shares: Float64Array, shock: Required<Events>["shock"]): Float64Array {
  const after = shares.slice();
  for (let other = 0; other < stride; other++) {
    const movers = shock.share * shares[shock.from * stride + other];
    after[shock.from * stride + other] -= movers;
    after[shock.to * stride + other] += movers;
  }
  return after;
}

function expectations({ push, pushed, unpushed }: Plan, period: number): Pick<Prospect, "slopeIn" | "end"> {
  if (!push || period < push.known) return { slopeIn: () => 0, end: unpushed };
  return {
    slopeIn: (later) => (push.first <= later && later <= push.last ? pushed.rules.slope : 0),
    end: push.last === Infinity ? pushed : unpushed,
  };
}

/** People follow one equilibrium until news comes, and then the equilibrium of what they now know, from where they stand. */
async function play(
  { game, shares: plain }: Baseline,
  changed: EquilibriumGame,
  plan: Plan,
  solver: SolverChoices,
): Promise<{ shares: Float64Array[]; solutions: Solution[] }> {
  const { levels, present } = game;
  const { push, shock, changesRules } = plan;
  const shares = [...plain];
  const solutions: Solution[] = [];
  for (let period = 1; period <= shares.length; period++) {
    if ((period === 1 && changesRules) || period === push?.known || period - 1 === shock?.period) {
      const density = period === 1 ? present : shares[period - 2].map((share, node) => share / levels.cells[node]);
      const prospect = { period: period - 1, density, ...expectations(plan, period) };
      const problem = changed.problem(prospect);
      const solution = await solve(problem, {
        ...solver,
        start: problem.kernel === 0 ? undefined : changed.start(prospect),
      });
      solver.signal?.throwIfAborted();
      solutions.push(solution);
      for (let later = period; later <= shares.length; later++)
        shares[later - 1] = readShares(levels, solution.m[later - period + 1]).map(withoutRounding);
    }
    if (period === shock?.period) shares[period - 1] = shocked(levels, shares[period - 1], shock);
  }
  return { shares, solutions };
}

function planOf(scenario: Scenario, events: Events, steady: SteadyGame): Plan {
  const { levels, unchanged } = steady;
  const { unpushed, pushed } = sizeChanges(steady, scenario);
  const mean = (_: Levels, shares: Float64Array): number[] => meansOf(levels, shares).slice(0, 1);
  const paces = [
    paceFor(levels, unchanged.shares, unpushed, spreadsOf),
    paceFor(levels, unpushed.shares, pushed, mean),
  ];
  if (events.shock) paces.push(paceFor(levels, shocked(levels, unpushed.shares, events.shock), unpushed, mean));
  return { ...events, unpushed, pushed, changesRules: unpushed !== unchanged, pace: Math.max(...paces) };
}

/** Each scenario as the equilibrium of its changed game. All are checked before any is solved. */
export async function playScenarios(
  baseline: Baseline,
  { scenarios, horizon, solver: { backend, maxIterations } }: Settings,
  signal?: AbortSignal,
): Promise<{ scenarios?: ScenarioForecast[]; warnings: string[] }> {
  if (scenarios.length === 0) return { warnings: [] };
  const { series, game, periodsOf } = baseline;
  const dates = periodsOf(baseline.shares).map(({ date }) => date);
  const steady = new SteadyGame(game);
  const placeOf = ({ name }: Scenario): string => `Scenario ${quote(name)}`;
  const plans = scenarios.map((scenario) =>
    naming(placeOf(scenario), () => planOf(scenario, eventsOf(scenario, series, dates), steady)),
  );
  // The game goes on until the condition at its end no longer matters within the horizon.
  const path = pathOf(game, horizon + SETTLING + 1);
  const results: ScenarioForecast[] = [];
  const warnings: string[] = [];
  for (const [index, scenario] of scenarios.entries()) {
    const plan = plans[index];
    const changed = new EquilibriumGame(game, path, steady.unchanged, plan.pace);
    const { shares, solutions } = await play(baseline, changed, plan, { backend, maxIterations, signal });
    const worst = solutions.find(({ status }) => status !== "converged") ?? solutions.at(-1);
    results.push({
      name: scenario.name,
      periods: periodsOf(shares),
      description: describeScenario(scenario, plan, series, dates),
      status: worst?.status ?? "converged",
      message: worst?.message ?? "There was nothing to solve.",
    });
    const { levels } = game;
    const [before, after] = [steady.unchanged.shares, expectations(plan, Infinity).end.shares];
    const [last, plain] = [solutions.at(-1)?.m.at(-1), sharesOf(levels, path.m[horizon + SETTLING])];
    const cautions = [
      ...emptyingCautions(before, plan.pushed.shares),
      ...paceCautions(plan.pace),
      ...(last ? tippingCautions(levels, [before, after], [plain, readShares(levels, last)]) : []),
    ];
    warnings.push(...cautions.map((caution) => `${placeOf(scenario)}: ${caution}`));
  }
  return { scenarios: results, warnings };
}
