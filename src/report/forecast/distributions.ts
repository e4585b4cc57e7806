import type { TopLevelSpec } from "vega-lite";
import type { Series, SeriesAxis } from "../../data/series.js";
import type { Coverage, Forecast, ForecastPeriod } from "../../forecast/types.js";
import { COLORS } from "../theme.js";
import { type Layer, label, levelAxis, levelLabelWidth, SHARE_LEGEND } from "./chart-parts.js";
import { type ChartOptions, DEFAULT_WIDTH, levelIndices, NARROW, percent, spread } from "./view.js";

const MOST_PANELS = 8;
const PANEL_GAP = 22;
const WIDEST_PANEL = 260;
/** The chart's padding, and the axis title with its ticks. */
const MARGIN = 66;

interface Panel extends ForecastPeriod {
  heading: string;
}

interface PanelContent {
  values: object[];
  height: number;
  layer: Layer[];
}

type LevelChannel = ReturnType<typeof levelChannel>;

/** The forecast distribution, one panel a period: bars with intervals on one axis, a heat map on two. */
export function distributionCharts(series: Series, forecast: Forecast, options: ChartOptions = {}): TopLevelSpec {
  const { width = DEFAULT_WIDTH } = options;
  const panels = choosePanels(forecast);
  const upright = series.axes[series.axes.length - 1];
  const columns = Math.min(panels.length, width < NARROW ? 2 : 4);
  const room = width - MARGIN - levelLabelWidth(upright.levels, width);
  const panelWidth = Math.min(WIDEST_PANEL, Math.floor((room + PANEL_GAP) / columns) - PANEL_GAP);
  const draw = series.axes.length === 1 ? bars : cells;
  const { values, height, layer } = draw(series, panels, levelChannel(upright, width), panelWidth);
  return {
    description: "The forecast share of each level of sentiment, one panel for each period",
    data: { values },
    facet: {
      field: "heading",
      type: "nominal",
      title: null,
      sort: panels.map(({ heading }) => heading),
      header: { labelExpr: "split(datum.value, ' ')", labelFontSize: 11, labelBaseline: "bottom", labelPadding: 4 },
    },
    columns,
    spacing: PANEL_GAP,
    spec: { width: panelWidth, height, layer },
  };
}

function choosePanels({ periods, trustedPeriods }: Forecast): Panel[] {
  return spread(periods.length, MOST_PANELS).map((index) => ({
    ...periods[index],
    heading: periods[index].date + (index < trustedPeriods ? "" : " (untrusted)"),
  }));
}

function levelChannel(
  { name, levels }: SeriesAxis,
  width: number,
): { field: "level"; type: "ordinal"; sort: "descending"; title: string; axis: object } {
  return { field: "level", type: "ordinal", sort: "descending", title: label(name), axis: levelAxis(levels, width) };
}

function bars({ axes, observations }: Series, panels: Panel[], y: LevelChannel, width: number): PanelContent {
  const last = observations[observations.length - 1];
  const values = panels.flatMap(({ heading, shares, intervals }) =>
    shares.map((share, level) => {
      const [[low80, high80], [low95, high95]] = [intervals["80"].shares[level], intervals["95"].shares[level]];
      const tip = `${heading}, ${axes[0].levels[level]}: ${percent(share, 1)} (80%: ${percent(low80, 1)} to ${percent(high80, 1)})`;
      return { heading, level, share, tip, low80, high80, low95, high95, last: last.shares[level] };
    }),
  );
  const axis = { format: ".0%", tickCount: Math.max(2, Math.floor(width / 45)) };
  const x = { type: "quantitative", title: "Share", axis } as const;
  const legend = { orient: "bottom", direction: "vertical" } as const;
  const interval = (coverage: Coverage): Layer => ({
    mark: { type: "rule", style: "reference", aria: false },
    encoding: {
      y,
      x: { ...x, field: `low${coverage}` },
      x2: { field: `high${coverage}` },
      strokeWidth: { datum: `${coverage}% interval`, type: "ordinal", scale: { range: [3, 1] }, legend },
    },
  });
  const lastSeen: Layer = {
    mark: { type: "point", filled: true, color: COLORS.vermilion, size: 34, opacity: 1, aria: false },
    encoding: {
      y,
      x: { ...x, field: "last" },
      shape: { datum: "Last seen", type: "nominal", scale: { range: ["diamond"] }, legend },
    },
  };
  const forecast: Layer = {
    mark: { type: "bar", opacity: 0.55, aria: false },
    encoding: { y, x: { ...x, field: "share" } },
  };
  const height = Math.min(260, 50 + 18 * last.shares.length);
  return { values, height, layer: [forecast, interval("80"), interval("95"), lastSeen] };
}

function cells({ axes }: Series, panels: Panel[], y: LevelChannel, width: number): PanelContent {
  const [{ name, levels }] = axes;
  const values = panels.flatMap(({ heading, shares }) =>
    shares.map((share, index) => {
      const [column, level] = levelIndices(index, axes);
      const tip = `${heading}, ${levels[column]} and ${axes[1].levels[level]}: ${percent(share, 1)}`;
      return { heading, column, level, share, tip };
    }),
  );
  const axis = { ...levelAxis(levels, width, Math.floor(width / 36)), labelAngle: 0 };
  const heatMap: Layer = {
    mark: { type: "rect", aria: false },
    encoding: {
      x: { field: "column", type: "ordinal", title: label(name, 18), axis },
      y,
      color: { field: "share", type: "quantitative", scale: { zero: true }, legend: SHARE_LEGEND },
    },
  };
  return { values, height: width, layer: [heatMap] };
}
