import type { TopLevelSpec } from "vega-lite";
import type { Solution } from "../../solver/types.js";
import { convergenceChart, costChart, errorChart } from "./diagnostics.js";
import { heatMapChart } from "./heat-maps.js";
import { profileChart } from "./profiles.js";
import type { FieldName } from "./view.js";

/** Every chart of a solution, by name. */
export function solutionCharts(solution: Solution): Record<string, TopLevelSpec> {
  const fieldChart = (field: FieldName): TopLevelSpec =>
    solution.axes.length === 1 ? profileChart(solution, field) : heatMapChart(solution, field);
  return {
    u: fieldChart("u"),
    m: fieldChart("m"),
    cost: costChart(solution),
    error: errorChart(solution),
    convergence: convergenceChart(solution.history),
    optimality: convergenceChart(solution.history, "optimality"),
  };
}
