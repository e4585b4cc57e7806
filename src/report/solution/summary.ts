import type { Solution } from "../../solver/types.js";
import { formatNumber, textTable } from "../text.js";
import { spreadLevels, TRUST_LIMITS } from "./view.js";

/** A solution in a dozen lines. */
export function solutionSummary(solution: Solution): string {
  const { status, iterations, seconds, method, backend, settings, t, axes, trustHorizon, problem, fit } = solution;
  const grid = [...axes.map((axis) => axis.length), t.length].join(" × ");
  const parts = Object.entries(solution.parts).map(([name, value]) => `${name} ${formatNumber(value)}`);
  const estimates = Object.entries(solution.estimates ?? {}).map(
    ([name, { value, standardError }]) => `${name} = ${formatNumber(value)} ± ${formatNumber(standardError, 2)}`,
  );
  const facts = {
    Status: `${status} after ${iterations} iteration${iterations === 1 ? "" : "s"}, in ${formatNumber(seconds, 2)} s`,
    Run: `${problem.observations ? "fit to observations" : problem.terminal === undefined ? `${method} method` : "equilibrium"} on ${grid} nodes; ${[backend, settings.gradient, settings.optimizer, settings.metric].filter(Boolean).join(", ")}`,
    J: `${formatNumber(solution.J, 6)} (${parts.join(", ")}), from ${formatNumber(solution.startJ)}`,
    Optimality: formatNumber(solution.optimality),
    Trust: `up to t = ${Number(trustHorizon.time.toPrecision(4))} (${TRUST_LIMITS[trustHorizon.limitedBy]})`,
    ...(fit && { Fit: `χ² ${fit.chiSquared.toFixed(0)} on ${fit.degreesOfFreedom} degrees of freedom` }),
    ...(estimates.length > 0 && { Estimates: estimates.join(", ") }),
  };
  // F often peaks in the first step, between the evenly spread times.
  const worst = 1 + solution.relativeCost.indexOf(Math.max(...solution.relativeCost));
  const levels = [...new Set([...spreadLevels(t), worst])].sort((a, b) => a - b);
  const rows = levels.map((level) => [
    String(Number(t[level].toPrecision(4))),
    solution.relativeCost[level - 1],
    solution.estimatedError.u[level],
    solution.estimatedError.m[level],
    solution.mass[level].toPrecision(6),
    solution.minimum[level],
  ]);
  const lines = Object.entries(facts).map(([name, fact]) => `${name.padEnd(12)}${fact}`);
  return `${lines.join("\n")}\n\n${textTable(["t", "F(t)", "error of u", "error of m", "mass", "min m"], rows)}`;
}
