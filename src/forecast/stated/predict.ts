import { naming } from "../../common/errors.js";
import { counted } from "../../data/wording.js";
import { median } from "../../numerics/median.js";
import { split } from "../../numerics/vectors.js";
import { discretise } from "../../problem/problem.js";
import { mobilityAtEstimates } from "../../solver/estimated.js";
import { solveWithDraws } from "../../solver/solve.js";
import { datesAhead } from "../answers.js";
import { drawCount } from "../futures/simulate.js";
import { flatten, readShares, sharesOf } from "../game/game.js";
import type { Levels } from "../levels.js";
import type { Fit } from "../model/fit.js";
import { futuresOf } from "../model/forward.js";
import type { Settings } from "../options.js";
import type { Prediction } from "../prediction.js";
import type { InferredPeriod } from "../types.js";
import { describeFit } from "./describe.js";
import { gameFuture } from "./future.js";
import { historyProblem } from "./problem.js";
import type { GameSpec } from "./schema.js";
import { pooledAt, windowOf } from "./surveys.js";

/** The chance that a game is wrong though it explains the surveys, by their sizes: assumed ones make the test easy. */
const DOUBTS = { known: 0.02, assumed: 0.5 };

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

/** Fits a game to the latest surveys, and reads the coming shares from the same minimiser. */
export async function predictByGame(
  fit: Fit,
  { spec, window: periods }: { spec: GameSpec; window: number },
  settings: Settings,
  signal?: AbortSignal,
  subject = "Your game",
): Promise<Prediction> {
  const { horizon, solver } = settings;
  const { levels, series, origin } = fit;
  const window = windowOf(fit, periods);
  const { surveys } = window;
  const start = surveys[0].step;
  const problem = historyProblem(spec, levels, surveys, origin + horizon);
  naming("game", () => discretise(problem));
  const { solution, draws = [] } = await solveWithDraws(problem, { ...solver, signal });
  signal?.throwIfAborted();

  const { status, message, estimates, t, estimatedError, parameters } = solution;
  const now = origin - start;
  const shares = solution.m.slice(now + 1).map((density) => readShares(levels, density));
  const deviations = draws.map((draw) =>
    split(draw, 2 * t.length)
      .slice(t.length + now + 1)
      .map((density) => sharesOf(levels, density)),
  );
  const people = median(surveys.map(({ size }) => size)) * parameters.dataWeight;
  const futureOf = gameFuture(fit, futuresOf(fit, horizon, drawCount(settings) > 0), {
    shares,
    deviations,
    people,
    doubt: solution.fit?.explained ? DOUBTS[window.assumedSize ? "assumed" : "known"] : 1,
  });
  const firstDoubt = estimatedError.m.slice(now + 1).findIndex((bound) => bound > LARGEST_BOUND);
  const trustedPeriods = firstDoubt < 0 ? horizon : firstDoubt;
  return {
    future: futureOf(),
    futureOf,
    status,
    message,
    trustedPeriods,
    ...(estimates && { estimates }),
    ...(solution.fit && { fit: solution.fit }),
    async explain() {
      const r = mobilityAtEstimates(problem, estimates);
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
      const seen = series.observations.slice(-periods);
      const doubt = `The surveys do not pin the game's shares down from ${counted(trustedPeriods + 1, series.period)} ahead; do not rely on those.`;
      return {
        description: describeFit(
          subject,
          fit,
          window,
          seen.map(({ date }) => date),
          solution,
        ),
        warnings: [...solution.warnings, ...(trustedPeriods < horizon ? [doubt] : [])],
        problem,
        inferred: [
          ...seen.map(({ date, step }) => ({
            ...inferredAt(date, step),
            surveyed: Array.from(pooledAt(surveys, step)),
          })),
          ...datesAhead(fit, horizon).map((date, index) => inferredAt(date, origin + index + 1)),
        ],
      };
    },
  };
}
