import { seededRandom } from "../../src/common/random.js";
import { formatDate, periodIndex, periodStart } from "../../src/data/calendar.js";
import type { Period, Series } from "../../src/data/series.js";

/** A Monday, and the first of January. */
const START = Date.UTC(2018, 0, 1);

export const sum = (values: ArrayLike<number>): number => Array.from(values).reduce((a, b) => a + b, 0);

export function distance(a: ArrayLike<number>, b: ArrayLike<number>): number {
  return Math.max(...Array.from(a, (value, i) => Math.abs(value - b[i])));
}

export function positions(count: number): number[] {
  return Array.from({ length: count }, (_, i) => -1 + (2 * i) / (count - 1));
}

export function meanOf(shares: number[]): number {
  return sum(positions(shares.length).map((x, i) => x * shares[i]));
}

export function normalised(weights: number[]): number[] {
  return weights.map((weight) => weight / sum(weights));
}

export function bell(centre: number, levels = 5, width = 0.45): number[] {
  return normalised(positions(levels).map((x) => Math.exp(-(((x - centre) / width) ** 2) / 2)));
}

interface Layout {
  period?: Period;
  shape?: number[];
  steps?: number[];
  sampleSize?: number;
}

export function seriesOf(
  rows: number[][],
  { period = "week", shape = [rows[0].length], steps, sampleSize }: Layout = {},
): Series {
  return {
    axes: shape.map((count, axis) => ({ name: `axis ${axis}`, levels: positions(count).map(String) })),
    period,
    observations: rows.map((row, index) => {
      const step = steps?.[index] ?? index;
      const date = formatDate(periodStart(periodIndex(START, period) + step, period), period);
      return { date, step, shares: normalised(row), sampleSize };
    }),
  };
}

export function cut(series: Series, count: number): Series {
  return { ...series, observations: series.observations.slice(0, count) };
}

/** x ← persistence · x + noise. */
export function autoregression(count: number, persistence: number, noise: number, seed: number): number[] {
  const random = seededRandom(seed);
  let x = 0;
  return Array.from({ length: count }, () => {
    x = persistence * x + noise * random.normal();
    return x;
  });
}

/** Counts of `size` answers drawn from each distribution. */
export function polled(truths: number[][], size: number, seed: number): number[][] {
  const random = seededRandom(seed);
  return truths.map((truth) => {
    const counts = truth.map(() => 0);
    for (let answer = 0; answer < size; answer++) {
      let level = 0;
      for (let left = random.uniform() - truth[0]; left > 0 && level < truth.length - 1; left -= truth[level]) level++;
      counts[level]++;
    }
    return counts;
  });
}

/** Polls of a bell whose centre takes the given course. */
export function pollsOf(centres: number[], layout: Layout = {}, seed = 1): Series {
  const { sampleSize = 1000, shape: [levels] = [5] } = layout;
  const truths = centres.map((centre) => bell(centre, levels));
  return seriesOf(polled(truths, sampleSize, seed), { ...layout, sampleSize });
}

/** Polls on 4 × 3 levels, whose two means swing independently. */
export function twoAxisPolls(count: number, period: Period = "week"): Series {
  const [first, second] = [1, 2].map((seed) => autoregression(count, 0.8, 0.08, seed));
  const truths = first.map((x, i) => bell(0.3 + x, 4).flatMap((a) => bell(-0.4 + second[i], 3, 0.7).map((b) => a * b)));
  return seriesOf(polled(truths, 600, 3), { shape: [4, 3], period, sampleSize: 600 });
}
