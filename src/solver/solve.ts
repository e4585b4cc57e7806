import { loadBackend } from "../backend/backend.js";
import { createObjective, startingFields } from "../functional/objective.js";
import { parseProblem } from "../problem/schema.js";
import type { ProblemSpec } from "../problem/spec.js";
import { isRounded, type Run, runDescent } from "./descent.js";
import { densityChecks, flattenFields, nestFields, relativeCost } from "./diagnostics.js";
import { meetData } from "./discrepancy.js";
import { describeOutcome } from "./messages.js";
import { parseOptions } from "./options.js";
import { trustHorizon } from "./trust.js";
import type { Iteration, Progress, Solution, SolveOptions } from "./types.js";
import { warningsFor } from "./warnings.js";

/** Minimises J for a problem. Bad input throws an InputError; every other ending is a named status. */
export async function solve(problem: ProblemSpec, options: SolveOptions = {}): Promise<Solution> {
  const spec = parseProblem(problem);
  const settings = parseOptions(options);
  const { signal, onProgress, optimizer, ...repeatable } = settings;
  const backend = await loadBackend(settings.backend);
  const began = performance.now();
  const elapsed = (): number => (performance.now() - began) / 1000;

  const objective = createObjective(spec, settings.method);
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

  const first = settings.start ? flattenFields("start", settings.start, grid) : startingFields(objective);
  const outcome = await meetData(
    await runDescent(objective, first, settings.maxIterations, run),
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
