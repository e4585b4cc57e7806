import type { TopLevelSpec } from "vega-lite";
import type { Series } from "../../data/series.js";
import type { Forecast } from "../../forecast/types.js";
import { distributionCharts } from "./distributions.js";
import { fanChart } from "./fan-chart.js";
import { historyHeatMap } from "./heat-map.js";

export interface Figure {
  /** The file name, without its extension. */
  name: string;
  title: string;
  spec: TopLevelSpec;
}

/** Every chart of a forecast, in reading order, `width` pixels wide. */
export function forecastFigures(series: Series, forecast: Forecast, width?: number): Figure[] {
  const perAxis = (name: string, title: string, chart: typeof fanChart): Figure[] =>
    series.axes.map((each, axis) => ({
      name: axis === 0 ? name : `${name}-${axis + 1}`,
      title: series.axes.length > 1 ? `${title}: ${each.name}` : title,
      spec: chart(series, forecast, { width, axis }),
    }));
  return [
    ...perAxis("fan-chart", "The mean and its forecast", fanChart),
    ...perAxis("heat-map", "History and forecast, level by level", historyHeatMap),
    {
      name: "distributions",
      title: "The forecast distributions",
      spec: distributionCharts(series, forecast, { width }),
    },
  ];
}
