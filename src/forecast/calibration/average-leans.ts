import { dot, innerProduct } from "../../numerics/vectors.js";
import type { Levels } from "../levels.js";
import { addRows, type Lean } from "./estimate.js";
import type { Filter } from "./filter.js";

/** A pollster's spread is judged for a forecast this many periods ahead. */
const USUAL_LEAD = 2;

/** Each pollster's lean, averaged over the filters. `noises` are the variances expected of their next polls. */
export function averageLeans(filters: Filter[], weights: Float64Array, levels: Levels, noises: number[]): Lean[] {
  const { size } = levels;
  const [position] = levels.positions;
  const movement = USUAL_LEAD * filters.reduce((sum, filter, index) => sum + weights[index] * filter.movement(), 0);
  return noises.map((noise, pollster) => {
    const shift = new Float64Array(size);
    let [meanSquare, variance] = [0, noise + movement];
    for (let index = 0; index < filters.length; index++) {
      const [filter, weight] = [filters[index], weights[index]];
      if (weight === 0) continue;
      const start = (filter.firstLean + pollster) * size;
      addRows(shift, weight, filter.state, start);
      meanSquare +=
        weight * (innerProduct(position, 0, filter.state, start, size) ** 2 + filter.leanVariance(pollster));
      variance += weight * filter.levelVariance(pollster);
    }
    const standardError = Math.sqrt(Math.max(0, meanSquare - dot(position, shift) ** 2));
    return { shift, standardError, spread: Math.sqrt(variance / (1 + movement)) };
  });
}
