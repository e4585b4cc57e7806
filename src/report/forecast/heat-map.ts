import type { TopLevelSpec } from "vega-lite";
import type { Series } from "../../data/series.js";
import type { Forecast } from "../../forecast/types.js";
import { fitted, label, levelLabels, levelTicks, markers, SHARE_LEGEND, timeChannel } from "./chart-parts.js";
import { type ChartOptions, DEFAULT_WIDTH, marginal, NARROW, timeline } from "./view.js";

const MOST_LEVEL_LABELS = 11;

/** The share of each level, period by period, through the recent past and the forecast. Gaps stay blank. */
export function historyHeatMap(series: Series, forecast: Forecast, options: ChartOptions = {}): TopLevelSpec {
  const { width = DEFAULT_WIDTH, axis = 0 } = options;
  const { name, levels } = series.axes[axis];
  const { past, future, length } = timeline(series, forecast);
  const values = [...past, ...future].flatMap(({ time, date, shares }) =>
    marginal(shares, series.axes, axis).map((share, level) => ({
      date,
      start: time - length / 2,
      end: time + length / 2,
      bottom: level - 0.5,
      top: level + 0.5,
      share,
    })),
  );
  // The square root keeps small shares apart beside one tall spike, such as scores of exactly 0.
  const color = { field: "share", type: "quantitative", scale: { type: "sqrt", zero: true } } as const;
  return {
    ...fitted(width, 240),
    description: "Heat map of the share of each level of sentiment, in the recent past and in the forecast",
    layer: [
      {
        data: { values },
        // The outline hides the hairlines that antialiasing leaves between cells.
        mark: { type: "rect", strokeWidth: 0.7, aria: false },
        encoding: {
          x: { ...timeChannel(series, forecast, width), field: "start" },
          x2: { field: "end" },
          y: {
            field: "bottom",
            type: "quantitative",
            title: label(name),
            scale: { domain: [-0.5, levels.length - 0.5], nice: false },
            axis: {
              values: levelTicks(levels.length, MOST_LEVEL_LABELS),
              labelExpr: levelLabels(levels, width < NARROW ? 14 : undefined),
              grid: false,
            },
          },
          y2: { field: "top" },
          fill: { ...color, legend: SHARE_LEGEND },
          stroke: { ...color, legend: null },
        },
      },
      ...markers(series, forecast),
    ],
  };
}
