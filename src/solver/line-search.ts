import type { Point } from "../functional/compiled.js";
import { addScaled } from "../numerics/vectors.js";
import type { Metric } from "./metric/metric.js";
import type { Projection } from "./projection.js";

/** Values of J to try for a first decrease, and then for a better one. */
const TRIALS = { toDecrease: 25, toRefine: 5 };
/** Armijo's condition: J must fall by this share of what its slope promises. */
const SUFFICIENT_DECREASE = 1e-4;
/** A length within this factor of one already tried is not worth trying. */
const CLOSE = 1.03;
/** A step that gets less far than this has left the valley, and is tried again as an arc. */
const CUT_SHORT = 0.5;

interface Trial {
  point: Point;
  length: number;
  /** How far J lies above its tangent. */
  excess: number;
}

/** The minimum of slope · s + c · s^power, fitted to the latest trial and, for the power, to the one before. */
function nextLength(slope: number, { length, excess }: Trial, previous?: Trial): number {
  if (!Number.isFinite(excess)) return length / 2;
  if (excess <= 0) return 4 * length;
  const fitted = previous ? Math.log(excess / previous.excess) / Math.log(length / previous.length) : Number.NaN;
  const power = Number.isFinite(fitted) ? Math.min(Math.max(fitted, 1.5), 6) : 2;
  const factor = ((-slope * length) / (power * excess)) ** (1 / (power - 1));
  return length * Math.min(Math.max(factor, 1e-3), 10);
}

function searchStraight(start: Point, step: Float64Array, slope: number, projection: Projection): Trial | undefined {
  let best: Trial | undefined;
  let previous: Trial | undefined;
  // The minimum lies before any length at which J was found to be higher than at a shorter one.
  let beyond = Number.POSITIVE_INFINITY;
  for (let length = 1, left = TRIALS.toDecrease; left > 0; left--) {
    const point = projection.move(start, step, length);
    const trial = { point, length, excess: point.J - start.J - length * slope };
    if (point.J - start.J < SUFFICIENT_DECREASE * length * slope && !(best && best.point.J <= point.J)) {
      if (!best) left = TRIALS.toRefine;
      best = trial;
    } else if (!best || length > best.length) beyond = length;
    length = nextLength(slope, trial, previous);
    if (length * CLOSE > beyond) length = best ? Math.sqrt(best.length * beyond) : beyond / 2;
    const near = (other: number): boolean => other < length * CLOSE && length < other * CLOSE;
    if (best && (near(best.length) || near(trial.length))) break;
    previous = trial;
  }
  return best;
}

/** The lowest feasible point found along a step, on which J has this slope, or undefined if J does not fall that way. */
export function searchLine(
  point: Point,
  step: Float64Array,
  slope: number,
  metric: Metric,
  projection: Projection,
): Point | undefined {
  const straight = slope < 0 ? searchStraight(point, step, slope, projection) : undefined;
  const correction = straight && straight.length < CUT_SHORT ? metric.secondOrderCorrection?.(point, step) : undefined;
  if (!straight || !correction) return straight?.point;
  let best = straight.point;
  for (let length = 1; length > straight.length; length /= 2) {
    const next = projection.move(point, addScaled(step.slice(), length, correction), length);
    if (next.J < best.J) best = next;
    else if (best !== straight.point) break;
  }
  return best;
}
