import type { Point } from "../functional/analytic/functional.js";
import { addScaled } from "../numerics/vectors.js";
import type { Metric } from "./metric/metric.js";
import type { Projection } from "./projection.js";

const HALVINGS = 30;
/** A step that gets less far than this has left the valley, and is tried again as an arc. */
const CUT_SHORT = 0.5;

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

interface Found {
  point: Point;
  length: number;
}

function searchStraight(point: Point, step: Float64Array, projection: Projection): Found | undefined {
  const coefficients = point.alongLine(step);
  if (!(coefficients[0] < 0)) return undefined;
  let length = firstMinimum(coefficients);
  // The minimum is exact on the line, but the projection may bend the path.
  for (let i = 0; i < HALVINGS && Number.isFinite(length); i++) {
    const next = projection.move(point, step, length);
    if (next.J - point.J < 1e-4 * length * coefficients[0]) return { point: next, length };
    length = length > 1 && length < 2 ? 1 : length / 2;
  }
  return undefined;
}

/** The lowest feasible point found along a step, or undefined if J does not fall that way. */
export function searchLine(
  point: Point,
  step: Float64Array,
  metric: Metric,
  projection: Projection,
): Point | undefined {
  const straight = searchStraight(point, step, projection);
  const correction = straight && straight.length < CUT_SHORT ? metric.bend?.(point, step) : undefined;
  if (!straight || !correction) return straight?.point;
  let best = straight.point;
  for (let length = 1; length > straight.length; length /= 2) {
    const next = projection.move(point, addScaled(step.slice(), length, correction), length);
    if (next.J < best.J) best = next;
    else if (best !== straight.point) break;
  }
  return best;
}
