import type { ProblemSpec } from "../../problem/spec.js";
import { solve } from "../../solver/solve.js";
import type { Fields } from "../../solver/types.js";

const ALPHAS = [1e3, 10, 0.1, 1e-2, 1e-3, 1e-4];
const STEPS_PER_ALPHA = 60;

/**
 * A start for the `paper` method past T = 1, found by following the minimiser while α falls. At T = 2 the Carleman
 * weight spans 13 orders of magnitude, and from the data held constant Newton's method creeps for thousands of steps.
 */
export async function warmStart(problem: ProblemSpec, signal?: AbortSignal): Promise<Fields | undefined> {
  let start: Fields | undefined;
  for (const alpha of ALPHAS) {
    const eased = { ...problem, parameters: { ...problem.parameters, alpha } };
    const { u, m } = await solve(eased, {
      method: "paper",
      gradient: "analytic",
      maxIterations: STEPS_PER_ALPHA,
      start,
      signal,
    });
    start = { u, m };
  }
  return start;
}
