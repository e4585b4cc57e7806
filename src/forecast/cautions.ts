import type { Series } from "../data/series.js";
import { counted } from "../data/wording.js";
import { difference, largestMagnitude, smallest } from "../numerics/vectors.js";

/** With fewer past errors than this at the horizon, the intervals are a rough guide. */
const ERRORS_TO_TRUST = 20;
/** A share this far from the calibrated game's is no longer the solver's rounding. */
const LARGEST_DEPARTURE = 0.005;

/** Warnings about a forecast's shares. `expected` are those of the calibrated game. */
export function cautions(
  { period, observations }: Series,
  shares: Float64Array[],
  expected: Float64Array[],
  trustedPeriods: number,
): string[] {
  const warnings: string[] = [];
  const horizon = shares.length;
  if (observations.length - horizon < ERRORS_TO_TRUST) {
    warnings.push(
      `A history of ${counted(observations.length, period)} leaves few past errors at ${counted(horizon, period)} ` +
        "ahead, so the intervals are rough.",
    );
  }
  if (trustedPeriods < horizon) {
    warnings.push(
      `The solution meets the model's equations for only ${counted(trustedPeriods, period)}; do not rely on the rest.`,
    );
  }
  const departure = Math.max(...shares.map((each, index) => largestMagnitude(difference(each, expected[index]))));
  if (departure > LARGEST_DEPARTURE) {
    warnings.push(
      `The solver's shares are up to ${(100 * departure).toFixed(1)} points from the calibrated model's, and the intervals ` +
        "do not allow for that. Use the default solver settings, or fewer bins if many levels are empty.",
    );
  }
  if (shares.some((each) => smallest(each) < 0)) {
    warnings.push('Some shares are negative; the "robust" method keeps them non-negative.');
  }
  return warnings;
}

export function silenceCautions({ observations, period }: Series, periodsSinceData: number): string[] {
  if (periodsSinceData === 0) return [];
  return [
    `The data end on ${observations[observations.length - 1].date}, ${counted(periodsSinceData, period)} before the ` +
      "latest group's, so the forecast reaches that much further.",
  ];
}
