import { CompiledFunctional, type Point } from "../../functional/compiled.js";
import { NEGLIGIBLE_DIP } from "../../functional/methods/data-quality.js";
import { formulate } from "../../functional/objective.js";
import { startingFields } from "../../functional/start.js";
import { difference, dot, scale } from "../../numerics/vectors.js";
import { isAtRest } from "../../problem/grid.js";
import type { ErrorParts, Strategy } from "../answer.js";
import { quietRun } from "../descent.js";
import { deepestDip, densitiesOf, errorMeasure } from "../diagnostics.js";
import { isPlainNewton } from "../options.js";
import { ignoredWarnings } from "../warnings.js";
import type { CoarseEquilibrium } from "./coarse.js";
import { coarseEquilibrium } from "./coarse.js";
import { exploitability } from "./exploitability.js";
import { EquilibriumSearch } from "./search.js";

/** Richardson's estimate holds only for fine grids; this factor makes a bound of it. */
const SAFETY = 2;
/** A relative change of mass that is worth a word. */
const NOTABLE_DRIFT = 1e-3;
/** A density that dips below zero by this share of its peak is no density. */
const DEEP_DIP = 0.1;

/** The grid's error in the `equilibrium`, and how far the caller's term has moved the point from it. */
function errorsOf({ functional, fields }: Point, equilibrium: Float64Array, coarse?: CoarseEquilibrium): ErrorParts {
  const { problem, parameters } = functional.objective;
  const measure = errorMeasure(fields, problem);
  const penalty = measure(difference(fields, equilibrium));
  const unknown = problem.grid.times.map(() => 1);
  if (!coarse || coarse.ratio === 1) return { penalty, grid: { u: unknown, m: unknown } };
  const order = parameters.theta === 0.5 || isAtRest(problem.grid) ? 2 : 1;
  return {
    penalty,
    grid: measure(scale(difference(equilibrium, coarse.fields), SAFETY / (coarse.ratio ** order - 1))),
  };
}

function describeDip(point: Point): string {
  const { populations } = point.functional.objective.problem;
  const canBound = populations.every(({ hamiltonian, spec }) => hamiltonian === undefined && !spec.monotone);
  const remedy = canBound ? 'or "monotone": true with the parameter "theta": 1' : "or more diffusion";
  return `density dips to ${deepestDip(point).least.toPrecision(2)}, as the grid is too coarse for the drift or the diffusion. Use more nodes, ${remedy}`;
}

function termWarnings(point: Point): string[] {
  const {
    problem: { grid, populations },
    term,
  } = point.functional.objective;
  if (!term) return [];
  const drifts = densitiesOf(point).flatMap((times, own) =>
    times.map((m) => Math.abs(dot(grid.cells, m) / populations[own].mass - 1)),
  );
  const drift = Math.max(...drifts);
  if (!(drift > NOTABLE_DRIFT)) return [];
  return [
    `The term outweighs the equations: it changes the mass by ${(100 * drift).toPrecision(2)}%. Scale it down to keep them.`,
  ];
}

export const solveEquilibrium: Strategy = async (functional, start, run) => {
  const { objective } = functional;
  const { signal, term, maxIterations } = run.settings;
  const isPlain = isPlainNewton(run.settings) && !term;
  const guess = start ? undefined : await coarseEquilibrium(objective, signal);
  const search = new EquilibriumSearch(functional, run);
  // From a start of the caller's, the marches would hide what a chosen optimizer does, and they know nothing of a term.
  const { ending, sweeps } = await (start && (!isPlain || maxIterations === 0)
    ? search.descend(start)
    : isPlain
      ? search.find(start ?? guess?.fields, true)
      : search.descend(await search.sweep(guess?.fields ?? startingFields(objective), "dogged")));
  const { point } = ending;
  const unused = ["lambda", "c", "a", "alpha", "firstWeight", "dataWeight", "equationWeight", "noise", "uPrior"];
  const warnings = [
    ...ignoredWarnings(objective.problem, "An equilibrium has no weight, penalty or misfit", unused),
    ...termWarnings(point),
  ];
  const found = {
    ending,
    sweeps,
    warnings,
    exploitability: ending.status === "cancelled" ? undefined : exploitability(point),
  };
  if (ending.status !== "converged") return found;
  const { share } = deepestDip(point);
  if (share > DEEP_DIP && !term)
    return {
      ...found,
      ending: { ...ending, status: "stalled", reason: `the equations hold, but the ${describeDip(point)}` },
    };
  if (share > NEGLIGIBLE_DIP) warnings.push(`The ${describeDip(point)}.`);
  const plain = async (): Promise<Float64Array> => {
    const without = new CompiledFunctional(formulate({ ...objective, term: undefined }));
    return (await new EquilibriumSearch(without, await quietRun({ signal })).find(guess?.fields ?? start, false)).ending
      .point.fields;
  };
  const equilibrium = term ? await plain() : point.fields;
  // Of several equilibria, the coarse one must be this one.
  const coarse = guess ?? (await coarseEquilibrium(objective, signal, equilibrium));
  return { ...found, errors: errorsOf(point, equilibrium, coarse) };
};
