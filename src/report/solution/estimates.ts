import type { TopLevelSpec } from "vega-lite";
import { createGrid } from "../../problem/grid.js";
import type { Coordinate } from "../../problem/sample.js";
import { spaceTimeCoordinates } from "../../problem/sample.js";
import type { Estimate, GeneralSolution } from "../../solver/types.js";

/** For each unknown function of one variable, its estimate within two standard errors. */
export function estimateCharts({ estimates = {}, problem }: GeneralSolution): Record<string, TopLevelSpec> {
  const charts = Object.entries(problem.unknowns ?? {}).flatMap(([name, spec]): [string, TopLevelSpec][] => {
    if (typeof spec === "number" || spec.of.length > 1 || !estimates[name]) return [];
    const { positions } = spaceTimeCoordinates(createGrid(problem)).find(({ names }) =>
      names.includes(spec.of[0]),
    ) as Coordinate;
    const { value, standardError } = estimates[name] as Estimate<number[]>;
    const values = positions.map((x, i) => ({
      x,
      value: value[i],
      low: value[i] - 2 * standardError[i],
      high: value[i] + 2 * standardError[i],
    }));
    const y = { type: "quantitative", title: `${name}, within two standard errors` } as const;
    const chart: TopLevelSpec = {
      width: 360,
      data: { values },
      encoding: { x: { field: "x", type: "quantitative", title: spec.of[0], scale: { nice: false, zero: false } } },
      layer: [
        { mark: { type: "area", opacity: 0.2 }, encoding: { y: { ...y, field: "low" }, y2: { field: "high" } } },
        { mark: "line", encoding: { y: { ...y, field: "value" } } },
      ],
    };
    return [[name, chart]];
  });
  return Object.fromEntries(charts);
}
