import type { TopLevelSpec } from "vega-lite";
import { flatten } from "../../experiments/nodes.js";
import { largestMagnitude } from "../../numerics/vectors.js";
import type { Fields } from "../../solver/types.js";
import { errorWidths, FIELD_TITLES, type FieldName, levelLabel, type SolutionView, spreadLevels } from "./view.js";

/** Panels share their vertical axis unless the field grows by more than this, which would flatten the early ones. */
const SHARED_RANGE = 30;

export const BANDS = "Bands: the estimated error, as a root mean square over x";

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

/** u or m against x in one dimension, predicted with a band for its estimated error and, where known, true. */
export function profileChart(view: SolutionView, field: FieldName, options: ProfileOptions = {}): TopLevelSpec {
  const { levels = spreadLevels(view.t), truth, width = 220, height = 170, columns = 3, range } = options;
  const crowds = view.populations ?? [{ ...view, name: "Predicted" }];
  const curves: [string, Fields][] = [
    ...crowds.map((crowd): [string, Fields] => [crowd.name, crowd]),
    ...Object.entries(truth ? { True: truth } : {}),
  ];
  const values = levels.flatMap((level) =>
    curves.flatMap(([curve, fields]) =>
      view.axes[0].map((x, i) => ({ time: levelLabel(view, level), curve, x, value: fields[field][level][i] })),
    ),
  );
  const widths = crowds.map((crowd) => errorWidths({ ...view, ...crowd }, field));
  const bands = crowds.flatMap((crowd, own) =>
    (widths[own] ? levels : []).flatMap((level) =>
      (crowd[field][level] as number[]).map((value, i) => {
        const [low, high] = [-1, 1].map((side) => value + side * (widths[own]?.[level] ?? 0));
        const floor = field === "m" && value >= 0 ? 0 : -Infinity;
        return {
          time: levelLabel(view, level),
          band: crowd.name,
          x: view.axes[0][i],
          low: Math.max(low, floor),
          high,
        };
      }),
    ),
  );
  const clip = range !== undefined;
  const x = {
    field: "x",
    type: "quantitative",
    title: "Sentiment x",
    scale: { nice: false, zero: false },
    axis: { tickCount: 5 },
  } as const;
  const y = { type: "quantitative", title: FIELD_TITLES[field], scale: range ? { domain: range } : {} } as const;
  const byCurve = {
    field: "curve",
    type: "nominal",
    title: null,
    sort: null,
    legend: curves.length > 1 ? { orient: "top" } : null,
  } as const;
  const sizes = levels.map((level) => largestMagnitude(flatten(view[field][level])));
  const blowsUp = !range && Math.max(...sizes) > SHARED_RANGE * sizes[0] && sizes[0] > 0;
  return {
    ...(blowsUp && { resolve: { scale: { y: "independent" } } }),
    data: { values: [...values, ...bands] },
    ...(bands.length > 0 &&
      levels.length > 1 && {
        title: { text: BANDS, fontSize: 11, fontWeight: "normal" },
      }),
    facet: { field: "time", type: "nominal", title: null, sort: levels.map((level) => levelLabel(view, level)) },
    columns,
    spec: {
      width,
      height,
      layer: [
        {
          transform: [{ filter: { field: "high", valid: true } }],
          mark: { type: "area", opacity: 0.2, clip },
          encoding: {
            x,
            y: { ...y, field: "low" },
            y2: { field: "high" },
            fill: { ...byCurve, field: "band", legend: null },
          },
        },
        {
          transform: [{ filter: { field: "value", valid: true } }],
          mark: { type: "line", clip },
          encoding: {
            x,
            y: { ...y, field: "value" },
            color: byCurve,
            strokeDash: {
              ...byCurve,
              scale: {
                range: [
                  [1, 0],
                  [5, 3],
                ],
              },
            },
          },
        },
      ],
    },
  };
}
