import { addScaled, difference, dot, scale, sum } from "../../numerics/vectors.js";
import { createRuler } from "../evaluation/distances.js";
import { movedAs } from "../futures/future.js";
import type { Levels } from "../levels.js";
import { MIN_HISTORY } from "../limits.js";
import type { Fit } from "../model/fit.js";
import { futuresOf } from "../model/forward.js";
import type { Settings } from "../options.js";
import type { Prediction } from "../prediction.js";
import { predictByGame } from "./predict.js";
import type { GameSpec } from "./schema.js";
import { pooledAt, windowOf } from "./surveys.js";

/** People wander, seek or shun the crowd, and climb a reward of any smooth shape. */
export function generalGame({ shape }: Levels): GameSpec {
  const axes = shape.length === 1 ? [""] : ["1", "2"];
  return {
    diffusion: "nu",
    kernel: `-kappa * (${axes.map((axis) => `(x${axis} - y${axis})^2`).join(" + ")})`,
    source: "V",
    unknowns: { nu: 0.01, kappa: 0.001, V: { of: axes.map((axis) => `x${axis}`), guess: 0 } },
  } as GameSpec;
}

/** The weights that the game may have. */
const WEIGHTS = [0, 0.4, 0.7, 1];
/** The latest periods with data that a trial fit must forecast. */
const HELD_OUT = 4;
/** The chance that a game helps where the shares show no trend. */
const LEAST_CHANCE = 0.1;

function blended(usual: Float64Array[], game: Float64Array[], weight: number): Float64Array[] {
  return usual.map((shares, index) => addScaled(shares.slice(), weight, difference(game[index], shares)));
}

/** A game moves the shares smoothly, so beforehand it is as likely to help as the default model finds a trend. */
function priorsOf({ ensemble: { filters, weights } }: Fit): Float64Array {
  const trending = Float64Array.from(filters, ({ candidate }) => Number(candidate.trendVariance > 0));
  const chance = Math.max(LEAST_CHANCE, ...weights.current.map((own) => (1 - LEAST_CHANCE) * dot(own, trending)));
  return Float64Array.from(WEIGHTS, (weight) => (weight === 0 ? 1 - chance : chance / (WEIGHTS.length - 1)));
}

/** The mean weight, given how each blend of two fits to the earlier data would have scored on the latest. */
async function earnedWeight(fit: Fit, window: number, settings: Settings, signal?: AbortSignal): Promise<number> {
  const posterior = priorsOf(fit);
  const held = Math.min(HELD_OUT, fit.series.observations.length - MIN_HISTORY);
  if (held > 0) {
    const earlier = await fit.without(held);
    const { surveys } = windowOf(fit, held);
    const steps = [...new Set(surveys.map(({ step }) => step))];
    const horizon = steps[held - 1] - earlier.origin;
    const trial = await predictByGame(
      earlier,
      { spec: generalGame(fit.levels), window },
      { ...settings, horizon, paths: undefined, chances: [] },
      signal,
    );
    const [usual, ruler] = [futuresOf(earlier, horizon, false)().shares, createRuler(fit.levels)];
    const losses = WEIGHTS.map((weight) => {
      const shares = blended(usual, trial.future.shares, weight);
      return steps.reduce(
        (total, step) =>
          total + ruler.errors(shares[step - earlier.origin - 1], pooledAt(surveys, step)).rankedProbability,
        Number.MIN_VALUE,
      );
    });
    // The likelihood of errors whose size is unknown, with about two dimensions in each period.
    for (const [index, loss] of losses.entries()) posterior[index] *= (Math.min(...losses) / loss) ** held;
  }
  return dot(scale(posterior, 1 / sum(posterior)), Float64Array.from(WEIGHTS));
}

/** Fits the general game, and averages it with the default model as far as it earns. The intervals are the default's. */
export async function predictByLearning(
  fit: Fit,
  usual: Prediction,
  window: number,
  settings: Settings,
  signal?: AbortSignal,
): Promise<Prediction> {
  const game = await predictByGame(fit, { spec: generalGame(fit.levels), window }, settings, signal, "A general game");
  const isSound = game.status === "converged" && game.fit?.explained === true;
  const gameWeight = isSound ? await earnedWeight(fit, window, settings, signal) : 0;
  const shares = blended(usual.future.shares, game.future.shares, gameWeight);
  const verdict = isSound
    ? `By how it forecast the latest periods, it has ${Math.round(100 * gameWeight)}% of the weight, and the default model the rest.`
    : "So it has no weight, and the forecast is the default model's.";
  return {
    ...usual,
    future: { ...usual.future, shares },
    futureOf: (source) => movedAs(fit.levels, usual.futureOf(source), usual.future.shares, shares),
    estimates: game.estimates,
    fit: game.fit,
    gameWeight,
    async explain() {
      const [ofGame, ofUsual] = [await game.explain(), await usual.explain()];
      const failure =
        game.status === "converged"
          ? []
          : [`The general game could not be fitted, so it has no weight. ${game.message}`];
      return {
        ...ofGame,
        description: [...ofGame.description, ...(failure.length > 0 ? [] : [verdict]), ...ofUsual.description],
        warnings: [...failure, ...ofUsual.warnings],
      };
    },
  };
}
