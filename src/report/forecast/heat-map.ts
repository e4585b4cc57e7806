import type { TopLevelSpec } from "vega-lite";
import type { Series } from "../../data/series.js";
import { asWords } from "../../forecast/narrative/words.js";
import type { Forecast } from "../../forecast/types.js";
import { fitted, label, levelAxis, levelLabelWidth, SHARE_LEGEND } from "./chart-parts.js";
import { markers, timeChannel } from "./time-axis.js";
import { type ChartOptions, DEFAULT_WIDTH, marginal, percent, timeline } from "./view.js";

const MOST_COARSE_LEVELS = 11;

/** The share of each level, period by period, through the recent past and the forecast. Gaps stay blank. */
export function historyHeatMap(series: Series, forecast: Forecast, options: ChartOptions = {}): TopLevelSpec {
  const { width = DEFAULT_WIDTH, axis = 0 } = options;
  const { name, levels } = series.axes[axis];
  const moments = timeline(series, forecast, options);
  // What was found; but polls differ by their leans, so there the level tells more.
  const past = moments.past.flatMap(({ observed, ...moment }) =>
    observed ? [forecast.pollsters ? moment : { ...moment, shares: observed }] : [],
  );
  const values = [...past, ...moments.future].flatMap(({ offset, date, shares }) =>
    marginal(shares, series.axes, axis).map((share, level) => ({
      start: offset - 0.5,
      end: offset + 0.5,
      bottom: level - 0.5,
      top: level + 0.5,
      share,
      tip: `${date}${offset > 0 ? ", forecast" : ""}, ${asWords(levels[level])}: ${percent(share, 1)}`,
    })),
  );
  // Among many levels, a square root keeps small shares apart beside one tall spike, such as scores of exactly 0.
  const scale = { type: levels.length > MOST_COARSE_LEVELS ? "sqrt" : "linear", zero: true } as const;
  return {
    ...fitted(width, 240),
    description: "Heat map of the share of each level of sentiment, in the recent past and in the forecast",
    layer: [
      {
        data: { values },
        // Cells overlap a little, or antialiasing would leave hairlines between them.
        mark: { type: "rect", x2Offset: 0.7, y2Offset: -0.7, aria: false },
        encoding: {
          x: { ...timeChannel(moments, series.period, width - levelLabelWidth(levels, width)), field: "start" },
          x2: { field: "end" },
          y: {
            field: "bottom",
            type: "quantitative",
            title: label(asWords(name)),
            scale: { domain: [-0.5, levels.length - 0.5], nice: false },
            axis: {
              ...levelAxis(levels, width),
              grid: false,
            },
          },
          y2: { field: "top" },

          color: { field: "share", type: "quantitative", scale, legend: SHARE_LEGEND },
        },
      },
      ...markers(forecast, true),
    ],
  };
}
