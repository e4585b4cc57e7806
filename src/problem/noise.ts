import { CosineBasis } from "../numerics/cosine-basis.js";
import { dot, largestMagnitude, multiplyBy, product } from "../numerics/vectors.js";
import { type Grid, unravel } from "./grid.js";

/** With fewer rough modes than this, noise cannot be told from shape. */
const FEWEST_ROUGH_MODES = 4;
/** Roughness below this fraction of the data is what a smooth function leaves on a grid. */
const SMOOTH = 1e-4;

/**
 * The standard deviation of independent errors in node values. White noise spreads evenly over the cosine modes,
 * while a smooth function leaves the upper half nearly empty.
 */
export function estimateNoise(values: Float64Array, grid: Grid): number {
  const amplitudes = new CosineBasis(grid.shape, grid.spacings).analyse(multiplyBy(values.slice(), grid.cells));
  const rough = amplitudes.filter((_, mode) => unravel(mode, grid.shape).some((k, axis) => k > grid.shape[axis] / 2));
  if (rough.length < FEWEST_ROUGH_MODES) return 0;
  const deviation = Math.sqrt(dot(rough, rough) / rough.length / product(grid.spacings));
  return deviation > SMOOTH * largestMagnitude(values) ? deviation : 0;
}
