import { loadBackend } from "../backend/backend.js";
import { InputError } from "../common/errors.js";
import { beyondAnalytic } from "../functional/analytic/gradient.js";
import { CompiledFunctional } from "../functional/compiled.js";
import { fieldOf, M, timesOf } from "../functional/fields.js";
import type { Objective } from "../functional/objective.js";
import { createObjective } from "../functional/objective.js";
import { placeFields, startingFields } from "../functional/start.js";
import { dot, scale } from "../numerics/vectors.js";
import { forPopulation } from "../problem/consistency.js";
import type { Problem } from "../problem/problem.js";
import { parseProblem } from "../problem/schema.js";
import type { GeneralSpec, ProblemSpec } from "../problem/spec.js";
import type { Answer, Strategy } from "./answer.js";
import type { Run } from "./descent.js";
import { flattenFields, relativeCost } from "./diagnostics.js";
import { solveEquilibrium } from "./equilibrium/answer.js";
import { solveForecast } from "./forecast/answer.js";
import { solveHistory } from "./history/answer.js";
import type { Settings } from "./options.js";
import { parseOptions } from "./options.js";
import { fieldsOfResult, resultOf } from "./result.js";
import type { GeneralSolution, Iteration, Progress, Solution, SolveOptions } from "./types.js";

const STRATEGIES: Record<Problem["question"], Strategy> = {
  forecast: solveForecast,
  equilibrium: solveEquilibrium,
  history: solveHistory,
};

function checkGradient(problem: Problem, { gradient, term }: Settings): void {
  const lacking = [...beyondAnalytic(problem), ...(term ? ["term"] : [])];
  if (gradient !== "analytic" || lacking.length === 0) return;
  throw new InputError(`gradient: the analytic one does not cover ${lacking.join(" or ")}; use autodiff`);
}

/** The start that the options give, or else the problem. */
function givenStart(objective: Objective, { start }: Settings): Float64Array | undefined {
  const { problem } = objective;
  if (start) return flattenFields("start", start, problem);
  if (problem.populations.every(({ spec }) => !spec.start)) return undefined;
  const state = startingFields(objective);
  for (const [own, { name, spec, mass }] of problem.populations.entries()) {
    forPopulation(name, () => placeFields(state, "start", spec.start ?? {}, own, problem));
    for (const m of timesOf(state, fieldOf(own, M), problem.grid)) {
      const found = dot(problem.grid.cells, m);
      if (!(found > 0)) throw new InputError(`start.m: a density needs positive mass, but it integrates to ${found}`);
      scale(m, mass / found);
    }
  }
  return state;
}

type WithDraws<Result> = Promise<{ solution: Result } & Pick<Answer, "draws">>;

/** As `solve`, and with observations also the posterior's draws, laid out as the state. */
export function solveWithDraws(problem: ProblemSpec, options?: SolveOptions): WithDraws<Solution>;
export function solveWithDraws(problem: GeneralSpec, options?: SolveOptions): WithDraws<GeneralSolution>;
export async function solveWithDraws(given: GeneralSpec, options: SolveOptions = {}): WithDraws<GeneralSolution> {
  const spec = parseProblem(given);
  const settings = parseOptions(options);
  const { signal, onProgress, optimizer, term, ...repeatable } = settings;
  const backend = await loadBackend(settings.backend);
  const began = performance.now();
  const elapsed = (): number => (performance.now() - began) / 1000;
  const objective = createObjective({ ...spec, ...settings.held }, settings.method, term);
  checkGradient(objective.problem, settings);
  const history: Iteration[] = [];
  let sweeps = 0;
  const report: Run["report"] = (point, optimality) => {
    const entry = { iteration: history.length, seconds: elapsed(), J: point.J, optimality };
    history.push(entry);
    const snapshot = (): ReturnType<Progress["snapshot"]> => ({
      ...fieldsOfResult(point),
      relativeCost: relativeCost(point),
    });
    onProgress?.({ ...entry, snapshot });
  };
  const run: Run = {
    ...{ settings, backend, report },
    stepsLeft: () => settings.maxIterations + sweeps - history.length,
    reportSweep(point, optimality) {
      sweeps++;
      report(point, optimality);
    },
  };
  const strategy = STRATEGIES[objective.problem.question];
  const answer = await strategy(new CompiledFunctional(objective), givenStart(objective, settings), run);
  const solution: GeneralSolution = {
    ...resultOf(answer, run, history),
    problem: spec,
    settings: {
      ...repeatable,
      method: objective.method,
      optimizer: typeof optimizer === "string" ? optimizer : "custom",
    },
  };
  solution.seconds = elapsed();
  return { solution, draws: answer.draws };
}

/** Minimises J for a problem. Bad input throws an InputError; every other ending is a named status. */
export function solve(problem: ProblemSpec, options?: SolveOptions): Promise<Solution>;
export function solve(problem: GeneralSpec, options?: SolveOptions): Promise<GeneralSolution>;
export async function solve(problem: GeneralSpec, options: SolveOptions = {}): Promise<GeneralSolution> {
  return (await solveWithDraws(problem, options)).solution;
}
