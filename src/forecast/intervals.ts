import type { Calibration } from "./calibration/calibration.js";
import { project } from "./calibration/estimate.js";
import { floored, type Levels, leastShare, meansOf } from "./levels.js";
import type { Coverage, Interval, PeriodIntervals } from "./types.js";

/** Each coverage, and the standard normal's half-width for it. */
const COVERAGES: Record<Coverage, { probability: number; normal: number }> = {
  "80": { probability: 0.8, normal: 1.2816 },
  "95": { probability: 0.95, normal: 1.96 },
};

const MOST_ERRORS = 200;
const FEWEST_ERRORS = 5;
/** Errors from this first part of the history, when the filters were still learning, are left out. */
const LEARNING = 0.15;
/** The size of errors to come is judged partly from the latest ones, with this memory, and partly from all. */
const VOLATILITY_MEMORY = 0.9;
const VOLATILITY_PART = 0.7;
/** With this many errors, their own quantile and Student's count equally. */
const ERRORS_FOR_QUANTILE = 5;
/** How much an error outside an interval widens the next one. Errors inside narrow it, to balance at its coverage. */
const ADAPTATION = 0.08;

/** The sizes of one past forecast's errors, one per quantity, and the index of its origin. */
interface Miss {
  origin: number;
  sizes: number[];
}

/** What intervals are given for: the mean on each axis, then each share on the scale where its noise is even. */
function quantities(levels: Levels, shares: Float64Array): number[] {
  const angles = Array.from(shares, (share) => Math.asin(Math.sqrt(Math.min(1, Math.max(0, share)))));
  return [...meansOf(levels, shares), ...angles];
}

function missOf({ levels, observations, estimates }: Calibration, origin: number, target: number, ahead: number): Miss {
  const lead = observations[target].step - observations[origin].step;
  const forecast = quantities(levels, floored(levels, project(estimates[origin], lead)));
  const outcome = quantities(levels, Float64Array.from(observations[target].shares));
  // An error at a shorter lead is stretched as a random walk's would be.
  const stretch = Math.sqrt(Math.max(1, ahead / lead));
  return { origin, sizes: forecast.map((value, index) => stretch * Math.abs(value - outcome[index])) };
}

/** The latest errors at a lead of `ahead` or, across a gap, just over. Too few are made up from shorter leads. */
function pastMisses(calibration: Calibration, ahead: number): Miss[] {
  const { observations } = calibration;
  const firstOrigin = Math.max(1, Math.floor(LEARNING * observations.length));
  const misses: Miss[] = [];
  let origin = observations.length - 1;
  for (let target = origin; target > firstOrigin && misses.length < MOST_ERRORS; target--) {
    while (origin > firstOrigin && observations[target].step - observations[origin].step < ahead) origin--;
    const isShort = observations[target].step - observations[origin].step < ahead;
    if (isShort && misses.length >= FEWEST_ERRORS) break;
    misses.unshift(missOf(calibration, origin, target, ahead));
  }
  return misses;
}

/** The expected size of a quantity's next error, as judged at each origin. */
function volatilityOf(misses: Miss[], quantity: number): (origin: number) => number {
  const usual = misses.reduce((sum, { sizes }) => sum + sizes[quantity], 0) / misses.length + Number.EPSILON;
  const recent = [usual];
  for (const [index, { sizes }] of misses.entries()) {
    recent.push(VOLATILITY_MEMORY * recent[index] + (1 - VOLATILITY_MEMORY) * sizes[quantity]);
  }
  return (origin) => VOLATILITY_PART * recent[Math.max(0, origin - misses[0].origin)] + (1 - VOLATILITY_PART) * usual;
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

/** The quantile, led through the errors from oldest to newest so that it follows slow changes in their size. */
function bound(sizes: Float64Array, coverage: Coverage): number {
  const allowed = 1 - COVERAGES[coverage].probability;
  const adapt = (limit: number, size: number): number =>
    limit * Math.exp(ADAPTATION * (Number(size > limit) - allowed));
  return sizes.reduce(adapt, quantile(sizes.toSorted(), coverage));
}

function intervalsAround(levels: Levels, centres: number[], widths: number[]): PeriodIntervals {
  const axes = levels.shape.length;
  const span = (index: number, low: number, high: number): Interval => [
    Math.max(low, centres[index] - widths[index]),
    Math.min(high, centres[index] + widths[index]),
  ];
  const means = levels.shape.map((_, axis) => span(axis, -1, 1));
  const shares = Array.from({ length: levels.size }, (_, level): Interval => {
    const [low, high] = span(axes + level, 0, Math.PI / 2).map((angle) => Math.sin(angle) ** 2);
    // The model cannot tell its least share from none, nor therefore the rest from all.
    const blur = 2 * leastShare(levels);
    return [low < blur ? 0 : low, high > 1 - levels.size * blur ? 1 : high];
  });
  return { mean: means[0], means, shares };
}

/** Intervals around the shares forecast for each period, from the errors that past calibrations made at its lead. */
export function intervalsFor(calibration: Calibration, forecasts: Float64Array[]): Record<Coverage, PeriodIntervals>[] {
  const { levels, observations } = calibration;
  const nextPeriod = pastMisses(calibration, 1);
  const volatilities = nextPeriod[0].sizes.map((_, quantity) => volatilityOf(nextPeriod, quantity));
  return forecasts.map((shares, index) => {
    const misses = pastMisses(calibration, index + 1);
    const relativeSizes = volatilities.map((volatility, quantity) =>
      Float64Array.from(misses, ({ origin, sizes }) => sizes[quantity] / volatility(origin)),
    );
    const widthsAt = (coverage: Coverage): number[] =>
      relativeSizes.map((sizes, i) => bound(sizes, coverage) * volatilities[i](observations.length - 1));
    const narrow = widthsAt("80");
    // The two bounds adapt separately, and could cross.
    const wide = widthsAt("95").map((width, i) => Math.max(width, narrow[i]));
    const centres = quantities(levels, shares);
    return { "80": intervalsAround(levels, centres, narrow), "95": intervalsAround(levels, centres, wide) };
  });
}
