import { flatten } from "../../experiments/nodes.js";
import { combinations } from "../../numerics/lattice.js";
import { axisNames } from "../../problem/sample.js";
import type { GeneralSolution } from "../../solver/types.js";
import { toCsv } from "../csv.js";
import { toSvgFiles } from "../svg.js";
import { solutionCharts } from "./charts.js";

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

export async function solutionFiles(solution: GeneralSolution): Promise<Record<string, string>> {
  return {
    "result.json": `${JSON.stringify(solution)}\n`,
    "fields.csv": fieldsCsv(solution),
    ...(await toSvgFiles(solutionCharts(solution))),
  };
}
