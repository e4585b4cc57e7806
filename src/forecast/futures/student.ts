// Student's distribution, scaled to a variance of 1. Sentiment's errors have heavier tails than the normal's.
import type { Random } from "../../common/random.js";
import type { Coverage, Interval } from "../types.js";

/** Even, for the closed forms below. */
const DEGREES = 6;

export const COVERAGES: Record<Coverage, number> = { "80": 0.8, "95": 0.95 };

export function studentCdf(z: number): number {
  const x = (DEGREES - 2) / (DEGREES - 2 + z * z);
  let sum = 0;
  for (let j = 0, term = 1; j < DEGREES / 2; j++, term *= (x * (2 * j - 1)) / (2 * j)) sum += term;
  return 0.5 + (Math.sign(z) * Math.sqrt(1 - x) * sum) / 2;
}

function halfWidth(coverage: number): number {
  let [low, high] = [0, 10];
  while (high - low > 1e-12) {
    const middle = (low + high) / 2;
    if (2 * studentCdf(middle) - 1 < coverage) low = middle;
    else high = middle;
  }
  return high;
}

export function eachCoverage<Value>(make: (coverage: Coverage) => Value): Record<Coverage, Value> {
  return { "80": make("80"), "95": make("95") };
}

/** In standard deviations. */
export const HALF_WIDTHS = eachCoverage((coverage) => halfWidth(COVERAGES[coverage]));

export function intervalsOf(centre: number, variance: number): Record<Coverage, Interval> {
  const deviation = Math.sqrt(Math.max(0, variance));
  return eachCoverage((coverage) => [
    centre - HALF_WIDTHS[coverage] * deviation,
    centre + HALF_WIDTHS[coverage] * deviation,
  ]);
}

/** The factor that turns standard normal draws into Student's. */
export function drawScale({ uniform }: Random): number {
  let product = 1;
  for (let pair = 0; pair < DEGREES / 2; pair++) product *= 1 - uniform();
  return Math.sqrt((DEGREES - 2) / (-2 * Math.log(product)));
}
