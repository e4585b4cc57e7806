import type { TopLevelSpec } from "vega-lite";
import type { Backtest } from "../../forecast/types.js";
import { fitted, levelTicks } from "./chart-parts.js";
import { type ChartOptions, DEFAULT_WIDTH, FORECASTER_NAMES, FORECASTERS, NARROW } from "./view.js";

const MOST_TICKS = 12;

/** The error of the model and of each baseline in a backtest, by horizon. */
export function skillChart(
  { scores }: Pick<Backtest, "scores">,
  { width = DEFAULT_WIDTH }: ChartOptions = {},
): TopLevelSpec {
  // The model comes last, to be drawn over a baseline that it ties with.
  const values = FORECASTERS.toReversed().flatMap((key) =>
    scores.map((score) => ({
      horizon: score.horizon,
      forecaster: FORECASTER_NAMES[key],
      error: score[key].wasserstein,
      tip: `${FORECASTER_NAMES[key]}, ${score.horizon} ahead: error ${score[key].wasserstein.toFixed(4)}`,
    })),
  );
  const by = {
    field: "forecaster",
    type: "nominal",
    title: null,
    scale: { domain: Object.values(FORECASTER_NAMES) },
  } as const;
  const legend = { orient: "bottom", columns: width < NARROW ? 2 : 4 } as const;
  return {
    ...fitted(width, 240),
    description: "The error of the model and of three baselines in past forecasts, by periods ahead",
    data: { values },
    encoding: {
      x: {
        field: "horizon",
        type: "quantitative",
        title: "Periods ahead",
        scale: { zero: false, nice: false, padding: 20 },
        axis: {
          values: levelTicks(scores.length, MOST_TICKS).map((index) => scores[index].horizon),
          format: "d",
          grid: false,
        },
      },
      y: {
        field: "error",
        type: "quantitative",
        title: "Wasserstein error (lower is better)",
        scale: { zero: false },
        axis: { tickCount: 6 },
      },
      color: { ...by, legend },
    },
    layer: [
      { mark: { type: "line" } },
      { mark: { type: "point", filled: true, size: 55, opacity: 1 }, encoding: { shape: { ...by, legend } } },
    ],
  };
}
