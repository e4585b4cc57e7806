import { pacemaker } from "../common/pacemaker.js";
import type { Point } from "../functional/compiled.js";
import { dot, norm, scale } from "../numerics/vectors.js";
import { searchLine } from "./line-search.js";
import type { Leader, Metric } from "./metric/metric.js";
import type { Stepper } from "./optimizers.js";
import type { Projection } from "./projection.js";
import { convergence, isSpurious, solvesEquations } from "./stopping.js";
import type { Status } from "./types.js";

export interface Descent {
  gradientAt(point: Point): Promise<Float64Array>;
  /** Whether that gradient is in single precision. */
  rounded: boolean;
  metric: Metric;
  /** Judges convergence. Unless it `leads`, as the metric or its base, it is consulted only now and then. */
  judge: Leader;
  judgeLeads: boolean;
  stepper: Stepper;
  projection: Projection;
  lineSearch: boolean;
  maxIterations: number;
  tolerance: number;
  /** Asked at each step whether to go on is hopeless, and why. */
  hopeless?(point: Point): string | undefined;
  reference?: number;
  signal?: AbortSignal;
  report(point: Point, optimality: number): void;
}

export interface Outcome {
  status: Status;
  point: Point;
  /** For "converged", the test that was met. For "stalled", the cause, if one is known. */
  reason?: string;
}

/** Refused steps in a row that make a stall; an optimizer with momentum needs a few to turn around. */
const PATIENCE = 6;
const SPURIOUS =
  "J has a local minimum at which the equations do not hold. Try more nodes, a shorter horizon or another start";
const ITERATIONS_BETWEEN_TESTS = 50;

async function advance(
  point: Point,
  gradient: Float64Array,
  direction: Float64Array,
  descent: Descent,
): Promise<Point | undefined> {
  const { metric, stepper, projection } = descent;
  if (!descent.lineSearch) {
    return projection.move(point, metric.toStep(await stepper.step(direction)));
  }
  // Gradients shrink by many orders of magnitude; the optimizer sees them all at unit size.
  const size = norm(direction) / Math.sqrt(direction.length);
  if (size === 0) return undefined;
  const move = await stepper.step(scale(direction.slice(), 1 / size));
  const step = metric.toStep(scale(move, size));
  return searchLine(point, step, dot(descent.rounded ? point.gradient() : gradient, step), metric, projection);
}

/** The one solver loop: gradient → metric → optimizer → projection. */
export async function minimise(point: Point, descent: Descent): Promise<Outcome> {
  const { metric, judge, judgeLeads, projection, rounded, maxIterations, tolerance } = descent;
  const pause = pacemaker(descent.signal);
  let startGradient = descent.reference ?? 0;
  for (let iteration = 0, refusals = 0; ; iteration++) {
    const gradient = await descent.gradientAt(point);
    startGradient ||= norm(gradient);
    const optimality = norm(projection.tangent(gradient)) / (startGradient || 1);
    descent.report(point, optimality);
    if (!Number.isFinite(point.J + norm(gradient))) return { status: "diverged", point };
    if (!(await pause())) return { status: "cancelled", point };
    const solved = solvesEquations(point, tolerance);
    if (solved) return { status: "converged", point, reason: solved };
    const cause = descent.hopeless?.(point);
    if (cause) return { status: "stalled", point, reason: cause };

    const direction = metric.precondition(point, gradient);
    const last = iteration >= maxIterations || refusals === PATIENCE;
    if (judgeLeads || last || iteration % ITERATIONS_BETWEEN_TESTS === 0) {
      if (!judgeLeads) judge.precondition(point, gradient);
      const reason = convergence({ point, gradient, judge, rounded, stuck: refusals > 0 }, tolerance);
      if (reason && isSpurious(point)) return { status: "stalled", point, reason: SPURIOUS };
      if (reason) return { status: "converged", point, reason };
    }
    if (last) return { status: refusals === PATIENCE ? "stalled" : "iteration-limit", point };

    const next = await advance(point, gradient, direction, descent);
    if (next && !Number.isFinite(next.J)) return { status: "diverged", point };
    refusals = next ? 0 : refusals + 1;
    point = next ?? point;
  }
}
