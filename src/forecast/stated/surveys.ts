import { addScaled, scale, sum } from "../../numerics/vectors.js";
import { floored, type Levels } from "../levels.js";
import { houseEffectOf } from "../model/effects.js";
import type { Fit } from "../model/fit.js";
import { LARGEST_SAMPLE } from "../model/measurements.js";

export interface Survey {
  step: number;
  shares: Float64Array;
  size: number;
}

export interface Window {
  /** A period's survey, or each of its polls less the pollster's lean. */
  surveys: Survey[];
  /** The size given to those that state none. */
  assumedSize?: number;
}

/** The size whose sampling noise is the scatter seen. A second difference has 6 times a survey's variance, and no trend. */
function sizeFromScatter(levels: Levels, rows: Float64Array[]): number {
  const chiSquares = rows.slice(2).map((later, index) => {
    const [earlier, middle] = [rows[index], rows[index + 1]];
    const usual = floored(
      levels,
      later.map((share, level) => (earlier[level] + middle[level] + share) / 3),
    );
    return sum(later.map((share, level) => (earlier[level] - 2 * middle[level] + share) ** 2 / usual[level]));
  });
  const size = (6 * (levels.size - 1) * chiSquares.length) / sum(Float64Array.from(chiSquares));
  return Math.ceil(Math.min(LARGEST_SAMPLE, size));
}

/** The latest periods with data, as samples of one population. */
export function windowOf(fit: Fit, periods: number): Window {
  const { levels, samples } = fit;
  const recent = samples.slice(-periods).flat();
  const rows = recent.map(({ shares, pollster }) => {
    if (pollster === undefined) return shares;
    const leanFree = addScaled(shares.slice(), -1, houseEffectOf(fit, pollster).change).map((share) =>
      Math.max(share, 0),
    );
    return scale(leanFree, 1 / sum(leanFree));
  });
  const assumedSize = recent.some(({ sampleSize }) => !sampleSize) ? sizeFromScatter(levels, rows) : undefined;
  const surveys = recent.map(({ step, sampleSize }, index) => ({
    step,
    shares: rows[index],
    size: sampleSize ?? (assumedSize as number),
  }));
  return { surveys, assumedSize };
}

/** The shares of all who were asked in one period. */
export function pooledAt(surveys: Survey[], step: number): Float64Array {
  const own = surveys.filter((survey) => survey.step === step);
  const counts = own.reduce<Float64Array>(
    (total, { shares, size }) => addScaled(total, size, shares),
    new Float64Array(own[0].shares.length),
  );
  return scale(counts, 1 / sum(counts));
}
