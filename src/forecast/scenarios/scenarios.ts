import { naming, quote } from "../../common/errors.js";
import type { Series } from "../../data/series.js";
import { agree, followed, type Game, type Path, pathOf, readShares, SETTLING, sharesOf } from "../game/game.js";
import type { Settings } from "../options.js";
import type { ForecastPeriod, ScenarioForecast } from "../types.js";
import { distanceCautions, emptyingCautions, restCaution, sideCautions, tippingCautions } from "./cautions.js";
import { describeScenario } from "./describe.js";
import { eventsOf, shocked } from "./events.js";
import { planOf } from "./plan.js";
import { expectations, play } from "./play.js";
import { EquilibriumGame } from "./problem.js";
import type { Scenario } from "./schema.js";
import { transferred } from "./sparse.js";
import { SteadyGame } from "./steady.js";

/** The plain forecast that scenarios depart from. */
export interface Baseline {
  /** The periods up to the origin, and the shares that were seen in the series' own. */
  calendar: Series;
  seen: ArrayLike<number>[];
  game: Game;
  /** For each period ahead. */
  shares: Float64Array[];
  periodsOf(shares: Float64Array[]): ForecastPeriod[];
}

function placeOf({ name }: Scenario): string {
  return `scenario ${quote(name)}`;
}

/** Each scenario as the equilibrium of its changed game. All are checked before any is solved. */
export async function playScenarios(
  { calendar, seen, game, shares: plain, periodsOf }: Baseline,
  { scenarios, horizon, solver: { backend, maxIterations } }: Settings,
  signal?: AbortSignal,
): Promise<{ scenarios?: ScenarioForecast[]; warnings: string[] }> {
  if (scenarios.length === 0) return { warnings: [] };
  const { levels } = game;
  const dates = periodsOf(plain).map(({ date }) => date);
  const lasting = new SteadyGame(game, game.lasting);
  const present = new SteadyGame(game, game.target);
  const plans = scenarios.map((scenario) =>
    naming(placeOf(scenario), () => planOf(scenario, eventsOf(scenario, calendar, dates), lasting, present)),
  );
  // The game goes on until the condition at its end no longer matters within the horizon.
  const last = horizon + SETTLING;
  const moving = pathOf(game, last + 1);
  // In a scenario's game nobody moves at a negative rate, so it cannot follow a course that outruns the diffusion.
  const isAbrupt = !agree(
    followed(game, moving, true),
    moving.m.slice(1).map((density) => sharesOf(levels, density)),
    1e-3,
  );
  const rest = lasting.unchanged;
  const restDensity = rest.shares.map((share, node) => share / levels.cells[node]);
  const resting: Path = { u: moving.u.map(() => rest.u), m: moving.m.map(() => restDensity) };

  const results: ScenarioForecast[] = [];
  const warnings: string[] = [];
  for (const [index, scenario] of scenarios.entries()) {
    const plan = plans[index];
    const { pace, shock } = plan;
    const atRest = plan.atRest || isAbrupt;
    const changed = new EquilibriumGame(game, atRest ? resting : moving, rest, pace);
    const unchanged = atRest ? plain.map(() => rest.shares) : plain;
    const { shares: played, solutions } = await play(levels, changed, unchanged, plan, {
      backend,
      maxIterations,
      signal,
    });
    const shares = played
      .map((each, period) => (atRest ? transferred([rest.shares, each], plain[period]) : each))
      .map((each, period) => (period + 1 === shock?.period ? shocked(levels, each, shock) : each));
    const worst = solutions.find(({ status }) => status !== "converged") ?? solutions.at(-1);
    results.push({
      name: scenario.name,
      periods: periodsOf(shares),
      description: describeScenario(scenario, plan, calendar, dates),
      status: worst?.status ?? "converged",
      message: worst?.message ?? "There was nothing to solve.",
    });
    const end = solutions.at(-1)?.m.at(-1);
    const [sized, unchangedEnd] = [expectations(plan, Infinity).end.shares, sharesOf(levels, changed.path.m[last])];
    const cautions = [
      ...distanceCautions(calendar, [...seen, ...plain], shares),
      ...[...plan.pushed.values()].flatMap((state) => emptyingCautions(rest.shares, state.shares)).slice(-1),
      ...sideCautions(levels, [rest.shares, plan.unpushed.shares]),
      ...(atRest ? [restCaution(pace)] : []),
      ...(end ? tippingCautions(levels, [rest.shares, sized], [unchangedEnd, readShares(levels, end)]) : []),
    ];
    warnings.push(...cautions.map((caution) => `${placeOf(scenario)}: ${caution}`));
  }
  return { scenarios: results, warnings };
}
