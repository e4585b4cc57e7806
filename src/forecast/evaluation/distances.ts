import { addScaled, difference } from "../../numerics/vectors.js";
import { type Levels, meansOf } from "../levels.js";
import type { Errors } from "../types.js";

/** The levels as they line up along one direction. */
interface Slice {
  order: number[];
  /** From each level in that order to the next. */
  gaps: number[];
}

export interface Ruler {
  wasserstein(forecast: Float64Array, outcome: Float64Array): number;
  errors(forecast: Float64Array, outcome: Float64Array): Errors;
}

function sliceAlong(positions: Float64Array): Slice {
  const order = [...positions.keys()].sort((a, b) => positions[a] - positions[b]);
  return { order, gaps: order.slice(1).map((node, index) => positions[node] - positions[order[index]]) };
}

/** ∫ |F − G|^power along a line, where F and G are the cumulative distributions; averaged over the slices. */
function distance(slices: Slice[], forecast: Float64Array, outcome: Float64Array, power: 1 | 2): number {
  let total = 0;
  for (const { order, gaps } of slices) {
    let excess = 0;
    for (let i = 0; i < gaps.length; i++) {
      excess += forecast[order[i]] - outcome[order[i]];
      total += gaps[i] * (power === 1 ? Math.abs(excess) : excess * excess);
    }
  }
  return total / slices.length;
}

/** Distances between distributions. With two axes they are sliced: averaged over both axes and both diagonals. */
export function createRuler(levels: Levels): Ruler {
  const [first, second] = levels.positions;
  const diagonals = (second ? [1, -1] : []).map((sign) =>
    addScaled(first.slice(), sign, second).map((x) => x * Math.SQRT1_2),
  );
  const slices = [...levels.positions, ...diagonals].map(sliceAlong);
  return {
    wasserstein: (forecast, outcome) => distance(slices, forecast, outcome, 1),
    errors: (forecast, outcome) => ({
      wasserstein: distance(slices, forecast, outcome, 1),
      // The scale is 2 long, so on one axis this is the mean of (F − G)² over the thresholds between levels.
      rankedProbability: distance(slices, forecast, outcome, 2) / 2,
      meanError: Math.hypot(...meansOf(levels, difference(forecast, outcome))),
    }),
  };
}
