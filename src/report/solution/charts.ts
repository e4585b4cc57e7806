import type { TopLevelSpec } from "vega-lite";
import type { GeneralSolution } from "../../solver/types.js";
import { convergenceChart, costChart, errorChart } from "./diagnostics.js";
import { estimateCharts } from "./estimates.js";
import { heatMapChart } from "./heat-maps.js";
import { profileChart } from "./profiles.js";
import type { FieldName } from "./view.js";

/** In one dimension the populations share a chart, and in more each has its own. */
function fieldCharts(solution: GeneralSolution, field: FieldName): [string, TopLevelSpec][] {
  if (solution.axes.length === 1) return [[field, profileChart(solution, field)]];
  if (!solution.populations) return [[field, heatMapChart(solution, field)]];
  return solution.populations.map((own) => [`${field}-${own.name}`, heatMapChart({ ...solution, ...own }, field)]);
}

/** Every chart of a solution, by name. */
export function solutionCharts(solution: GeneralSolution): Record<string, TopLevelSpec> {
  const estimates = Object.entries(estimateCharts(solution)).map(([name, chart]) => [`estimate-${name}`, chart]);
  return {
    ...Object.fromEntries([...fieldCharts(solution, "u"), ...fieldCharts(solution, "m"), ...estimates]),
    ...(solution.t.length > 1 && { cost: costChart(solution), error: errorChart(solution) }),
    convergence: convergenceChart(solution.history),
    optimality: convergenceChart(solution.history, "optimality"),
  };
}
