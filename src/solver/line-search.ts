import type { Point } from "../functional/analytic/functional.js";
import type { Projection } from "./projection.js";

const HALVINGS = 30;

/** The first minimum at s > 0 of c1 s + c2 s² + c3 s³ + c4 s⁴, for c1 < 0. */
function firstMinimum([c1, c2, c3, c4]: readonly number[]): number {
  const slope = (s: number): number => c1 + s * (2 * c2 + s * (3 * c3 + s * 4 * c4));
  // Up to here no higher term can outweigh its third of the first, so the slope is still negative.
  let below = Math.min(...[2 * c2, 3 * c3, 4 * c4].map((c, i) => Math.abs(c1 / (3 * c)) ** (1 / (i + 1))));
  let above = 1.5 * below;
  while (above > 0 && slope(above) < 0) [below, above] = [above, 1.5 * above];
  for (let i = 0; i < HALVINGS; i++) {
    const middle = (below + above) / 2;
    if (slope(middle) < 0) below = middle;
    else above = middle;
  }
  return below;
}

/** The lowest feasible point along a step, or undefined if J does not fall that way. */
export function searchLine(point: Point, step: Float64Array, projection: Projection): Point | undefined {
  const coefficients = point.alongLine(step);
  if (!(coefficients[0] < 0)) return undefined;
  let length = firstMinimum(coefficients);
  // The minimum is exact on the line, but the projection may bend the path.
  for (let i = 0; i < HALVINGS && Number.isFinite(length); i++) {
    const next = projection.move(point, step, length);
    if (next.J - point.J < 1e-4 * length * coefficients[0]) return next;
    length = length > 1 && length < 2 ? 1 : length / 2;
  }
  return undefined;
}
