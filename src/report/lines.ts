import type { TopLevelSpec } from "vega-lite";
import { logAxis } from "./axis.js";

export interface LinePoint {
  x: number;
  y: number;
  series: string;
  panel?: string;
}

export interface LineOptions {
  title: string;
  subtitle?: string;
  /** The axes' titles. */
  x: string;
  y: string;
  /** Series to draw dashed, such as a baseline or a theoretical slope. */
  guides?: string[];
  /** In the order of the series, repeating if they run out; by default the theme's. */
  colors?: string[];
  /** Whether to mark each point. */
  markers?: boolean;
}

/** A line per series and a chart per panel, on logarithmic axes where the values suit them. */
export function lineChart(points: LinePoint[], options: LineOptions): TopLevelSpec {
  const { title, subtitle, guides = [], colors, markers = true } = options;
  const series = [...new Set(points.map((point) => point.series))];
  const panels = [...new Set(points.flatMap((point) => point.panel ?? []))];
  const bySeries = { field: "series", type: "nominal", title: null } as const;
  const dashes = series.map((name) => (guides.includes(name) ? [5, 3] : [1, 0]));
  const spec = {
    width: panels.length > 0 ? 300 : 380,
    height: 210,
    encoding: {
      x: { field: "x", type: "quantitative", title: options.x, ...logAxis(points.map((point) => point.x)) },
      y: { field: "y", type: "quantitative", title: options.y, ...logAxis(points.map((point) => point.y)) },
    },
    layer: [
      {
        mark: "line",
        encoding: {
          stroke: {
            ...bySeries,
            scale: { domain: series, ...(colors && { range: colors }) },
            legend: { symbolType: "stroke" },
          },
          strokeDash: { ...bySeries, scale: { domain: series, range: dashes } },
        },
      },
      {
        transform: [
          { filter: { field: "series", oneOf: markers ? series.filter((name) => !guides.includes(name)) : [] } },
        ],
        mark: { type: "circle", fill: { expr: "scale('stroke', datum.series)" }, opacity: 1, size: 28, aria: false },
      },
    ],
  };
  const frame = { title: { text: title, ...(subtitle && { subtitle }) }, data: { values: points } };
  const facet = { field: "panel", type: "nominal", title: null, sort: panels };
  return (panels.length > 0 ? { ...frame, facet, columns: 2, spec } : { ...frame, ...spec }) as TopLevelSpec;
}
