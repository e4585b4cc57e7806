import { addScaled, difference, dot, split } from "../../numerics/vectors.js";
import { floored, type Levels } from "../levels.js";
import type { Parts } from "../model/parts.js";

/** How an error of size 1 is spread over the levels. */
export interface Direction {
  covariance: Float64Array;
  rank: number;
  /** The variance that it gives each of the `figuresOf` the shares. */
  variances: Float64Array;
}

/** The errors in one part of the shares. Lists have an entry for each period ahead. */
export interface Spread {
  direction: Direction;
  /** The variance of the underlying level, and that of the noise on it. */
  level: number[];
  noise: number[];
  /** Of the level, between periods. Only draws need them. */
  correlations?: number[][];
}

/**
 * The joint distribution of the shares to be observed: Student's, around `shares`. Intervals, paths and chances are all
 * read from it. It is plain data, so that it can be posted from a worker.
 */
export interface Future {
  shares: Float64Array[];
  spreads: Parts<Spread>;
  /** More errors, each a whole course of changes that is multiplied by one standard normal. */
  modes: Float64Array[][];
  /** Where samples are too small for Student's shape, the noise is that of drawing this many people. */
  people?: number;
}

/** What intervals are given for: the mean on each axis, the balances, and each share. */
export function figuresOf(
  { positions, balances }: Levels,
  shares: Float64Array,
  figures: Float64Array = new Float64Array(positions.length + balances.length + shares.length),
): Float64Array {
  let filled = 0;
  for (const position of positions) figures[filled++] = dot(position, shares);
  for (const balance of balances) figures[filled++] = dot(balance[1], shares);
  for (let level = 0; level < shares.length; level++) figures[filled++] = shares[level];
  return figures;
}

/** The place of net sentiment among the figures. */
export function netIndex({ positions }: Levels): number {
  return positions.length;
}

export function directionOf(levels: Levels, covariance: Float64Array, rank: number): Direction {
  const rows = split(covariance, levels.size);
  const sums = [...levels.positions, ...levels.balances.map(([, weights]) => weights)];
  const variances = Float64Array.of(
    ...sums.map((weights) => rows.reduce((sum, row, level) => sum + weights[level] * dot(row, weights), 0)),
    ...rows.map((row, level) => row[level]),
  );
  return { covariance, rank, variances: variances.map((variance) => Math.max(0, variance)) };
}

/** Of each figure, where each part has an error of the given variance. */
export function variancesOf([mean, shape]: Parts<Direction>, [ofMean, ofShape]: Parts): Float64Array {
  return mean.variances.map((unit, figure) => unit * ofMean + shape.variances[figure] * ofShape);
}

/** Of each figure, in one period ahead. */
export function variancesAt(levels: Levels, { spreads: [mean, shape], modes }: Future, index: number): Float64Array {
  const total = ({ level, noise }: Spread): number => level[index] + noise[index];
  const variances = variancesOf([mean.direction, shape.direction], [total(mean), total(shape)]);
  for (const mode of modes)
    for (const [figure, change] of figuresOf(levels, mode[index]).entries()) variances[figure] += change ** 2;
  return variances;
}

/** The future with its shares moved as from one course to another. */
export function movedAs(levels: Levels, future: Future, from: Float64Array[], to: Float64Array[]): Future {
  return {
    ...future,
    shares: future.shares.map((shares, index) =>
      floored(levels, addScaled(difference(to[index], from[index]), 1, shares)),
    ),
  };
}
