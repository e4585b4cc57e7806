// Surveys of a mood whose law is known, and the forecaster that knows it.
import { seededRandom } from "../../src/common/random.js";
import type { Series } from "../../src/data/series.js";
import { polled, positions, seriesOf, sum } from "./series.js";

const BASE = [0.14, 0.22, 0.28, 0.22, 0.14];
const SIDES = positions(5).map(Math.sign);

export const netOf = (shares: ArrayLike<number>): number => sum(SIDES.map((side, level) => side * shares[level]));

/** Shares with this net: a tilt of the same ones, in proportion to each level's position. */
export const sharesWith = (net: number): number[] =>
  BASE.map((share, level) => share * (1 + (positions(5)[level] * net) / 0.5));

export interface Law {
  /** net ← persistence · net + step · normal. */
  persistence: number;
  step: number;
  people: number;
}

export function surveysOf(nets: number[], people: number, seed: number, period: Series["period"] = "week"): Series {
  return seriesOf(polled(nets.map(sharesWith), people, seed), { sampleSize: people, period });
}

/** Kalman's filter for that law, then draws of the nets to be observed. */
export function oraclePaths({ observations }: Series, { persistence, step, people }: Law, horizon: number): number[][] {
  const noiseAt = (net: number): number => (0.72 - net ** 2) / people;
  let [mean, variance] = [0, 1];
  for (const { shares } of observations) {
    [mean, variance] = [persistence * mean, persistence ** 2 * variance + step ** 2];
    const gain = variance / (variance + noiseAt(mean));
    [mean, variance] = [mean + gain * (netOf(shares) - mean), (1 - gain) * variance];
  }
  const { normal } = seededRandom(1);
  return Array.from({ length: 3000 }, () => {
    let net = mean + Math.sqrt(variance) * normal();
    return Array.from({ length: horizon }, () => {
      net = persistence * net + step * normal();
      return net + Math.sqrt(noiseAt(net)) * normal();
    });
  });
}

export function fractionOf<Item>(items: Item[], holds: (item: Item) => boolean): number {
  return items.filter(holds).length / items.length;
}

export const isInside = (value: number, [low, high]: number[]): boolean => low - 1e-9 <= value && value <= high + 1e-9;
