import type { Series } from "../data/series.js";
import { solve } from "../solver/solve.js";
import type { Calibration } from "./calibration/calibration.js";
import { cautions, silenceCautions, trendCautions } from "./cautions.js";
import { describe, describeProblem } from "./describe.js";
import { fitGame, pathOf, readShares, sharesOf } from "./game/game.js";
import { problemOf } from "./game/problem.js";
import type { Settings } from "./options.js";
import { periodsFor, pollsterForecasts } from "./periods.js";
import type { Prediction } from "./prediction.js";
import { playScenarios } from "./scenarios/scenarios.js";
import { predictByStatedGame } from "./stated/predict.js";
import type { Forecast } from "./types.js";

async function predictByCalibratedGame(
  series: Series,
  calibration: Calibration,
  settings: Settings,
  signal?: AbortSignal,
): Promise<Prediction> {
  const { horizon, terms, solver } = settings;
  const { levels, calendar } = calibration;
  const game = fitGame(calibration, terms.kernel);
  const path = pathOf(game, horizon);
  const problem = {
    description: describeProblem(calendar[calendar.length - 1].date, series.period),
    ...problemOf(game, path),
    method: solver.method ?? "robust",
  };
  const solution = await solve(problem, { ...solver, signal });
  signal?.throwIfAborted();

  const shares = solution.m.slice(1).map((density) => readShares(levels, density));
  const expected = path.m.slice(1).map((density) => sharesOf(levels, density));
  const periodsOf = periodsFor(series, calibration, horizon);
  const trustedPeriods = Math.round(solution.trustHorizon.time * horizon);
  const { warnings, ...extras } = await playScenarios({ series, game, shares, periodsOf }, settings, signal);
  return {
    shares,
    periodsOf,
    solution,
    trustedPeriods,
    description: describe(series, calibration, game, terms),
    warnings: [
      ...cautions(series, shares, expected, trustedPeriods),
      ...(terms.momentum ? [] : trendCautions(series, levels)),
      ...warnings,
    ],
    problem,
    extras,
  };
}

/**
 * The forecast from the end of a series, given its calibration: the shares are read from the minimiser of J.
 * Every forecast comes through here: of one series or of a group, with pollsters or without, and each of a backtest.
 */
export async function predict(
  series: Series,
  calibration: Calibration,
  settings: Settings,
  signal?: AbortSignal,
): Promise<Forecast> {
  const { period, axes, observations } = series;
  const { date: origin, step } = calibration.calendar[calibration.calendar.length - 1];
  const periodsSinceData = step - observations[observations.length - 1].step;
  const { shares, periodsOf, solution, trustedPeriods, description, warnings, problem, extras } = await (settings.game
    ? predictByStatedGame(series, calibration, settings.game, settings, signal)
    : predictByCalibratedGame(series, calibration, settings, signal));
  return {
    format: "mfgcast-forecast",
    version: 1,
    origin,
    period,
    axes,
    periods: periodsOf(shares),
    ...extras,
    ...(series.polls && { pollsters: pollsterForecasts(calibration, shares, periodsOf) }),
    ...(periodsSinceData > 0 && { periodsSinceData }),
    status: solution.status,
    message: solution.message,
    trustedPeriods,
    description,
    warnings: [...solution.warnings, ...silenceCautions(series, periodsSinceData), ...warnings],
    problem,
  };
}
