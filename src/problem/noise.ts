import { unravel } from "../numerics/lattice.js";
import { ModeBasis } from "../numerics/mode-basis.js";
import { dot, largestMagnitude, multiplyBy, product } from "../numerics/vectors.js";
import { type Grid, secondDifferences } from "./grid.js";

/** Along a shorter axis, noise cannot be told from shape. */
const FEWEST_NODES = 9;
/** Roughness below this fraction of the data's variation is what a smooth function leaves on a grid. */
const SMOOTH = 1e-4;

function amplitudesOf(values: Float64Array, grid: Grid): Float64Array {
  return new ModeBasis(grid).analyse(multiplyBy(values.slice(), grid.cells));
}

/**
 * The standard deviation of independent errors in node values. White noise spreads evenly over the cosine modes,
 * while a smooth function leaves the upper half nearly empty.
 */
export function estimateNoise(values: Float64Array, grid: Grid): number {
  const amplitudes = amplitudesOf(values, grid);
  const isRough = (k: number, axis: number): boolean => grid.shape[axis] >= FEWEST_NODES && k > grid.shape[axis] / 2;
  const rough = amplitudes.filter((_, mode) => unravel(mode, grid.shape).some(isRough));
  if (rough.length === 0) return 0;
  const deviation = Math.sqrt(dot(rough, rough) / rough.length / product(grid.spacings));
  const variation = largestMagnitude(values.map((value) => value - values[0]));
  return variation > 0 && deviation > SMOOTH * variation ? deviation : 0;
}

/** In standard deviations. The largest of n normal draws is near √(2 ln n), and one more is rare. */
export function largestPlausible({ size }: Grid): number {
  return 1 + Math.sqrt(2 * Math.log(size));
}

/** As `estimateNoise`, but from the median second difference, which a few wild nodes do not move. */
export function typicalNoise(values: Float64Array, grid: Grid): number {
  const sizes = secondDifferences(values, grid)[0].map(Math.abs).sort();
  // For white noise that median is 0.6745 √6 deviations.
  return sizes[sizes.length >> 1] / 1.652;
}

/** The values without the cosine modes that noise of this standard deviation could have made. The mean is kept. */
export function denoise(values: Float64Array, deviation: number, grid: Grid): Float64Array {
  const threshold = largestPlausible(grid) * deviation * Math.sqrt(product(grid.spacings));
  const kept = amplitudesOf(values, grid).map((each, mode) => (mode === 0 || Math.abs(each) > threshold ? each : 0));
  return new ModeBasis(grid).synthesise(kept);
}
