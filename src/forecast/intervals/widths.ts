import type { Coverage } from "../types.js";
import type { Miss } from "./misses.js";

/** Each coverage, and the standard normal's half-width for it. */
export const COVERAGES: Record<Coverage, { probability: number; normal: number }> = {
  "80": { probability: 0.8, normal: 1.2816 },
  "95": { probability: 0.95, normal: 1.96 },
};

/** The size of errors to come is judged partly from the latest ones, with this memory, and partly from all. */
const VOLATILITY_MEMORY = 0.9;
const VOLATILITY_PART = 0.7;
/** With this many errors, their own quantile and Student's count equally. */
const ERRORS_FOR_QUANTILE = 5;
/** How much an error outside an interval widens the next one. Errors inside narrow it, to balance at its coverage. */
const ADAPTATION = 0.08;

/** The expected size of a quantity's next error, as judged at an origin. */
export type Volatility = (origin: number) => number;

export function volatilityOf(misses: Miss[], quantity: number): Volatility {
  const usual = misses.reduce((sum, { sizes }) => sum + sizes[quantity], 0) / misses.length + Number.EPSILON;
  const before = misses[0].target - 1;
  const recent = [usual];
  let latest = usual;
  for (const { target, sizes, weight } of misses) {
    latest += weight * (1 - VOLATILITY_MEMORY) * (sizes[quantity] - latest);
    recent[target - before] = latest;
  }
  return (origin) => VOLATILITY_PART * recent[Math.max(0, origin - before)] + (1 - VOLATILITY_PART) * usual;
}

/** The size that one more such error stays under, with the given coverage. `sizes` are in rising order. */
function quantile(sizes: Float64Array, coverage: Coverage): number {
  const { probability, normal: z } = COVERAGES[coverage];
  const n = sizes.length;
  // Student's quantile, by the Cornish-Fisher series.
  const student = z * (1 + (z ** 2 + 1) / (4 * n) + (5 * z ** 4 + 16 * z ** 2 + 3) / (96 * n ** 2));
  const modelled = student * Math.sqrt(sizes.reduce((sum, size) => sum + size ** 2, 0) / n);
  const rank = probability * (n + 1) - 1;
  const below = Math.floor(rank);
  if (below + 1 >= n) return Math.max(modelled, sizes[n - 1]);
  const observed = sizes[below] + (rank - below) * (sizes[below + 1] - sizes[below]);
  return (n * observed + ERRORS_FOR_QUANTILE * modelled) / (n + ERRORS_FOR_QUANTILE);
}

/** Gives the quantile, led through the errors from oldest to newest so that it follows slow changes in their size. */
function adapter(misses: Miss[], coverage: Coverage): (sizes: Float64Array, sorted: Float64Array) => number {
  const allowed = 1 - COVERAGES[coverage].probability;
  const [inside, outside] = [0, 1].map((missed) =>
    misses.map(({ weight }) => Math.exp(ADAPTATION * weight * (missed - allowed))),
  );
  return (sizes, sorted) => {
    let limit = quantile(sorted, coverage);
    for (let i = 0; i < sizes.length; i++) limit *= sizes[i] > limit ? outside[i] : inside[i];
    return limit;
  };
}

/** How far each quantity's interval reaches on either side, for a forecast made at `origin`. */
export function halfWidths(misses: Miss[], volatilities: Volatility[], origin: number): Record<Coverage, number[]> {
  const relativeSizes = volatilities.map(
    (volatility, quantity) => new Float64Array(misses.map((miss) => miss.sizes[quantity] / volatility(miss.origin))),
  );
  const sorted = relativeSizes.map((sizes) => sizes.toSorted());
  const widthsAt = (coverage: Coverage): number[] => {
    const bound = adapter(misses, coverage);
    return relativeSizes.map((sizes, quantity) => bound(sizes, sorted[quantity]) * volatilities[quantity](origin));
  };
  const narrow = widthsAt("80");
  // The two bounds adapt separately, and could cross.
  return { "80": narrow, "95": widthsAt("95").map((width, quantity) => Math.max(width, narrow[quantity])) };
}
