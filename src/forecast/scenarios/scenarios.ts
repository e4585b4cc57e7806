import { naming, quote } from "../../common/errors.js";
import type { Series } from "../../data/series.js";
import { targetOf } from "../calibration/estimate.js";
import { type Game, type Path, pathOf, readShares, sharesOf } from "../game/game.js";
import type { Settings } from "../options.js";
import type { PeriodsOf } from "../periods.js";
import type { ScenarioForecast } from "../types.js";
import { emptyingCautions, restCaution, sideCautions, tippingCautions } from "./cautions.js";
import { describeScenario } from "./describe.js";
import { eventsOf, shocked } from "./events.js";
import { planOf } from "./plan.js";
import { expectations, play } from "./play.js";
import { EquilibriumGame } from "./problem.js";
import type { Scenario } from "./schema.js";
import { SETTLING, transferred } from "./sparse.js";
import { SteadyGame } from "./steady.js";

/** The plain forecast that scenarios depart from. */
export interface Baseline {
  series: Series;
  game: Game;
  /** For each period ahead. */
  shares: Float64Array[];
  periodsOf: PeriodsOf;
}

function placeOf({ name }: Scenario): string {
  return `Scenario ${quote(name)}`;
}

/** Each scenario as the equilibrium of its changed game. All are checked before any is solved. */
export async function playScenarios(
  { series, game, shares: plain, periodsOf }: Baseline,
  { scenarios, horizon, solver: { backend, maxIterations } }: Settings,
  signal?: AbortSignal,
): Promise<{ scenarios?: ScenarioForecast[]; warnings: string[] }> {
  if (scenarios.length === 0) return { warnings: [] };
  const { levels, estimate } = game;
  const dates = periodsOf(plain).map(({ date }) => date);
  const lasting = new SteadyGame(game, targetOf({ ...estimate, season: [] }, Infinity));
  const present = new SteadyGame(game, targetOf(estimate, 0));
  const plans = scenarios.map((scenario) =>
    naming(placeOf(scenario), () => planOf(scenario, eventsOf(scenario, series, dates), lasting, present)),
  );
  // The game goes on until the condition at its end no longer matters within the horizon.
  const last = horizon + SETTLING;
  const moving = pathOf(game, last + 1);
  const rest = lasting.unchanged;
  const restDensity = rest.shares.map((share, node) => share / levels.cells[node]);
  const resting: Path = { u: moving.u.map(() => rest.u), m: moving.m.map(() => restDensity) };

  const results: ScenarioForecast[] = [];
  const warnings: string[] = [];
  for (const [index, scenario] of scenarios.entries()) {
    const plan = plans[index];
    const { atRest, pace, shock } = plan;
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
      description: describeScenario(scenario, plan, series, dates),
      status: worst?.status ?? "converged",
      message: worst?.message ?? "There was nothing to solve.",
    });
    const end = solutions.at(-1)?.m.at(-1);
    const [sized, unchangedEnd] = [expectations(plan, Infinity).end.shares, sharesOf(levels, changed.path.m[last])];
    const cautions = [
      ...emptyingCautions(rest.shares, plan.pushed.shares),
      ...sideCautions(levels, [rest.shares, plan.unpushed.shares]),
      ...(atRest ? [restCaution(pace)] : []),
      ...(end ? tippingCautions(levels, [rest.shares, sized], [unchangedEnd, readShares(levels, end)]) : []),
    ];
    warnings.push(...cautions.map((caution) => `${placeOf(scenario)}: ${caution}`));
  }
  return { scenarios: results, warnings };
}
