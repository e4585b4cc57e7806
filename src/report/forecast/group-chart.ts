import type { TopLevelSpec } from "vega-lite";
import type { Reading } from "../../data/read-series.js";
import type { Series } from "../../data/series.js";
import type { Forecast, GroupForecast, Named } from "../../forecast/types.js";
import { nameLabel } from "./chart-parts.js";
import { courseOf, type Measure } from "./course.js";
import { fanLayers, fanRows, foundName } from "./fan-chart.js";
import { seriesOfGroup } from "./groups.js";
import { panelTimeChannel } from "./time-axis.js";
import { type ChartOptions, DEFAULT_WIDTH, NARROW, timeline } from "./view.js";

const MOST_PANELS = 60;
const PANEL_GAP = 18;
const PANEL_HEIGHT = 110;
/** The chart's padding, and the axis with its labels. */
const MARGIN = 62;
const PIXELS_PER_CHARACTER = 7;

export interface GroupPanel {
  series: Series;
  forecast: Named<Forecast>;
}

export function panelsOf(reading: Reading, { groups }: GroupForecast): GroupPanel[] {
  return groups.slice(0, MOST_PANELS).map((forecast) => ({ forecast, series: seriesOfGroup(reading, forecast.name) }));
}

/** A small fan chart for each group, all on the same axes. */
export function groupChart(panels: GroupPanel[], measure: Measure, options: ChartOptions = {}): TopLevelSpec {
  const { width = DEFAULT_WIDTH } = options;
  const columns = Math.min(panels.length, width < NARROW ? 2 : 3);
  const panelWidth = Math.floor((width - MARGIN + PANEL_GAP) / columns) - PANEL_GAP;
  const values = panels.flatMap(({ series, forecast }, panel) =>
    fanRows(courseOf(series, forecast, measure, options)).map((row) => ({
      ...row,
      panel,
      tip: `${forecast.name}, ${row.tip}`,
    })),
  );
  const timelines = panels.map(({ series, forecast }) => timeline(series, forecast, options));
  const past = timelines.flatMap((each) => each.past).sort((a, b) => a.offset - b.offset);
  const x = panelTimeChannel({ past, future: timelines[0].future }, panels[0].series.period);
  // Panels go by number, as two names may shorten alike.
  const names = panels.map(({ forecast }) => nameLabel(forecast.name, Math.floor(panelWidth / PIXELS_PER_CHARACTER)));
  return {
    description: `The ${measure.name} of each group in the past, and its forecast with 80% and 95% intervals`,
    data: { values },
    facet: {
      field: "panel",
      type: "ordinal",
      title: measure.title,
      header: {
        labelExpr: `${JSON.stringify(names)}[datum.value]`,
        labelAnchor: "start",
        titleAnchor: "start",
        labelPadding: 4,
      },
    },
    columns,
    spacing: PANEL_GAP,
    resolve: { axis: { x: "independent" } },
    spec: {
      width: panelWidth,
      height: PANEL_HEIGHT,
      layer: fanLayers(x, {
        title: null,
        found: foundName(panels[0].forecast),
        hasBands: measure.within !== undefined,
        isCrowded: true,
        scenarios: panels[0].forecast.scenarios,
        width,
      }),
    },
  };
}
