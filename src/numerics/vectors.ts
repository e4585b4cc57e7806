import { isWorthStreaming, streamedFold, streamedMap } from "./streamed.js";
import { pair } from "./wasm.js";

const { add, mul } = pair;

/** The loops below, for long arrays. */
const STREAMED = {
  dot: streamedFold(2, add, ([a, b]) => mul(a, b)),
  weightedDot: streamedFold(3, add, ([weights, a, b]) => mul(mul(weights, a), b)),
  sum: streamedFold(1, add, ([a]) => a),
  largestMagnitude: streamedFold(1, pair.max, ([a]) => pair.abs(a)),
  combine: streamedMap(2, ([target, source], kept, factor) => add(mul(kept, target), mul(factor, source))),
  addProducts: streamedMap(3, ([target, a, b], factor) => add(target, mul(mul(factor, a), b))),
  affine: streamedMap(1, ([target], factor, constant) => add(mul(target, factor), constant)),
  multiply: streamedMap(2, ([target, factors]) => mul(target, factors)),
};

export function dot(a: Float64Array, b: Float64Array): number {
  return isWorthStreaming(a) ? STREAMED.dot([a, b]) : innerProduct(a, 0, b, 0, a.length);
}

export function norm(a: Float64Array): number {
  return Math.sqrt(dot(a, a));
}

/** Σ weights · a · b. */
export function weightedDot(weights: Float64Array, a: Float64Array, b: Float64Array): number {
  if (isWorthStreaming(a)) return STREAMED.weightedDot([weights, a, b]);
  let sum = 0;
  for (let i = 0; i < a.length; i++) sum += weights[i] * a[i] * b[i];
  return sum;
}

/** target += factor · source. */
export function addScaled(target: Float64Array, factor: number, source: Float64Array): Float64Array {
  if (isWorthStreaming(target)) return STREAMED.combine([target, source], 1, factor);
  subtractMultiple(target, 0, -factor, source, 0, target.length);
  return target;
}

/** target = kept · target + factor · source. */
export function combine(target: Float64Array, kept: number, factor: number, source: Float64Array): Float64Array {
  if (isWorthStreaming(target)) return STREAMED.combine([target, source], kept, factor);
  for (let i = 0; i < target.length; i++) target[i] = kept * target[i] + factor * source[i];
  return target;
}

/** target += factor · a · b, entry by entry. */
export function addProducts(target: Float64Array, a: Float64Array, b: Float64Array, factor: number = 1): void {
  if (isWorthStreaming(target)) STREAMED.addProducts([target, a, b], factor);
  else for (let i = 0; i < target.length; i++) target[i] += factor * a[i] * b[i];
}

export function addConstant(target: Float64Array, constant: number): Float64Array {
  if (isWorthStreaming(target)) return STREAMED.affine([target], 1, constant);
  for (let i = 0; i < target.length; i++) target[i] += constant;
  return target;
}

/** target *= factor. */
export function scale(target: Float64Array, factor: number): Float64Array {
  // Adding −0 keeps the sign of a zero.
  if (isWorthStreaming(target)) return STREAMED.affine([target], factor, -0);
  for (let i = 0; i < target.length; i++) target[i] *= factor;
  return target;
}

/** target *= factors, which repeat along a longer target. */
export function multiplyBy(target: Float64Array, factors: Float64Array): Float64Array {
  for (let start = 0; start < target.length; start += factors.length) {
    if (isWorthStreaming(factors)) STREAMED.multiply([target.subarray(start, start + factors.length), factors]);
    else for (let i = 0; i < factors.length; i++) target[start + i] *= factors[i];
  }
  return target;
}

/** Fills the target with copies of the pattern. */
export function repeatInto(target: Float64Array, pattern: Float64Array): Float64Array {
  for (let start = 0; start < target.length; start += pattern.length) target.set(pattern, start);
  return target;
}

export function difference(a: Float64Array, b: Float64Array): Float64Array {
  return addScaled(a.slice(), -1, b);
}

/** ‖actual − expected‖ / ‖expected‖. */
export function relativeDistance(actual: Float64Array, expected: Float64Array): number {
  const distance = norm(difference(actual, expected));
  return distance === 0 ? 0 : distance / norm(expected);
}

export function smallest(a: Float64Array): number {
  let least = Infinity;
  for (let i = 0; i < a.length; i++) least = Math.min(least, a[i]);
  return least;
}

export function largestMagnitude(a: Float64Array): number {
  if (isWorthStreaming(a)) return STREAMED.largestMagnitude([a]);
  let largest = 0;
  for (let i = 0; i < a.length; i++) largest = Math.max(largest, Math.abs(a[i]));
  return largest;
}

export function isUniform(a: Float64Array): boolean {
  for (let i = 1; i < a.length; i++) if (a[i] !== a[0]) return false;
  return true;
}

export function sum(a: Float64Array): number {
  if (isWorthStreaming(a)) return STREAMED.sum([a]);
  let total = 0;
  for (let i = 0; i < a.length; i++) total += a[i];
  return total;
}

/** Views of `count` equal, consecutive parts. */
export function split(a: Float64Array, count: number): Float64Array[] {
  const size = a.length / count;
  const parts: Float64Array[] = [];
  for (let i = 0; i < count; i++) parts.push(a.subarray(i * size, (i + 1) * size));
  return parts;
}

export function product(sizes: readonly number[]): number {
  let result = 1;
  for (const size of sizes) result *= size;
  return result;
}

/** Of `length` entries from each start. Two running sums hide the latency of addition. */
export function innerProduct(a: Float64Array, startA: number, b: Float64Array, startB: number, length: number): number {
  let even = 0;
  let odd = 0;
  let k = 0;
  for (; k + 1 < length; k += 2) {
    even += a[startA + k] * b[startB + k];
    odd += a[startA + k + 1] * b[startB + k + 1];
  }
  return k < length ? even + odd + a[startA + k] * b[startB + k] : even + odd;
}

/** target −= factor · source, over `length` entries from each start. */
export function subtractMultiple(
  target: Float64Array,
  to: number,
  factor: number,
  source: Float64Array,
  from: number,
  length: number,
): void {
  let k = 0;
  // V8 checks both arrays at each turn of a loop, and does not unroll it.
  for (; k + 3 < length; k += 4) {
    target[to + k] -= factor * source[from + k];
    target[to + k + 1] -= factor * source[from + k + 1];
    target[to + k + 2] -= factor * source[from + k + 2];
    target[to + k + 3] -= factor * source[from + k + 3];
  }
  for (; k < length; k++) target[to + k] -= factor * source[from + k];
}
