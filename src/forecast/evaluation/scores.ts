import { type Levels, meansOf } from "../levels.js";
import type { Coverage, Errors, Forecaster, ForecastPeriod, HorizonScores, Interval } from "../types.js";
import type { Baseline } from "./baselines.js";
import { createRuler } from "./distances.js";

/** One period's forecasts, and what came about. */
export interface Trial {
  horizon: number;
  model: ForecastPeriod;
  baselines: Record<Baseline, Float64Array>;
  outcome: Float64Array;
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
  const horizons = [...new Set(trials.map(({ horizon }) => horizon))].sort((a, b) => a - b);
  return horizons.map((horizon) => {
    const own = trials.filter((trial) => trial.horizon === horizon);
    const errorsOf = (name: Forecaster): Errors => {
      const errors = own.map(({ model, baselines, outcome }) =>
        ruler.errors(name === "model" ? Float64Array.from(model.shares) : baselines[name], outcome),
      );
      const of = (key: keyof Errors): number => average(errors.map((each) => each[key]));
      return { wasserstein: of("wasserstein"), rankedProbability: of("rankedProbability"), meanError: of("meanError") };
    };
    const coverageOf = (coverage: Coverage): HorizonScores["coverage"][Coverage] => ({
      mean: average(
        own.map(({ model, outcome }) => fractionInside(meansOf(levels, outcome), model.intervals[coverage].means)),
      ),
      shares: average(own.map(({ model, outcome }) => fractionInside(outcome, model.intervals[coverage].shares))),
    });
    return {
      horizon,
      count: own.length,
      model: errorsOf("model"),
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
