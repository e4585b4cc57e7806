import { dot } from "../../numerics/vectors.js";
import { type Levels, meansOf } from "../levels.js";
import type { Coverage, Errors, Forecaster, ForecastPeriod, HorizonScores, Interval } from "../types.js";
import type { Baseline } from "./baselines.js";
import { createRuler } from "./distances.js";

/** One period's forecasts, and what came about. */
export interface Trial {
  horizon: number;
  model: ForecastPeriod;
  baselines: Record<Baseline, Float64Array> & { defaultModel?: Float64Array };
  outcome: Float64Array;
}

/** The default model is one only beside a stated game. */
export type Contender = Forecaster | "defaultModel";

export function errorsIn(scores: HorizonScores, contender: Contender): Errors {
  return scores[contender] as Errors;
}

export function average(values: number[]): number {
  return values.reduce((sum, value) => sum + value, 0) / values.length;
}

const ROUNDING = 1e-12;

function fractionInside(values: ArrayLike<number>, intervals: Interval[]): number {
  return average(
    intervals.map(([low, high], i) => Number(low - ROUNDING <= values[i] && values[i] <= high + ROUNDING)),
  );
}

/** Average errors and coverage, for each horizon that has an outcome. */
export function scoreTrials(levels: Levels, trials: Trial[]): HorizonScores[] {
  const ruler = createRuler(levels);
  const [[, net]] = levels.balances;
  const horizons = [...new Set(trials.map(({ horizon }) => horizon))].sort((a, b) => a - b);
  return horizons.map((horizon) => {
    const own = trials.filter((trial) => trial.horizon === horizon);
    const errorsOf = (name: Contender): Errors => {
      const errors = own.map(({ model, baselines, outcome }) =>
        ruler.errors(name === "model" ? Float64Array.from(model.shares) : (baselines[name] as Float64Array), outcome),
      );
      const of = (key: keyof Errors): number => average(errors.map((each) => each[key]));
      return { wasserstein: of("wasserstein"), rankedProbability: of("rankedProbability"), meanError: of("meanError") };
    };
    const coverageOf = (coverage: Coverage): HorizonScores["coverage"][Coverage] => ({
      mean: average(
        own.map(({ model, outcome }) => fractionInside(meansOf(levels, outcome), model.intervals[coverage].means)),
      ),
      shares: average(own.map(({ model, outcome }) => fractionInside(outcome, model.intervals[coverage].shares))),
      net: average(
        own.map(({ model, outcome }) => fractionInside([dot(net, outcome)], [model.intervals[coverage].net])),
      ),
    });
    return {
      horizon,
      count: own.length,
      model: errorsOf("model"),
      ...(own[0].baselines.defaultModel && { defaultModel: errorsOf("defaultModel") }),
      persistence: errorsOf("persistence"),
      historicalMean: errorsOf("historicalMean"),
      smoothing: errorsOf("smoothing"),
      coverage: { "80": coverageOf("80"), "95": coverageOf("95") },
    };
  });
}

/** A score's average over all the forecasts, whatever their horizon. */
export function overall(scores: HorizonScores[], pick: (scores: HorizonScores) => number): number {
  return average(scores.map((each) => each.count * pick(each))) / average(scores.map(({ count }) => count));
}

/** The scores of several backtests as one, in which each forecast counts once. */
export function poolScores(backtests: HorizonScores[][]): HorizonScores[] {
  const all = backtests.flat();
  const horizons = [...new Set(all.map(({ horizon }) => horizon))].sort((a, b) => a - b);
  return horizons.map((horizon) => {
    const own = all.filter((scores) => scores.horizon === horizon);
    const pooled = <Figures extends object>(pick: (scores: HorizonScores) => Figures): Figures =>
      Object.fromEntries(
        Object.keys(pick(own[0])).map((key) => [
          key,
          overall(own, (each) => pick(each)[key as keyof Figures] as number),
        ]),
      ) as Figures;
    return {
      horizon,
      count: own.reduce((sum, { count }) => sum + count, 0),
      model: pooled((each) => each.model),
      ...(own[0].defaultModel && { defaultModel: pooled((each) => errorsIn(each, "defaultModel")) }),
      persistence: pooled((each) => each.persistence),
      historicalMean: pooled((each) => each.historicalMean),
      smoothing: pooled((each) => each.smoothing),
      coverage: { "80": pooled((each) => each.coverage["80"]), "95": pooled((each) => each.coverage["95"]) },
    };
  });
}
