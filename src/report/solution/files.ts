import type { TopLevelSpec } from "vega-lite";
import { flatten } from "../../experiments/nodes.js";
import { combinations } from "../../numerics/lattice.js";
import { axisNames } from "../../problem/sample.js";
import type { GeneralSolution } from "../../solver/types.js";
import { toCsv } from "../csv.js";
import { toSvgFiles } from "../svg.js";
import { convergenceChart, costChart, errorChart } from "./diagnostics.js";
import { estimateCharts } from "./estimates.js";
import { heatMapChart } from "./heat-maps.js";
import { profileChart } from "./profiles.js";
import type { FieldName } from "./view.js";

/** One row per population, time and node. */
function fieldsCsv(solution: GeneralSolution): string {
  const { t, axes, populations } = solution;
  const positions = combinations(axes);
  const rows = (populations ?? [solution]).flatMap(({ u, m }, own) =>
    t.flatMap((time, level) => {
      const [values, densities] = [flatten(u[level]), flatten(m[level])];
      const name = populations ? [populations[own].name] : [];
      return positions.map((position, node) => [...name, time, ...position, values[node], densities[node]]);
    }),
  );
  const names = axisNames("x", axes.length).map(([name]) => name);
  return toCsv([...(populations ? ["population"] : []), "t", ...names, "u", "m"], rows);
}

/** In one dimension the populations share a chart, and in more each has its own. */
function fieldCharts(solution: GeneralSolution, field: FieldName): [string, TopLevelSpec][] {
  if (solution.axes.length === 1) return [[field, profileChart(solution, field)]];
  if (!solution.populations) return [[field, heatMapChart(solution, field)]];
  return solution.populations.map((own) => [`${field}-${own.name}`, heatMapChart({ ...solution, ...own }, field)]);
}

export async function solutionFiles(solution: GeneralSolution): Promise<Record<string, string>> {
  const estimates = Object.entries(estimateCharts(solution)).map(([name, chart]) => [`estimate-${name}`, chart]);
  return {
    "result.json": `${JSON.stringify(solution)}\n`,
    "fields.csv": fieldsCsv(solution),
    ...(await toSvgFiles({
      ...Object.fromEntries([...fieldCharts(solution, "u"), ...fieldCharts(solution, "m"), ...estimates]),
      ...(solution.t.length > 1 && { cost: costChart(solution), error: errorChart(solution) }),
      convergence: convergenceChart(solution.history),
      optimality: convergenceChart(solution.history, "optimality"),
    })),
  };
}
