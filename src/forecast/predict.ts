import type { ProblemSpec } from "../problem/spec.js";
import { solve } from "../solver/solve.js";
import type { Solution } from "../solver/types.js";
import { datesAhead } from "./answers.js";
import { cautions } from "./cautions.js";
import { describe, describeProblem } from "./describe.js";
import { movedAs } from "./futures/future.js";
import { periodsOf } from "./futures/intervals.js";
import { drawCount } from "./futures/simulate.js";
import { agree, fitGame, followed, type Game, type Path, pathOf, readShares } from "./game/game.js";
import { problemOf } from "./game/problem.js";
import type { Fit } from "./model/fit.js";
import { futuresOf } from "./model/forward.js";
import type { Settings } from "./options.js";
import type { Prediction } from "./prediction.js";
import { playScenarios } from "./scenarios/scenarios.js";
import { predictByLearning } from "./stated/learn.js";
import { predictByGame } from "./stated/predict.js";

/** Shares this close are the same forecast. */
const AGREEMENT = 1e-6;

type Ending = Pick<Prediction, "status" | "message" | "trustedPeriods"> &
  Pick<Solution, "warnings"> & { shares: Float64Array[] };

/**
 * The rewards make the path's u meet the value equation, and the penalty is measured from that u. So if people who follow
 * it move as the path says, J is at its minimum there already.
 */
function certified(game: Game, path: Path, shares: Float64Array[]): Ending | undefined {
  if (!agree(followed(game, path), shares, AGREEMENT)) return undefined;
  const message = "The calibrated path meets the game's equations, so J needed no descent.";
  return { shares, status: "converged", message, trustedPeriods: shares.length, warnings: [] };
}

async function minimised(
  problem: ProblemSpec,
  { levels }: Game,
  expected: Float64Array[],
  { solver }: Settings,
  signal?: AbortSignal,
): Promise<Ending> {
  const { m, status, message, warnings, trustHorizon } = await solve(problem, { ...solver, signal });
  signal?.throwIfAborted();
  const found = m.slice(1).map((density) => readShares(levels, density));
  const trustedPeriods = Math.round(trustHorizon.time * expected.length);
  const ending = { status, message, trustedPeriods };
  // The levels are the grid itself, so where the course is met the solver's doubts about a finer one do not apply.
  return agree(found, expected, AGREEMENT)
    ? { ...ending, shares: expected, warnings: [] }
    : { ...ending, shares: found, warnings };
}

export interface Occasion {
  signal?: AbortSignal;
  /** Whether it is one forecast of many, in a backtest or among groups. Those skip a descent that is sure to change nothing. */
  isOneOfMany: boolean;
  /** The shares of each period ahead, to stand in place of the model's. */
  given?: Float64Array[];
}

/** Poses the model's course as a mean field game, and reads the shares from the minimiser of its J. */
async function predictByModel(
  fit: Fit,
  settings: Settings,
  { signal, isOneOfMany, given }: Occasion,
): Promise<Prediction> {
  const { horizon, terms, solver } = settings;
  const { series, calendar, levels } = fit;
  const futureOf = futuresOf(fit, horizon, drawCount(settings) > 0);
  const modelled = futureOf();
  const expected = given ?? modelled.shares;
  const game = fitGame(fit, expected, terms.kernel);
  const path = pathOf(game, horizon);
  const problem = (): ProblemSpec => ({
    description: describeProblem(calendar[calendar.length - 1].date, series.period),
    ...problemOf(game, path),
    method: solver.method ?? "robust",
  });
  const mayCertify = isOneOfMany && Object.values(solver).every((choice) => choice === undefined);
  const { shares, warnings, ...ending } =
    (mayCertify ? certified(game, path, expected) : undefined) ??
    (await minimised(problem(), game, expected, settings, signal));
  const future = { ...modelled, shares };
  return {
    ...ending,
    future,
    futureOf: (source) =>
      shares === modelled.shares ? futureOf(source) : movedAs(levels, futureOf(source), modelled.shares, shares),
    async explain() {
      const baseline = {
        calendar: { ...series, observations: calendar },
        seen: future.people ? [] : series.observations.map((each) => each.shares),
        game,
        shares,
        periodsOf: (own: Float64Array[]) => periodsOf(levels, datesAhead(fit, horizon), { ...future, shares: own }),
      };
      const played = await playScenarios(baseline, settings, signal);
      return {
        ...played,
        description: describe(fit, game),
        warnings: [...warnings, ...cautions(series, shares, expected, ending.trustedPeriods), ...played.warnings],
        problem: problem(),
      };
    },
  };
}

/** Every forecast comes through here: of one series or of a group, with pollsters or without, and each of a backtest. */
export async function predict(fit: Fit, settings: Settings, occasion: Occasion): Promise<Prediction> {
  if (!settings.game) return predictByModel(fit, settings, occasion);
  const { spec, window } = settings.game;
  if (spec !== "learn") return predictByGame(fit, { spec, window }, settings, occasion.signal);
  return predictByLearning(fit, await predictByModel(fit, settings, occasion), window, settings, occasion.signal);
}
