import { addScaled, combine, dot } from "./vectors.js";

export interface LinearSolution {
  x: Float64Array;
  iterations: number;
  /** "indefinite" when a direction of non-positive curvature turned up. x then still makes b·x positive. */
  outcome: "solved" | "limit" | "indefinite";
}

/** Solves A x = b for a symmetric A, until the residual is `tolerance` times b, which it overwrites. `onStep` gets how far x moved along the vector last multiplied. */
export function conjugateGradients(
  multiply: (x: Float64Array) => Float64Array,
  b: Float64Array,
  tolerance: number,
  limit: number,
  onStep?: (length: number) => void,
): LinearSolution {
  const x = new Float64Array(b.length);
  const residual = b;
  const direction = b.slice();
  let squared = dot(b, b);
  const target = tolerance ** 2 * squared;
  let iterations = 0;
  for (; squared > target; iterations++) {
    if (iterations === limit) return { x, iterations, outcome: "limit" };
    const image = multiply(direction);
    const curvature = dot(direction, image);
    if (!(curvature > 0)) return { x: iterations > 0 ? x : direction, iterations, outcome: "indefinite" };
    addScaled(x, squared / curvature, direction);
    onStep?.(squared / curvature);
    addScaled(residual, -squared / curvature, image);
    const previous = squared;
    squared = dot(residual, residual);
    combine(direction, squared / previous, 1, residual);
  }
  return { x, iterations, outcome: "solved" };
}
