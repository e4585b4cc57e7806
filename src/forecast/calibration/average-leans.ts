import { addScaled, dot, split } from "../../numerics/vectors.js";
import type { Levels } from "../levels.js";
import { addRows, type Estimate } from "./estimate.js";
import type { Filter } from "./filter.js";

/** A pollster's spread is judged for a forecast this many periods ahead. */
const USUAL_LEAD = 2;

/** A pollster has a full say in the average from this many polls, so that a newcomer hardly moves it. */
const ESTABLISHED = 8;

/** Each pollster's weight in the average lean, from the number of its polls. */
export function saysOf(polls: number[]): number[] {
  const says = polls.map((count) => Math.min(count, ESTABLISHED));
  const total = says.reduce((sum, say) => sum + say, 0);
  return says.map((say) => say / total);
}

export function averageLean({ state, firstLean }: Filter, size: number, says: number[]): Float64Array {
  const average = new Float64Array(size);
  for (const [pollster, say] of says.entries()) addRows(average, say, state, (firstLean + pollster) * size);
  return average;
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
  says: number[],
): void {
  const {
    size,
    positions: [position],
  } = levels;
  const count = noises.length;
  const shifts = split(new Float64Array(count * size), count);
  const [meanSquares, levelVariances] = split(new Float64Array(2 * count), 2);
  const own = new Float64Array(size);
  const equalSays = says.map(() => 1 / count);
  let movement = 0;
  for (const [index, filter] of filters.entries()) {
    const weight = weights[index];
    if (weight === 0) continue;
    const average = averageLean(filter, size, says);
    addScaled(estimate.equilibrium, weight, average);
    // Polls cannot say where zero is, so the gap to the plain average counts as error.
    const gap = dot(position, average) - dot(position, averageLean(filter, size, equalSays));
    movement += weight * USUAL_LEAD * filter.movement();
    for (const [pollster, variance] of filter.leanVariances(says).entries()) {
      const start = (filter.firstLean + pollster) * size;
      for (let level = 0; level < size; level++) own[level] = filter.state[start + level] - average[level];
      addScaled(shifts[pollster], weight, own);
      meanSquares[pollster] += weight * (dot(position, own) ** 2 + variance + gap ** 2);
      levelVariances[pollster] += weight * filter.levelVariance(pollster);
    }
  }
  estimate.leans = shifts.map((shift, pollster) => ({
    shift,
    standardError: Math.sqrt(Math.max(0, meanSquares[pollster] - dot(position, shift) ** 2)),
    spread: Math.sqrt((noises[pollster] + levelVariances[pollster] + movement) / (1 + movement)),
  }));
}
