import type { Point } from "../../functional/compiled.js";
import { NEGLIGIBLE_DIP } from "../../functional/methods/data-quality.js";
import { difference, largestMagnitude, scale, smallest, split } from "../../numerics/vectors.js";
import type { ErrorParts, Strategy } from "../answer.js";
import { runDescent } from "../descent.js";
import { densityChecks, errorMeasure } from "../diagnostics.js";
import { isPlainNewton } from "../options.js";
import { ignoredWarnings } from "../warnings.js";
import { type CoarseEquilibrium, coarseEquilibrium, equilibriumStart } from "./start.js";

/** Richardson's estimate holds only for fine grids; this factor makes a bound of it. */
const SAFETY = 2;
/** A relative change of mass that is worth a word. */
const NOTABLE_DRIFT = 1e-3;

/** The grid's error in the `equilibrium`, and how far the caller's term has moved the point from it. */
function errorsOf({ functional, fields }: Point, equilibrium: Float64Array, coarse?: CoarseEquilibrium): ErrorParts {
  const { problem, parameters } = functional.objective;
  const measure = errorMeasure(fields, problem);
  const penalty = measure(difference(fields, equilibrium));
  const unknown = problem.grid.times.map(() => 1);
  if (!coarse || coarse.ratio === 1) return { penalty, grid: { u: unknown, m: unknown } };
  const order = parameters.theta === 0.5 ? 2 : 1;
  return {
    penalty,
    grid: measure(scale(difference(equilibrium, coarse.fields), SAFETY / (coarse.ratio ** order - 1))),
  };
}

function warningsFor({ functional, fields }: Point): string[] {
  const unused = ["lambda", "c", "a", "alpha", "firstWeight", "dataWeight", "equationWeight", "noise", "uPrior"];
  const { problem, term } = functional.objective;
  const warnings = ignoredWarnings(problem, "An equilibrium has no weight, penalty or misfit", unused);
  const m = split(fields, 2)[1];
  if (smallest(m) < -NEGLIGIBLE_DIP * largestMagnitude(m)) {
    warnings.push(
      `The density dips to ${smallest(m).toPrecision(2)}, as the grid is too coarse for the drift or the diffusion. ` +
        'Use more nodes, or "monotone": true with the parameter "theta": 1.',
    );
  }
  const drift = Math.max(...densityChecks(fields, problem.grid).mass.map((mass) => Math.abs(mass / problem.mass - 1)));
  if (term && drift > NOTABLE_DRIFT) {
    warnings.push(
      `The term outweighs the equations: it changes the mass by ${(100 * drift).toPrecision(2)}%. Scale it down to keep them.`,
    );
  }
  return warnings;
}

export const solveEquilibrium: Strategy = async (functional, start, run) => {
  const { signal, tolerance, term, maxIterations } = run.settings;
  const coarse = await coarseEquilibrium(functional.objective, signal);
  // From a start of the caller's, the marches would hide what a chosen optimizer does, and they know nothing of a term.
  const marches = !start || (isPlainNewton(run.settings) && !term && maxIterations > 0);
  const march = (guess?: Float64Array): Promise<Float64Array> =>
    equilibriumStart(functional, guess, 3e-3 * Math.sqrt(tolerance), signal);
  const first = marches ? await march(start ?? coarse?.fields) : start;
  const ending = await runDescent(functional, first, run);
  const { point, status } = ending;
  if (status !== "converged") return { ending, warnings: warningsFor(point) };
  const equilibrium = term ? await march(first) : point.fields;
  return { ending, errors: errorsOf(point, equilibrium, coarse), warnings: warningsFor(point) };
};
