import { flatten } from "../../experiments/nodes.js";
import { questionOf } from "../../problem/consistency.js";
import type { NodeValues } from "../../problem/spec.js";
import type { Estimate, GeneralSolution } from "../../solver/types.js";
import { formatNumber, textTable } from "../text.js";
import { spreadLevels, TRUST_LIMITS } from "./view.js";

function describeEstimate(name: string, { value, standardError }: Estimate<number | NodeValues>): string {
  if (typeof value === "number")
    return `${name} = ${formatNumber(value)} ± ${formatNumber(standardError as number, 2)}`;
  const [values, errors] = [flatten(value).sort(), flatten(standardError as NodeValues).sort()];
  const range = [0, -1].map((end) => formatNumber(values.at(end) as number));
  return `${name} from ${range[0]} to ${range[1]}, typically ± ${formatNumber(errors[errors.length >> 1], 2)}`;
}

/** What was asked, and what did the work. */
function describeRun({ problem, method, backend, settings, axes, t, iterations, sweeps = 0 }: GeneralSolution): string {
  const equilibrium = problem.stationary ? "game at rest" : "equilibrium";
  const question = { history: "fit to observations", forecast: `${method} method`, equilibrium }[questionOf(problem)];
  const grid = [...axes, ...(problem.stationary ? [] : [t])].map(({ length }) => length).join(" × ");
  const steps = [backend, settings.gradient, settings.optimizer, settings.metric].filter(Boolean).join(", ");
  const work = sweeps === 0 ? steps : `${sweeps} sweeps on float64${iterations > sweeps ? `, then ${steps}` : ""}`;
  return `${question} on ${grid} nodes; ${work}`;
}

/** A figure of each population, or of the only one. */
function ofEach(
  solution: GeneralSolution,
  key: "ergodicConstant" | "exploitability",
  digits: number,
): string | undefined {
  if (solution[key] === undefined) return undefined;
  const { populations = [{ ...solution, name: "" }] } = solution;
  return populations.map((each) => `${each.name} ${formatNumber(each[key] as number, digits)}`.trim()).join(", ");
}

/** A solution in a dozen lines. */
export function solutionSummary(solution: GeneralSolution): string {
  const { status, iterations, seconds, t, trustHorizon, fit } = solution;
  const parts = Object.entries(solution.parts).map(([name, value]) => `${name} ${formatNumber(value)}`);
  const estimates = Object.entries(solution.estimates ?? {}).map(([name, estimate]) =>
    describeEstimate(name, estimate),
  );
  const gain = ofEach(solution, "exploitability", 2);
  const facts = {
    Status: `${status} after ${iterations} iteration${iterations === 1 ? "" : "s"}, in ${formatNumber(seconds, 2)} s`,
    Run: describeRun(solution),
    J: `${formatNumber(solution.J, 6)} (${parts.join(", ")}), from ${formatNumber(solution.startJ)}`,
    Optimality: formatNumber(solution.optimality),
    Trust:
      t.length > 1 && `up to t = ${Number(trustHorizon.time.toPrecision(4))} (${TRUST_LIMITS[trustHorizon.limitedBy]})`,
    λ: ofEach(solution, "ergodicConstant", 6),
    "Best reply": gain && `would gain ${gain} (the exploitability)`,
    Fit: fit && `χ² ${fit.chiSquared.toFixed(0)} on ${fit.degreesOfFreedom} degrees of freedom`,
    Estimates: estimates.join(", "),
  };
  // F often peaks in the first step, between the evenly spread times.
  const worst = Math.min(t.length - 1, 1 + solution.relativeCost.indexOf(Math.max(...solution.relativeCost)));
  const levels = [...new Set([...spreadLevels(t), worst])].sort((a, b) => a - b);
  const rows = levels.map((level) => [
    String(Number(t[level].toPrecision(4))),
    solution.relativeCost[t.length > 1 ? level - 1 : 0],
    solution.estimatedError.u[level],
    solution.estimatedError.m[level],
    solution.mass[level].toPrecision(6),
    solution.minimum[level],
  ]);
  const lines = Object.entries(facts).flatMap(([name, fact]) => (fact ? [`${name.padEnd(12)}${fact}`] : []));
  return `${lines.join("\n")}\n\n${textTable(["t", "F(t)", "error of u", "error of m", "mass", "min m"], rows)}`;
}
