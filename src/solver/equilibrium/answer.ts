import type { Point } from "../../functional/compiled.js";
import { difference, largestMagnitude, scale, smallest, split } from "../../numerics/vectors.js";
import type { ErrorParts, Strategy } from "../answer.js";
import { runDescent } from "../descent.js";
import { errorMeasure } from "../diagnostics.js";
import { isPlainNewton } from "../options.js";
import { ignoredWarnings, NEGLIGIBLE_DIP } from "../warnings.js";
import { type CoarseEquilibrium, coarseEquilibrium, equilibriumStart } from "./start.js";

/** Richardson's estimate holds only for fine grids; this factor makes a bound of it. */
const SAFETY = 2;

function gridError({ functional, fields }: Point, coarse: CoarseEquilibrium | undefined): ErrorParts {
  const { problem, parameters } = functional.objective;
  const unknown = problem.grid.times.map(() => 1);
  if (!coarse) return { grid: { u: unknown, m: unknown } };
  const order = parameters.theta === 0.5 ? 2 : 1;
  const error = scale(difference(fields, coarse.fields), SAFETY / (coarse.ratio ** order - 1));
  return { grid: errorMeasure(fields, problem)(error) };
}

function warningsFor({ functional, fields }: Point): string[] {
  const unused = ["lambda", "c", "a", "alpha", "firstWeight", "dataWeight", "equationWeight", "noise", "uPrior"];
  const warnings = ignoredWarnings(
    functional.objective.problem,
    "An equilibrium has no weight, penalty or misfit",
    unused,
  );
  const m = split(fields, 2)[1];
  if (smallest(m) < -NEGLIGIBLE_DIP * largestMagnitude(m)) {
    warnings.push(
      `The density dips to ${smallest(m).toPrecision(2)}, as the grid is too coarse for the drift. Use more nodes.`,
    );
  }
  return warnings;
}

export const solveEquilibrium: Strategy = async (functional, start, run) => {
  const { signal, tolerance, term, maxIterations } = run.settings;
  const coarse = await coarseEquilibrium(functional.objective, signal);
  // From a start of the caller's, the marches would hide what a chosen optimizer does, and they know nothing of a term.
  const marches = !start || (isPlainNewton(run.settings) && !term && maxIterations > 0);
  const first = marches
    ? await equilibriumStart(functional, start ?? coarse?.fields, 3e-3 * Math.sqrt(tolerance), signal)
    : start;
  const ending = await runDescent(functional, first, run);
  const errors = ending.status === "converged" ? gridError(ending.point, coarse) : undefined;
  return { ending, errors, warnings: warningsFor(ending.point) };
};
