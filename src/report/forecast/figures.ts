import type { TopLevelSpec } from "vega-lite";
import type { Reading } from "../../data/read-series.js";
import type { Series } from "../../data/series.js";
import { counted } from "../../data/wording.js";
import type { Balance } from "../../forecast/balances.js";
import type { Forecast, GroupForecast } from "../../forecast/types.js";
import { BALANCE_STYLES, balancesOf } from "./balances.js";
import { balanceMeasure, meanMeasure, spreadMeasure } from "./course.js";
import { distributionCharts } from "./distributions.js";
import { fanChart, measureChart } from "./fan-chart.js";
import { fitChart, pullChart } from "./game-charts.js";
import { groupChart } from "./group-chart.js";
import { type AnyForecast, seriesOfGroup } from "./groups.js";
import { historyHeatMap } from "./heat-map.js";
import { leanChart } from "./lean-chart.js";
import { busiest, type ChartOptions } from "./view.js";

export interface Figure {
  /** The file name, without its extension. No user's text goes into it. */
  name: string;
  title: string;
  spec: TopLevelSpec;
}

const MOST_CHARTED_POLLSTERS = 40;
const MOST_CHARTED_GROUPS = 60;

/** The balance worth a chart of its own. On two or three levels, net sentiment is the mean. */
function chartedBalances(forecast: Forecast): Balance[] {
  return forecast.axes[0].levels.length > 3 ? balancesOf(forecast).slice(-1) : [];
}

function perAxis({ axes }: Series, name: string, title: string, chart: (axis: number) => TopLevelSpec): Figure[] {
  return axes.map((each, axis) => ({
    name: axis === 0 ? name : `${name}-${axis + 1}`,
    title: axes.length > 1 ? `${title}: ${each.name}` : title,
    spec: chart(axis),
  }));
}

function leanFigures({ pollsters }: Forecast, options: ChartOptions): Figure[] {
  if (!pollsters) return [];
  const shown = busiest(pollsters, MOST_CHARTED_POLLSTERS);
  const title =
    shown.length < pollsters.length
      ? `The leans of the ${shown.length} pollsters with most polls`
      : "The pollsters' leans";
  return [{ name: "leans", title, spec: leanChart(shown, options) }];
}

function gameFigures(series: Series, { inferred, ...rest }: Forecast, options: ChartOptions): Figure[] {
  if (!inferred) return [];
  const forecast = { ...rest, inferred };
  return [
    ...perAxis(series, "fit", "The game as lines, against the surveys as dots", (axis) =>
      fitChart(forecast, { ...options, axis }),
    ),
    ...perAxis(series, "pull", "Where people are pulled", (axis) => pullChart(forecast, { ...options, axis })),
  ];
}

/** Every chart of one series' forecast, in reading order. */
export function seriesFigures(series: Series, forecast: Forecast, options: ChartOptions = {}): Figure[] {
  const subject = forecast.pollsters
    ? "The polls as dots, the mean without leans, and its forecast"
    : "The mean and its forecast";
  return [
    ...perAxis(series, "fan-chart", subject, (axis) => fanChart(series, forecast, { ...options, axis })),
    ...chartedBalances(forecast).map((balance) => ({
      name: balance,
      title: BALANCE_STYLES[balance].name,
      spec: measureChart(series, forecast, balanceMeasure(series, balance), options),
    })),
    ...(forecast.scenarios
      ? perAxis(series, "spread", "The spread of opinion in each scenario", (axis) =>
          measureChart(series, forecast, spreadMeasure(series, axis), options),
        )
      : []),
    ...gameFigures(series, forecast, options),
    ...leanFigures(forecast, options),
    ...perAxis(series, "heat-map", "History and forecast, level by level", (axis) =>
      historyHeatMap(series, forecast, { ...options, axis }),
    ),
    { name: "distributions", title: "The forecast distributions", spec: distributionCharts(series, forecast, options) },
  ];
}

function groupFigures(reading: Reading, { groups }: GroupForecast, options: ChartOptions): Figure[] {
  const panels = groups
    .slice(0, MOST_CHARTED_GROUPS)
    .map((forecast) => ({ forecast, series: seriesOfGroup(reading, forecast.name) }));
  const { series } = panels[0];
  const scope =
    panels.length < groups.length
      ? `in the first ${panels.length} of ${counted(groups.length, "group")}`
      : "in each group";
  return [
    ...perAxis(series, "groups", `The mean ${scope}`, (axis) => groupChart(panels, meanMeasure(series, axis), options)),
    ...chartedBalances(groups[0]).map((balance) => ({
      name: `groups-${balance}`,
      title: `${BALANCE_STYLES[balance].name} ${scope}`,
      spec: groupChart(panels, balanceMeasure(series, balance), options),
    })),
    ...(groups[0].scenarios
      ? perAxis(series, "groups-spread", `The spread ${scope}`, (axis) =>
          groupChart(panels, spreadMeasure(series, axis), options),
        )
      : []),
  ];
}

export function forecastFigures(reading: Reading, result: AnyForecast, options: ChartOptions = {}): Figure[] {
  return "groups" in result ? groupFigures(reading, result, options) : seriesFigures(reading.series, result, options);
}
