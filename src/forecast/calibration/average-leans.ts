import { addScaled, dot, scale, split } from "../../numerics/vectors.js";
import type { Levels } from "../levels.js";
import { addRows, type Estimate } from "./estimate.js";
import type { Filter } from "./filter.js";

/** A pollster's spread is judged for a forecast this many periods ahead. */
const USUAL_LEAD = 2;

/** The average of the leans of the first `count` pollsters. */
export function averageLean({ state, firstLean }: Filter, size: number, count: number): Float64Array {
  const average = new Float64Array(size);
  for (let pollster = 0; pollster < count; pollster++) addRows(average, 1, state, (firstLean + pollster) * size);
  return scale(average, 1 / count);
}

/**
 * Gives the estimate each pollster's lean, averaged over the filters. Polls tell only how pollsters differ, so leans are
 * measured from their average, which joins the equilibrium. `noises` are the variances expected of their next polls.
 */
export function addLeans(
  estimate: Estimate,
  filters: Filter[],
  weights: Float64Array,
  levels: Levels,
  noises: number[],
): void {
  const {
    size,
    positions: [position],
  } = levels;
  const count = noises.length;
  const shifts = split(new Float64Array(count * size), count);
  const [meanSquares, levelVariances] = split(new Float64Array(2 * count), 2);
  const own = new Float64Array(size);
  let movement = 0;
  for (const [index, filter] of filters.entries()) {
    const weight = weights[index];
    if (weight === 0) continue;
    const average = averageLean(filter, size, count);
    addScaled(estimate.equilibrium, weight, average);
    movement += weight * USUAL_LEAD * filter.movement();
    for (const [pollster, variance] of filter.leanVariances(count).entries()) {
      const start = (filter.firstLean + pollster) * size;
      for (let level = 0; level < size; level++) own[level] = filter.state[start + level] - average[level];
      addScaled(shifts[pollster], weight, own);
      meanSquares[pollster] += weight * (dot(position, own) ** 2 + variance);
      levelVariances[pollster] += weight * filter.levelVariance(pollster);
    }
  }
  estimate.leans = shifts.map((shift, pollster) => ({
    shift,
    standardError: Math.sqrt(Math.max(0, meanSquares[pollster] - dot(position, shift) ** 2)),
    spread: Math.sqrt((noises[pollster] + levelVariances[pollster] + movement) / (1 + movement)),
  }));
}
