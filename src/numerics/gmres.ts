import { addScaled, dot, norm, scale } from "./vectors.js";

export interface KrylovSystem {
  /** Each gives a new array. The preconditioner need not be linear. */
  multiply(x: Float64Array): Float64Array;
  precondition(residual: Float64Array): Float64Array;
}

export interface KrylovLimits {
  /** The residual that is asked for, relative to the right side. */
  tolerance: number;
  mostIterations: number;
  /** The directions kept, each as two vectors. */
  memory: number;
}

/** Minimises ‖b − A x‖ over preconditioned directions: flexible GMRES in its conjugate-residual form. */
export function minimalResidual(
  { multiply, precondition }: KrylovSystem,
  b: Float64Array,
  { tolerance, mostIterations, memory }: KrylovLimits,
): { x: Float64Array; solved: boolean } {
  const [x, residual, target] = [new Float64Array(b.length), b.slice(), tolerance * norm(b)];
  const kept: { direction: Float64Array; image: Float64Array }[] = [];
  let [left, stagnant] = [target / tolerance, false];
  for (let iteration = 0; iteration < mostIterations && left > target; iteration++) {
    // A residual that has not moved would only give the last direction again.
    const direction = precondition(stagnant ? kept[kept.length - 1].image : residual);
    const image = multiply(direction);
    for (const earlier of kept) {
      const overlap = dot(image, earlier.image);
      addScaled(image, -overlap, earlier.image);
      addScaled(direction, -overlap, earlier.direction);
    }
    const size = norm(image);
    if (!(size > 0 && size < Infinity)) break;
    const length = dot(scale(image, 1 / size), residual);
    addScaled(x, length, scale(direction, 1 / size));
    left = norm(addScaled(residual, -length, image));
    stagnant = Math.abs(length) < 0.1 * left;
    if (kept.push({ direction, image }) > memory) kept.shift();
  }
  return { x, solved: left <= target };
}
