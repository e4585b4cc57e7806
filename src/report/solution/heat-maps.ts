import type { TopLevelSpec } from "vega-lite";
import { flatten } from "../../experiments/nodes.js";
import { FIELD_TITLES, type FieldName, levelLabel, type SolutionView, spreadLevels } from "./view.js";

/** The stretch of an axis that each node stands for: half a cell at the walls. */
function cellEdges(nodes: number[]): [number, number][] {
  return nodes.map((x, i) => [(x + (nodes[i - 1] ?? x)) / 2, (x + (nodes[i + 1] ?? x)) / 2]);
}

/** u or m over the first two axes, one panel per time level. Any further axes are averaged over their nodes. */
export function heatMapChart(view: SolutionView, field: FieldName, levels = spreadLevels(view.t)): TopLevelSpec {
  const [across, up] = view.axes.map(cellEdges);
  const values = levels.flatMap((level) => {
    const nodes = flatten(view[field][level]);
    const depth = nodes.length / (across.length * up.length);
    const time = levelLabel(view, level);
    return across.flatMap(([left, right], i) =>
      up.map(([bottom, top], j) => {
        const first = (i * up.length + j) * depth;
        const value = nodes.slice(first, first + depth).reduce((a, b) => a + b) / depth;
        return { time, left, right, bottom, top, value };
      }),
    );
  });
  const position = {
    type: "quantitative",
    scale: { nice: false, zero: false },
    axis: { grid: false, tickCount: 5 },
  } as const;
  return {
    ...(view.axes.length > 2 && { title: "Mean over the further axes" }),
    data: { values },
    facet: { field: "time", type: "nominal", title: null, sort: levels.map((level) => levelLabel(view, level)) },
    columns: 3,
    spec: {
      width: 190,
      height: 190,
      // The outline hides the hairlines that antialiasing leaves between cells.
      mark: { type: "rect", stroke: { expr: "scale('color', datum.value)" }, strokeWidth: 1, aria: false },
      encoding: {
        x: { ...position, field: "left", title: "Sentiment x1" },
        x2: { field: "right" },
        y: { ...position, field: "bottom", title: "Sentiment x2" },
        y2: { field: "top" },
        color: { field: "value", type: "quantitative", title: FIELD_TITLES[field], legend: { format: ".2~g" } },
      },
    },
  };
}
