import type { TopLevelSpec } from "vega-lite";
import { flatten } from "../../experiments/nodes.js";
import { largestMagnitude } from "../../numerics/vectors.js";
import type { Fields } from "../../solver/types.js";
import { FIELD_TITLES, type FieldName, levelLabel, type SolutionView, spreadLevels } from "./view.js";

/** Panels share their vertical axis unless the field grows by more than this, which would flatten the early ones. */
const SHARED_RANGE = 30;

export interface ProfileOptions {
  /** Indices into `t`, one panel each. */
  levels?: number[];
  truth?: Fields;
  /** Of one panel, in pixels. */
  width?: number;
  height?: number;
  /** Panels in a row. */
  columns?: number;
  /** Fixes the vertical range, so that it holds still while the time changes. */
  range?: [number, number];
}

/** u or m against x in one dimension, predicted and, where known, true. */
export function profileChart(view: SolutionView, field: FieldName, options: ProfileOptions = {}): TopLevelSpec {
  const { levels = spreadLevels(view.t), truth, width = 220, height = 170, columns = 3, range } = options;
  const curves = Object.entries({ Predicted: view, ...(truth && { True: truth }) });
  const values = levels.flatMap((level) =>
    curves.flatMap(([curve, fields]) =>
      view.axes[0].map((x, i) => ({ time: levelLabel(view, level), curve, x, value: fields[field][level][i] })),
    ),
  );
  const sizes = levels.map((level) => largestMagnitude(flatten(view[field][level])));
  const blowsUp = !range && Math.max(...sizes) > SHARED_RANGE * sizes[0] && sizes[0] > 0;
  return {
    ...(blowsUp && { resolve: { scale: { y: "independent" } } }),
    data: { values },
    facet: { field: "time", type: "nominal", title: null, sort: levels.map((level) => levelLabel(view, level)) },
    columns,
    spec: {
      width,
      height,
      mark: { type: "line", clip: range !== undefined },
      encoding: {
        x: {
          field: "x",
          type: "quantitative",
          title: "Sentiment x",
          scale: { nice: false, zero: false },
          axis: { tickCount: 5 },
        },
        y: { field: "value", type: "quantitative", title: FIELD_TITLES[field], scale: range ? { domain: range } : {} },
        color: { field: "curve", type: "nominal", title: null, legend: truth ? { orient: "top" } : null },
        strokeDash: {
          field: "curve",
          type: "nominal",
          title: null,
          legend: truth ? { orient: "top" } : null,
          scale: {
            range: [
              [1, 0],
              [5, 3],
            ],
          },
        },
      },
    },
  };
}
