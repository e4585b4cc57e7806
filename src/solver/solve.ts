import { loadBackend } from "../backend/backend.js";
import { InputError } from "../common/errors.js";
import { beyondAnalytic } from "../functional/analytic.js";
import { CompiledFunctional, type Point } from "../functional/compiled.js";
import { createObjective } from "../functional/objective.js";
import { difference, smallest, split } from "../numerics/vectors.js";
import { questionOf } from "../problem/problem.js";
import { parseProblem } from "../problem/schema.js";
import type { ProblemSpec } from "../problem/spec.js";
import type { Answer, Strategy } from "./answer.js";
import { isRounded, type Run } from "./descent.js";
import { densityChecks, errorMeasure, flattenFields, nestFields, relativeCost } from "./diagnostics.js";
import { solveEquilibrium } from "./equilibrium/answer.js";
import { solveForecast } from "./forecast/answer.js";
import { solveHistory } from "./history/answer.js";
import { describeOutcome } from "./messages.js";
import { parseOptions, type Settings } from "./options.js";
import { Projection } from "./projection.js";
import { totalError, trustHorizon } from "./trust.js";
import type { Iteration, Progress, Solution, SolveOptions } from "./types.js";
import { warningsFor } from "./warnings.js";

const STRATEGIES: Record<ReturnType<typeof questionOf>, Strategy> = {
  forecast: solveForecast,
  equilibrium: solveEquilibrium,
  history: solveHistory,
};

function checkGradient(spec: ProblemSpec, { gradient, term }: Settings): void {
  const lacking = [...beyondAnalytic(spec), ...(term ? ["term"] : [])];
  if (gradient !== "analytic" || lacking.length === 0) return;
  throw new InputError(`gradient: the analytic one does not cover ${lacking.join(" or ")}; use autodiff`);
}

/** However the descent ended, the fields that are returned meet every constraint. */
function withinBounds(point: Point): Point {
  const { objective } = point.functional;
  return objective.keepsDensity && smallest(split(point.fields, 2)[1]) < 0
    ? new Projection(objective).move(point)
    : point;
}

/** As `solve`, and with observations also the posterior's draws, laid out [u, m][time][node]. */
export async function solveWithDraws(
  problem: ProblemSpec,
  options: SolveOptions = {},
): Promise<{ solution: Solution } & Pick<Answer, "draws">> {
  const spec = parseProblem(problem);
  const settings = parseOptions(options);
  const { signal, onProgress, optimizer, term, ...repeatable } = settings;
  checkGradient(spec, settings);
  const backend = await loadBackend(settings.backend);
  const began = performance.now();
  const elapsed = (): number => (performance.now() - began) / 1000;

  const objective = createObjective(spec, settings.method, term);
  const { grid, noise } = objective.problem;
  const history: Iteration[] = [];
  const run: Run = {
    settings,
    backend,
    stepsLeft: () => settings.maxIterations - history.length,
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
  const start = settings.start && flattenFields("start", settings.start, grid);
  const strategy = STRATEGIES[questionOf(objective.problem)];
  const { ending, errors, warnings, draws, ...learnt } = await strategy(new CompiledFunctional(objective), start, run);

  const point = withinBounds(ending.point);
  if (errors && point !== ending.point) {
    errors.grid = errorMeasure(point.fields, objective.problem)(difference(point.fields, ending.point.fields));
  }
  const solution: Solution = {
    format: "mfgcast-result",
    version: 1,
    status: ending.status,
    message: describeOutcome(ending, settings, isRounded(run)),
    warnings: [...warningsFor(ending, isRounded(run)), ...warnings],
    iterations: history.length - 1,
    seconds: 0,
    J: point.J,
    startJ: history[0].J,
    parts: point.terms,
    optimality: ending.optimality,
    backend: backend.name,
    method: objective.method,
    t: grid.times,
    axes: grid.axes,
    ...nestFields(point.fields, grid),
    relativeCost: relativeCost(point),
    ...densityChecks(point.fields, grid),
    estimatedError: totalError(errors, grid),
    trustHorizon: trustHorizon(errors, objective.problem),
    ...learnt,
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
  solution.seconds = elapsed();
  return { solution, draws };
}

/** Minimises J for a problem. Bad input throws an InputError; every other ending is a named status. */
export async function solve(problem: ProblemSpec, options: SolveOptions = {}): Promise<Solution> {
  return (await solveWithDraws(problem, options)).solution;
}
