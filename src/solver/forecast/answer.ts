import type { Strategy } from "../answer.js";
import { runDescent } from "../descent.js";
import { descendFromData } from "./continuation.js";
import { applyDiscrepancyPrinciple } from "./discrepancy.js";
import { estimateErrors } from "./error-estimate.js";
import { departureWarnings, negativeNodeWarnings } from "./warnings.js";

export const solveForecast: Strategy = async (functional, start, run) => {
  const first = await (start ? runDescent(functional, start, run) : descendFromData(functional, run));
  const ending = await applyDiscrepancyPrinciple(first, run);
  const { populations, grid } = functional.objective.problem;
  const warnings = populations.flatMap((population) => negativeNodeWarnings(population, grid));
  if (ending.status !== "converged") return { ending, warnings };
  return { ending, errors: estimateErrors(ending), warnings: [...warnings, ...departureWarnings(ending.point)] };
};
