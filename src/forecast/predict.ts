import { futureDates } from "../data/calendar.js";
import type { Series } from "../data/series.js";
import { counted } from "../data/wording.js";
import { scale, smallest } from "../numerics/vectors.js";
import type { NodeValues } from "../problem/spec.js";
import { solve } from "../solver/solve.js";
import type { Calibration } from "./calibration/calibration.js";
import { describe } from "./describe.js";
import { fitGame, sharesOf } from "./game/game.js";
import { problemOf } from "./game/problem.js";
import { intervalsFor } from "./intervals.js";
import { type Levels, meansOf } from "./levels.js";
import type { Settings } from "./options.js";
import type { Forecast } from "./types.js";

/** With fewer past errors than this at the horizon, the intervals are a rough guide. */
const ERRORS_TO_TRUST = 20;

function flatten(values: NodeValues): number[] {
  return values.flatMap((entry) => (Array.isArray(entry) ? flatten(entry) : entry));
}

function readShares(levels: Levels, density: NodeValues): Float64Array {
  const shares = sharesOf(levels, Float64Array.from(flatten(density)));
  return scale(shares, 1 / shares.reduce((sum, share) => sum + share));
}

function cautions({ period, observations }: Series, shares: Float64Array[], trustedPeriods: number): string[] {
  const warnings: string[] = [];
  const horizon = shares.length;
  if (observations.length - horizon < ERRORS_TO_TRUST) {
    warnings.push(
      `A history of ${counted(observations.length, period)} leaves few past errors at ${counted(horizon, period)} ahead, so the intervals are rough.`,
    );
  }
  if (trustedPeriods < horizon) {
    warnings.push(
      `The solution meets the model's equations for only ${counted(trustedPeriods, period)}; do not rely on the rest.`,
    );
  }
  if (shares.some((each) => smallest(each) < 0)) {
    warnings.push('Some shares are negative; the "robust" method keeps them non-negative.');
  }
  return warnings;
}

/** The forecast from the end of a series, given its calibration: the shares are read from the minimiser of J. */
export async function predict(series: Series, calibration: Calibration, settings: Settings): Promise<Forecast> {
  const { horizon, terms, signal, solver } = settings;
  const { period, axes, observations } = series;
  const { levels } = calibration;
  const origin = observations[observations.length - 1].date;
  const game = fitGame(calibration, terms.kernel);
  const about = `Calibrated on data up to ${origin}. Each time step is one ${period}; a share is m times its node's trapezoid weight.`;
  const problem = { ...problemOf(game, horizon, about), ...(solver.method && { method: solver.method }) };
  const solution = await solve(problem, solver);
  signal?.throwIfAborted();

  const shares = solution.m.slice(1).map((density) => readShares(levels, density));
  const intervals = intervalsFor(calibration, shares);
  const trustedPeriods = Math.round(solution.trustHorizon.time * horizon);
  return {
    format: "mfgcast-forecast",
    version: 1,
    origin,
    period,
    axes,
    periods: futureDates(series, horizon).map((date, index) => {
      const means = meansOf(levels, shares[index]);
      return { date, shares: Array.from(shares[index]), mean: means[0], means, intervals: intervals[index] };
    }),
    status: solution.status,
    message: solution.message,
    trustedPeriods,
    description: describe(series, calibration, game, terms),
    warnings: [...solution.warnings, ...cautions(series, shares, trustedPeriods)],
    problem,
  };
}
