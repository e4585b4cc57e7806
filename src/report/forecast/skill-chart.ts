import type { TopLevelSpec } from "vega-lite";
import { errorsIn } from "../../forecast/evaluation/scores.js";
import type { Backtest } from "../../forecast/types.js";
import { fitted, levelTicks } from "./chart-parts.js";
import { type ChartOptions, contendersIn, DEFAULT_WIDTH, NARROW } from "./view.js";

export const SKILL_TITLE = "Error of past forecasts (lower is better)";

const MOST_TICKS = 12;

/** The error of the model and of each baseline in a backtest, by horizon. */
export function skillChart(
  { scores }: Pick<Backtest, "scores">,
  { width = DEFAULT_WIDTH }: ChartOptions = {},
): TopLevelSpec {
  const contenders = contendersIn(scores);
  // The model comes last, to be drawn over a baseline that it ties with.
  const values = contenders.toReversed().flatMap(([key, name]) =>
    scores.map((score) => ({
      horizon: score.horizon,
      forecaster: name,
      error: errorsIn(score, key).rankedProbability,
      tip: `${name}, ${score.horizon} ahead: error ${errorsIn(score, key).rankedProbability.toPrecision(3)}`,
    })),
  );
  const by = {
    field: "forecaster",
    type: "nominal",
    title: null,
    scale: { domain: contenders.map(([, name]) => name) },
  } as const;
  const legend = { orient: "bottom", columns: width < NARROW ? 2 : contenders.length } as const;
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
        title: "Ranked probability score",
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
