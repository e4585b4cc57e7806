import type { TopLevelSpec } from "vega-lite";
import { flatten } from "../../experiments/nodes.js";
import type { Solution } from "../../solver/types.js";
import { toCsv } from "../csv.js";
import { toSvgFiles } from "../svg.js";
import { convergenceChart, costChart, errorChart } from "./diagnostics.js";
import { heatMapChart } from "./heat-maps.js";
import { profileChart } from "./profiles.js";
import type { FieldName } from "./view.js";

/** One row per node and time. */
function fieldsCsv({ t, axes, u, m }: Solution): string {
  const positions = axes.reduce<number[][]>(
    (points, axis) => points.flatMap((point) => axis.map((x) => [...point, x])),
    [[]],
  );
  const rows = t.flatMap((time, level) => {
    const [values, densities] = [flatten(u[level]), flatten(m[level])];
    return positions.map((position, node) => [time, ...position, values[node], densities[node]]);
  });
  const names = axes.length === 1 ? ["x"] : axes.map((_, axis) => `x${axis + 1}`);
  return toCsv(["t", ...names, "u", "m"], rows);
}

export async function solutionFiles(solution: Solution): Promise<Record<string, string>> {
  const fieldChart = (field: FieldName): TopLevelSpec =>
    solution.axes.length === 1 ? profileChart(solution, field) : heatMapChart(solution, field);
  return {
    "result.json": `${JSON.stringify(solution)}\n`,
    "fields.csv": fieldsCsv(solution),
    ...(await toSvgFiles({
      u: fieldChart("u"),
      m: fieldChart("m"),
      cost: costChart(solution),
      error: errorChart(solution),
      convergence: convergenceChart(solution.history),
      optimality: convergenceChart(solution.history, "optimality"),
    })),
  };
}
