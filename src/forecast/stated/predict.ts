import { naming } from "../../common/errors.js";
import type { Series } from "../../data/series.js";
import { counted } from "../../data/wording.js";
import { split } from "../../numerics/vectors.js";
import { discretise } from "../../problem/problem.js";
import { solveWithDraws } from "../../solver/solve.js";
import type { Calibration } from "../calibration/calibration.js";
import { flatten, readShares, sharesOf } from "../game/game.js";
import type { Levels } from "../levels.js";
import type { Settings, StatedGame } from "../options.js";
import { periodsFor } from "../periods.js";
import type { Prediction } from "../prediction.js";
import type { InferredPeriod } from "../types.js";
import { describeFit } from "./describe.js";
import { posteriorIntervals } from "./intervals.js";
import { historyProblem } from "./problem.js";
import { median, pooledAt, windowOf } from "./surveys.js";

/** Shares are not believed once the bound on their relative error passes this. */
const LARGEST_BOUND = 0.4;

/** −r ∇u along each axis. At the ends of the scale it is taken between the last two levels. */
function driftsOf({ shape, strides, spacings }: Levels, u: Float64Array, r: Float64Array): number[][] {
  return shape.map((count, axis) =>
    Array.from(u, (_, node) => {
      const level = Math.floor(node / strides[axis]) % count;
      const [back, on] = [Number(level > 0), Number(level < count - 1)];
      const rise = u[node + on * strides[axis]] - u[node - back * strides[axis]];
      return (-r[node] * rise) / ((back + on) * spacings[axis]);
    }),
  );
}

/** Fits the user's game to the latest surveys, and reads the coming shares from the same minimiser. */
export async function predictByStatedGame(
  series: Series,
  calibration: Calibration,
  { spec, window: periods }: StatedGame,
  { horizon, solver }: Settings,
  signal?: AbortSignal,
): Promise<Prediction> {
  const { levels, calendar, observations } = calibration;
  const window = windowOf(calibration, periods);
  const { surveys } = window;
  const [start, origin] = [surveys[0].step, calendar[calendar.length - 1].step];
  const problem = historyProblem(spec, levels, surveys, origin + horizon);
  naming("game", () => discretise(problem));
  const { solution, draws = [] } = await solveWithDraws(problem, { ...solver, signal });
  signal?.throwIfAborted();

  const { estimates, fit, t, estimatedError, parameters } = solution;
  const now = origin - start;
  const deviationsAt = (ahead: number): Float64Array[] =>
    draws.map((draw) => sharesOf(levels, split(draw, 2 * t.length)[t.length + now + ahead]));
  const people = median(surveys.map(({ size }) => size)) * parameters.dataWeight;
  const periodsOf = periodsFor(series, calibration, horizon, posteriorIntervals(levels, deviationsAt, people));
  const shares = solution.m.slice(now + 1).map((density) => readShares(levels, density));

  const values = Object.fromEntries(Object.entries(estimates ?? {}).map(([name, { value }]) => [name, value]));
  const r = split(discretise(problem, values).r, t.length);
  const inferredAt = (date: string, step: number): InferredPeriod => {
    const u = flatten(solution.u[step - start]);
    const fitted = Array.from(readShares(levels, solution.m[step - start]));
    return {
      date,
      ahead: step - origin,
      shares: fitted,
      u: Array.from(u),
      drifts: driftsOf(levels, u, r[step - start]),
    };
  };
  const seen = observations.slice(-periods);
  const inferred = [
    ...seen.map(({ date, step }) => ({ ...inferredAt(date, step), surveyed: Array.from(pooledAt(surveys, step)) })),
    ...periodsOf(shares).map(({ date }, index) => inferredAt(date, origin + index + 1)),
  ];
  const firstDoubt = estimatedError.m.slice(now + 1).findIndex((bound) => bound > LARGEST_BOUND);
  const trustedPeriods = firstDoubt < 0 ? horizon : firstDoubt;
  return {
    shares,
    periodsOf,
    solution,
    trustedPeriods,
    description: describeFit(
      series,
      calibration,
      window,
      seen.map(({ date }) => date),
      solution,
    ),
    warnings:
      trustedPeriods < horizon
        ? [
            `The surveys do not pin the game's shares down from ${counted(trustedPeriods + 1, series.period)} ahead; do not rely on those.`,
          ]
        : [],
    problem,
    extras: { ...(estimates && { estimates }), ...(fit && { fit }), inferred },
  };
}
