import { dot, largestMagnitude } from "../../numerics/vectors.js";
import { type Levels, leastShare, meansOf } from "../levels.js";
import type { Interval, PeriodIntervals } from "../types.js";

/** What intervals are given for: the mean on each axis, the balances, then each share on the scale where its noise is even. */
export function quantities(levels: Levels, shares: Float64Array): number[] {
  const found = [...meansOf(levels, shares), ...levels.balances.map(([, weights]) => dot(weights, shares))];
  for (let level = 0; level < shares.length; level++)
    found.push(Math.asin(Math.sqrt(Math.min(1, Math.max(0, shares[level])))));
  return found;
}

export function intervalsAround(levels: Levels, centres: number[], widths: number[]): PeriodIntervals {
  let index = 0;
  const nextSpan = (low: number, high: number): Interval => {
    const [centre, width] = [centres[index], widths[index++]];
    return [Math.max(low, centre - width), Math.min(high, centre + width)];
  };
  const means = levels.shape.map(() => nextSpan(-1, 1));
  const balances = Object.fromEntries(
    levels.balances.map(([name, weights]) => [name, nextSpan(-largestMagnitude(weights), largestMagnitude(weights))]),
  );
  const shares = Array.from({ length: levels.size }, (): Interval => {
    const [low, high] = nextSpan(0, Math.PI / 2).map((angle) => Math.sin(angle) ** 2);
    // The model cannot tell its least share from none, nor therefore the rest from all.
    const blur = 2 * leastShare(levels);
    return [low < blur ? 0 : low, high > 1 - levels.size * blur ? 1 : high];
  });
  return { mean: means[0], means, shares, ...(balances as Pick<PeriodIntervals, "net" | "nps">) };
}
