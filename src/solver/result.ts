import type { Point } from "../functional/compiled.js";
import { fieldOf, M, timesOf } from "../functional/fields.js";
import { difference, dot, smallest, sum } from "../numerics/vectors.js";
import { isAtRest } from "../problem/grid.js";
import type { Answer } from "./answer.js";
import type { Run } from "./descent.js";
import { isRounded } from "./descent.js";
import { deepestDip, densitiesOf, errorMeasure, nestFields, relativeCost } from "./diagnostics.js";
import { describeOutcome } from "./messages.js";
import { Projection } from "./projection.js";
import { added, totalError, trustHorizon } from "./trust.js";
import type { GeneralSolution, Iteration } from "./types.js";
import { warningsFor } from "./warnings.js";

/** However the descent ended, the fields that are returned meet every constraint. */
function withinBounds(point: Point): Point {
  const { objective } = point.functional;
  return objective.keepsDensity && deepestDip(point).least < 0 ? new Projection(objective).move(point) : point;
}

/** The fields of the first population, and with `populations` those of each. */
export function fieldsOfResult(
  { functional, fields }: Point,
  gains?: number[],
): Pick<GeneralSolution, "u" | "m" | "mass" | "ergodicConstant" | "exploitability" | "populations"> {
  const { problem } = functional.objective;
  const { grid, populations, spec } = problem;
  const constants = isAtRest(grid) ? functional.ergodicConstants(fields) : undefined;
  const each = nestFields(fields, problem).map((nested, own) => ({
    ...nested,
    mass: timesOf(fields, fieldOf(own, M), grid).map((m) => dot(grid.cells, m)),
    ...(constants && { ergodicConstant: constants[own] }),
    ...(gains && { exploitability: gains[own] }),
  }));
  if (!spec.populations) return each[0];
  const masses = Float64Array.from(populations, ({ mass }) => mass);
  return {
    ...each[0],
    ...(gains && { exploitability: dot(masses, Float64Array.from(gains)) / sum(masses) }),
    populations: each.map((own, index) => ({ name: populations[index].name as string, ...own })),
  };
}

/** An answer as users get it, but for its problem and settings. */
export function resultOf(
  answer: Answer,
  run: Run,
  history: Iteration[],
): Omit<GeneralSolution, "problem" | "settings"> {
  const { ending, errors, warnings, estimates, fit, sweeps = 0 } = answer;
  const point = withinBounds(ending.point);
  const { problem, method, parameters } = point.functional.objective;
  if (errors && point !== ending.point)
    errors.grid = added(
      errorMeasure(point.fields, problem)(difference(point.fields, ending.point.fields)),
      errors.grid,
    );
  const densities = densitiesOf(point);
  const bySweeps = sweeps > 0 && history.length <= sweeps + 1;
  const rounded = isRounded(run) && !bySweeps;
  const unused = `The sweeps found the equilibrium in double precision, so the ${run.backend.name} backend took no step.`;
  return {
    format: "mfgcast-result",
    version: 1,
    status: ending.status,
    message: describeOutcome(ending, run.settings, rounded),
    warnings: [
      ...warningsFor(ending, rounded),
      ...warnings,
      ...(bySweeps && run.backend.name !== "float64" ? [unused] : []),
    ],
    iterations: history.length - 1,
    ...(problem.question === "equilibrium" && { sweeps: Math.min(sweeps, history.length - 1) }),
    seconds: 0,
    J: point.J,
    startJ: history[0].J,
    parts: point.terms,
    optimality: ending.optimality,
    backend: bySweeps ? "float64" : run.backend.name,
    method,
    t: problem.grid.times,
    axes: problem.grid.axes,
    ...fieldsOfResult(point, answer.exploitability),
    relativeCost: relativeCost(point),
    minimum: problem.grid.times.map((_, i) => Math.min(...densities.map((times) => smallest(times[i])))),
    estimatedError: totalError(errors, problem.grid),
    trustHorizon: trustHorizon(errors, problem),
    ...(estimates && { estimates }),
    ...(fit && { fit }),
    history,
    parameters,
    noise: problem.populations[0].noise,
  };
}
