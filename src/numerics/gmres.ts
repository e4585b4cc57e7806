import { addScaled, dot, norm, scale } from "./vectors.js";

export interface KrylovSystem {
  /** Each may use `out` for its result. The preconditioner need not be linear. */
  multiply(x: Float64Array, out: Float64Array): Float64Array;
  precondition(residual: Float64Array, out: Float64Array): Float64Array;
}

export interface KrylovLimits {
  /** The residual that is asked for, relative to the right side. */
  tolerance: number;
  mostIterations: number;
  /** The directions kept, each as two vectors. */
  memory: number;
}

/**
 * Minimises ‖b − A x‖ over preconditioned directions: flexible GMRES in its conjugate-residual form. x takes the place of
 * b, and the result says whether it is within the tolerance. `rooms` holds its arrays, for another solve to use again.
 */
export function minimalResidual(
  { multiply, precondition }: KrylovSystem,
  b: Float64Array,
  { tolerance, mostIterations, memory }: KrylovLimits,
  rooms: Float64Array[] = [],
): boolean {
  const room = (index: number): Float64Array => {
    rooms[index] ??= new Float64Array(b.length);
    return rooms[index];
  };
  const residual = room(0);
  residual.set(b);
  const x = b.fill(0);
  const kept: { direction: Float64Array; image: Float64Array }[] = [];
  let left = norm(residual);
  let stagnant = false;
  const target = tolerance * left;
  for (let iteration = 0; iteration < mostIterations && left > target; iteration++) {
    const turn = 1 + 2 * (iteration % (memory + 1));
    // A residual that has not moved would only give the last direction again.
    const direction = precondition(stagnant ? kept[kept.length - 1].image : residual, room(turn));
    const image = multiply(direction, room(turn + 1));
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
  return left <= target;
}
