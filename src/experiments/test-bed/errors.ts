import { difference } from "../../numerics/vectors.js";
import { discretise } from "../../problem/problem.js";
import { errorMeasure, flattenFields } from "../../solver/diagnostics.js";
import type { ErrorOverTime, GeneralSolution, StartingFields } from "../../solver/types.js";

/** The true error of a solution, in the measure of its `estimatedError`. */
export function trueError(solution: GeneralSolution, truth: StartingFields): ErrorOverTime {
  const problem = discretise(solution.problem);
  const [found, right] = [solution, truth].map((fields) => flattenFields("truth", fields, problem));
  return errorMeasure(right, problem)(difference(found, right));
}
