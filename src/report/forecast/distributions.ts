import type { TopLevelSpec } from "vega-lite";
import type { Series } from "../../data/series.js";
import type { Forecast, ForecastPeriod } from "../../forecast/types.js";
import { COLORS } from "../theme.js";
import { label, levelLabels, levelTicks, SHARE_LEGEND } from "./chart-parts.js";
import { type ChartOptions, DEFAULT_WIDTH, levelIndices, NARROW } from "./view.js";

const MOST_PANELS = 8;
const PANEL_GAP = 16;
const CHARACTER_WIDTH = 6.2;
/** The chart's padding, and the axis title with its ticks. */
const MARGIN = 62;

interface Panel extends ForecastPeriod {
  heading: string;
}

/** The forecast distribution, one panel a period: bars with intervals on one axis, a heat map on two. */
export function distributionCharts(series: Series, forecast: Forecast, options: ChartOptions = {}): TopLevelSpec {
  const { width = DEFAULT_WIDTH } = options;
  const panels = choosePanels(forecast);
  const { name, levels } = series.axes[series.axes.length - 1];
  const longest = width < NARROW ? 14 : 24;
  const labelWidth = CHARACTER_WIDTH * Math.max(...levels.map((level) => label(level, longest).length));
  const columns = Math.min(panels.length, width < NARROW ? 2 : 4);
  const panelWidth = Math.min(260, Math.floor((width - MARGIN - labelWidth + PANEL_GAP) / columns) - PANEL_GAP);
  const y = {
    field: "level",
    type: "ordinal",
    sort: "descending",
    title: label(name),
    axis: { values: levelTicks(levels.length, 11), labelExpr: levelLabels(levels, longest) },
  } as const;
  const frame = {
    description: "The forecast share of each level of sentiment, one panel for each period",
    facet: { field: "heading", type: "nominal", title: null, sort: panels.map(({ heading }) => heading) },
    columns,
    spacing: PANEL_GAP,
  } as const;

  if (series.axes.length === 2) {
    const [across] = series.axes;
    const values = panels.flatMap(({ heading, shares }) =>
      shares.map((share, index) => {
        const [column, level] = levelIndices(index, series.axes);
        return { heading, column, level, share };
      }),
    );
    const ticks = levelTicks(across.levels.length, Math.floor(panelWidth / 26));
    return {
      ...frame,
      data: { values },
      spec: {
        width: panelWidth,
        height: panelWidth,
        mark: { type: "rect", aria: false },
        encoding: {
          x: {
            field: "column",
            type: "ordinal",
            title: label(across.name, 18),
            axis: { values: ticks, labelExpr: levelLabels(across.levels), labelAngle: 0 },
          },
          y,
          color: { field: "share", type: "quantitative", scale: { zero: true }, legend: SHARE_LEGEND },
        },
      },
    };
  }

  const last = series.observations[series.observations.length - 1];
  const values = panels.flatMap(({ heading, shares, intervals }) =>
    shares.map((share, level) => {
      const [[low80, high80], [low95, high95]] = [intervals["80"].shares[level], intervals["95"].shares[level]];
      return { heading, level, share, low80, high80, low95, high95, last: last.shares[level] };
    }),
  );
  const x = {
    type: "quantitative",
    title: "Share",
    axis: { format: ".0%", tickCount: Math.max(2, Math.floor(panelWidth / 50)) },
  } as const;
  const interval = (coverage: string) =>
    ({
      mark: { type: "rule", style: "reference", aria: false },
      encoding: {
        y,
        x: { ...x, field: `low${coverage}` },
        x2: { field: `high${coverage}` },
        strokeWidth: {
          datum: `${coverage}% interval`,
          type: "nominal",
          scale: { range: [3, 1] },
          legend: { orient: "bottom" },
        },
      },
    }) as const;
  return {
    ...frame,
    data: { values },
    spec: {
      width: panelWidth,
      height: Math.min(260, 60 + 18 * levels.length),
      layer: [
        { mark: { type: "bar", opacity: 0.55, aria: false }, encoding: { y, x: { ...x, field: "share" } } },
        interval("80"),
        interval("95"),
        {
          mark: { type: "point", filled: true, color: COLORS.vermilion, size: 34, opacity: 1, aria: false },
          encoding: {
            y,
            x: { ...x, field: "last" },
            shape: {
              datum: `Last seen, ${last.date}`,
              type: "nominal",
              scale: { range: ["diamond"] },
              legend: { orient: "bottom" },
            },
          },
        },
      ],
    },
  };
}

/** Every period, or evenly spread ones from the first to the last. */
function choosePanels({ periods, trustedPeriods }: Forecast): Panel[] {
  const count = Math.min(periods.length, MOST_PANELS);
  return Array.from({ length: count }, (_, panel) => {
    const index = Math.round((panel * (periods.length - 1)) / Math.max(1, count - 1));
    return { ...periods[index], heading: periods[index].date + (index < trustedPeriods ? "" : " (untrusted)") };
  });
}
