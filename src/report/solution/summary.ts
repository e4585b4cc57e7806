import type { Solution } from "../../solver/types.js";
import { formatNumber, textTable } from "../text.js";
import { spreadLevels } from "./view.js";

const LIMITS = {
  horizon: "the whole run",
  residual: "limited by the residual",
  noise: "limited by the noise in the data",
  convergence: "the solver did not converge",
};

/** A solution in a dozen lines. */
export function solutionSummary(solution: Solution): string {
  const { status, iterations, seconds, method, backend, settings, t, axes, trustHorizon } = solution;
  const grid = [...axes.map((axis) => axis.length), t.length].join(" × ");
  const parts = Object.entries(solution.parts).map(([name, value]) => `${name} ${formatNumber(value)}`);
  const facts = {
    Status: `${status} after ${iterations} iteration${iterations === 1 ? "" : "s"}, in ${formatNumber(seconds, 2)} s`,
    Run: `${method} method on ${grid} nodes; ${[backend, settings.gradient, settings.optimizer, settings.metric].filter(Boolean).join(", ")}`,
    J: `${formatNumber(solution.J, 6)} (${parts.join(", ")}), from ${formatNumber(solution.startJ)}`,
    Optimality: formatNumber(solution.optimality),
    Trust: `up to t = ${Number(trustHorizon.time.toPrecision(4))} (${LIMITS[trustHorizon.limitedBy]})`,
  };
  // F often peaks in the first step, between the evenly spread times.
  const worst = 1 + solution.relativeCost.indexOf(Math.max(...solution.relativeCost));
  const levels = [...new Set([...spreadLevels(t), worst])].sort((a, b) => a - b);
  const rows = levels.map((level) => [
    String(Number(t[level].toPrecision(4))),
    solution.relativeCost[level - 1],
    solution.mass[level].toPrecision(6),
    solution.minimum[level],
  ]);
  const lines = Object.entries(facts).map(([name, fact]) => `${name.padEnd(12)}${fact}`);
  return `${lines.join("\n")}\n\n${textTable(["t", "F(t)", "mass", "min m"], rows)}`;
}
