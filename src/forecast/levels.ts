import { InputError, quote } from "../common/errors.js";
import type { SeriesAxis } from "../data/series.js";
import { folded } from "../data/wording.js";
import { unravel } from "../numerics/lattice.js";
import { addScaled, dot, scale, weightedDot } from "../numerics/vectors.js";
import { createGrid, type Grid } from "../problem/grid.js";
import { type Balance, balanceWeights } from "./balances.js";

/** The levels of a series as the nodes of the solver's grid. A share is the density times the node's cell. */
export interface Levels extends Pick<Grid, "shape" | "size" | "spacings" | "strides" | "cells"> {
  /** Each node's position along each axis. */
  positions: Float64Array[];
  /** What a person at each node adds to each balance that the scale has. */
  balances: [Balance, Float64Array][];
}

/** The share that levels nobody chose keep between them: an empty level would be a wall that no one can cross. */
const EMPTY_SHARE = 1e-3;

export function levelsOf(axes: SeriesAxis[]): Levels {
  const grid = createGrid({ horizon: 1, grid: { space: axes.map(({ levels }) => levels.length), time: 2 } });
  const { shape, size, spacings, strides, cells } = grid;
  const positions = grid.axes.map((along, axis) => cells.map((_, node) => along[unravel(node, shape)[axis]]));
  const balances = balanceWeights(axes[0].levels).map(([name, weights]): [Balance, Float64Array] => [
    name,
    cells.map((_, node) => weights[unravel(node, shape)[0]]),
  ]);
  return { shape, size, spacings, strides, cells, positions, balances };
}

const MOST_LISTED_LEVELS = 25;

/** A level goes by its name, in any case, or by the number that it spells. */
export function levelNamed({ levels }: SeriesAxis, level: string | number): number {
  const wanted = String(level);
  const tests = [
    (name: string) => name === wanted,
    (name: string) => wanted.trim() !== "" && Number(name) === Number(wanted),
    (name: string) => folded(name.replaceAll("_", " ")) === folded(wanted.replaceAll("_", " ")),
  ];
  const index = tests.map((test) => levels.findIndex(test)).find((found) => found >= 0);
  if (index !== undefined) return index;
  const names = levels.map(quote);
  const listed = names.length > MOST_LISTED_LEVELS ? [...names.slice(0, 3), "…", names.at(-1)] : names;
  throw new InputError(`there is no level ${quote(level)}; the levels are ${listed.join(", ")}`);
}

export function netOf({ balances: [[, weights]] }: Levels, shares: Float64Array): number {
  return dot(weights, shares);
}

export function meansOf({ positions }: Levels, shares: Float64Array): number[] {
  return positions.map((position) => dot(position, shares));
}

/** The standard deviation along each axis. */
export function spreadsOf({ positions }: Levels, shares: Float64Array): number[] {
  return positions.map((x) => Math.sqrt(Math.max(0, weightedDot(shares, x, x) - dot(shares, x) ** 2)));
}

export function leastShare({ size }: Levels): number {
  return EMPTY_SHARE / size;
}

/** The shares with none below the least, summing to 1. */
export function floored(levels: Levels, shares: Float64Array): Float64Array {
  const raised = shares.slice();
  const least = leastShare(levels);
  let total = 0;
  for (let level = 0; level < raised.length; level++) {
    raised[level] = Math.max(raised[level], least);
    total += raised[level];
  }
  return scale(raised, 1 / total);
}

/** Replaces shares by their running sums along every axis: the cumulative distribution. */
export function cumulate({ shape, size, strides }: Levels, shares: Float64Array): Float64Array {
  for (let axis = 0; axis < shape.length; axis++) {
    const stride = strides[axis];
    const block = stride * shape[axis];
    for (let start = 0; start < size; start += block) {
      for (let node = start + stride; node < start + block; node++) shares[node] += shares[node - stride];
    }
  }
  return shares;
}

/** For each axis, the least change in the shares (by χ²) that raises its mean by 1 and keeps the other means. */
export function tiltsOf(levels: Levels, shares: Float64Array): Float64Array[] {
  const centred = levels.positions.map((position) => {
    const mean = dot(position, shares);
    return position.map((x) => x - mean);
  });
  return centred.map((own, axis) => {
    const score = own.slice();
    for (const other of centred.toSpliced(axis, 1)) {
      addScaled(score, -weightedDot(shares, own, other) / weightedDot(shares, other, other), other);
    }
    const variance = weightedDot(shares, score, score);
    return score.map((value, node) => (shares[node] * value) / variance);
  });
}
