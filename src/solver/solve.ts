import { loadBackend } from "../backend/backend.js";
import { InputError } from "../common/errors.js";
import { beyondAnalytic } from "../functional/analytic.js";
import { CompiledFunctional } from "../functional/compiled.js";
import { createObjective, startingFields } from "../functional/objective.js";
import { parseProblem } from "../problem/schema.js";
import type { ProblemSpec } from "../problem/spec.js";
import { isRounded, type Run, runDescent } from "./descent.js";
import { densityChecks, flattenFields, nestFields, relativeCost } from "./diagnostics.js";
import { applyDiscrepancyPrinciple } from "./discrepancy.js";
import { coarseEquilibrium, equilibriumStart } from "./equilibrium/start.js";
import { describeOutcome } from "./messages.js";
import { parseOptions, type Settings } from "./options.js";
import { trustHorizon } from "./trust.js";
import type { Iteration, Progress, Solution, SolveOptions } from "./types.js";
import { warningsFor } from "./warnings.js";

function checkGradient(spec: ProblemSpec, { gradient, term }: Settings): void {
  const lacking = [...beyondAnalytic(spec), ...(term ? ["term"] : [])];
  if (gradient !== "analytic" || lacking.length === 0) return;
  throw new InputError(`gradient: the analytic one does not cover ${lacking.join(" or ")}; use autodiff`);
}

/** Minimises J for a problem. Bad input throws an InputError; every other ending is a named status. */
export async function solve(problem: ProblemSpec, options: SolveOptions = {}): Promise<Solution> {
  const spec = parseProblem(problem);
  const settings = parseOptions(options);
  const { signal, onProgress, optimizer, term, ...repeatable } = settings;
  checkGradient(spec, settings);
  const backend = await loadBackend(settings.backend);
  const began = performance.now();
  const elapsed = (): number => (performance.now() - began) / 1000;

  const objective = createObjective(spec, settings.method, term);
  const functional = new CompiledFunctional(objective);
  const { grid, noise } = objective.problem;
  const history: Iteration[] = [];
  const run: Run = {
    settings,
    backend,
    report(point, optimality) {
      const entry = { iteration: history.length, seconds: elapsed(), J: point.J, optimality };
      history.push(entry);
      const snapshot = (): ReturnType<Progress["snapshot"]> => ({
        ...nestFields(point.fields, grid),
        relativeCost: relativeCost(point),
      });
      onProgress?.({ ...entry, snapshot });
    },
  };

  const given = settings.start && flattenFields("start", settings.start, grid);
  const coarse = objective.problem.terminal && (await coarseEquilibrium(objective, signal));
  const first =
    given ??
    (objective.problem.terminal
      ? await equilibriumStart(functional, coarse, 3e-3 * Math.sqrt(settings.tolerance), signal)
      : startingFields(objective));
  const outcome = await applyDiscrepancyPrinciple(
    await runDescent(functional, first, settings.maxIterations, run),
    spec.parameters ?? {},
    run,
  );

  const { status, point, optimality } = outcome;
  const fields = nestFields(point.fields, grid);
  return {
    format: "mfgcast-result",
    version: 1,
    status,
    message: describeOutcome(outcome, settings, isRounded(run)),
    warnings: warningsFor(outcome, isRounded(run)),
    iterations: history.length - 1,
    seconds: elapsed(),
    J: point.J,
    startJ: history[0].J,
    parts: point.terms,
    optimality,
    backend: backend.name,
    method: objective.method,
    t: grid.times,
    axes: grid.axes,
    ...fields,
    relativeCost: relativeCost(point),
    ...densityChecks(point.fields, grid),
    trustHorizon: trustHorizon(outcome),
    history,
    parameters: point.functional.objective.parameters,
    noise,
    problem: spec,
    settings: {
      ...repeatable,
      method: objective.method,
      optimizer: typeof optimizer === "string" ? optimizer : "custom",
    },
  };
}
