import { addScaled, dot, weightedDot } from "../../numerics/vectors.js";
import type { IntervalsOf } from "../intervals/intervals.js";
import { intervalsAround, quantities } from "../intervals/quantities.js";
import { COVERAGES } from "../intervals/widths.js";
import { type Levels, tiltsOf } from "../levels.js";
import type { Coverage, PeriodIntervals } from "../types.js";

/** The variance of each of the `quantities` in a sample of one person. That of arcsin √share is always a quarter. */
function samplingVariances({ positions, balances, size }: Levels, shares: Float64Array): number[] {
  const scores = [...positions, ...balances.map(([, weights]) => weights)];
  const variances = scores.map((score) => Math.max(0, weightedDot(shares, score, score) - dot(shares, score) ** 2));
  return [...variances, ...new Array<number>(size).fill(1 / 4)];
}

/**
 * Intervals for a coming survey of so many people: what the data leave open of the game's path, the survey's own
 * noise, and the doubt about its pollster's lean.
 * `deviationsAt` gives draws from the posterior of the shares so many periods ahead, less their forecast.
 */
export function posteriorIntervals(
  levels: Levels,
  deviationsAt: (ahead: number) => Float64Array[],
  people: number,
): IntervalsOf {
  return (shares, ahead, lean) => {
    const centres = quantities(levels, shares);
    const draws = deviationsAt(ahead).map((deviation) => quantities(levels, addScaled(shares.slice(), 1, deviation)));
    const [tilt] = tiltsOf(levels, shares);
    const leaning = quantities(levels, addScaled(shares.slice(), lean?.standardError ?? 0, tilt));
    const deviations = samplingVariances(levels, shares).map((variance, index) => {
      const ofPath = draws.reduce((total, draw) => total + (draw[index] - centres[index]) ** 2 / draws.length, 0);
      return Math.sqrt(ofPath + variance / people + (leaning[index] - centres[index]) ** 2);
    });
    const around = (coverage: Coverage): PeriodIntervals =>
      intervalsAround(
        levels,
        centres,
        deviations.map((deviation) => COVERAGES[coverage].normal * deviation),
      );
    return { "80": around("80"), "95": around("95") };
  };
}
