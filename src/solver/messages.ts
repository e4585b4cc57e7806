import type { Problem } from "../problem/problem.js";
import type { Outcome } from "./loop.js";
import type { Settings } from "./options.js";
import { canBeMet } from "./stopping.js";

function remedy({ metric, optimizer, lineSearch }: Settings, rounded: boolean, { question }: Problem): string {
  if (!lineSearch) return "Try a lower learning rate, or none, which turns the line search on.";
  if (metric !== "newton" || optimizer !== "sgd") return "Try the default metric and optimizer, newton and sgd.";
  if (rounded) return "Try the float64 backend, or a coarser grid.";
  if (question === "equilibrium") return "Try more nodes, more diffusion, a shorter horizon or another start.";
  return "Try a larger alpha, a smaller lambda or a shorter horizon.";
}

export function describeOutcome({ status, reason, point }: Outcome, settings: Settings, rounded: boolean): string {
  if (status === "diverged" && !Number.isFinite(point.terms.term ?? 0)) {
    return `Diverged: the term is ${point.terms.term} at these fields. Keep it finite, as ln(m + 1e-6) is where m is 0.`;
  }
  const advice = remedy(settings, rounded, point.functional.objective.problem);
  const stuck = canBeMet(point.functional.objective)
    ? "no equilibrium was found on this grid"
    : "no step lowers J, but this is not the minimiser";
  return {
    converged: `Converged: ${reason}.`,
    cancelled: "Cancelled: the fields are those of the last step, not the minimiser.",
    "iteration-limit": `Not converged after ${settings.maxIterations} iterations. Allow more. ${advice.replace("Try", "Or try")}`,
    stalled: reason ? `Stalled: ${reason}.` : `Stalled: ${stuck}. ${advice}`,
    diverged: `Diverged: J or its gradient is no longer finite. ${advice}`,
  }[status];
}
