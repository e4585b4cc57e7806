import type { TopLevelSpec } from "vega-lite";
import type { Forecast, InferredPeriod } from "../../forecast/types.js";
import { formatNumber } from "../text.js";
import { fitted, label, levelAxis, levelLabelWidth, levelTicks } from "./chart-parts.js";
import { markers, type TimeChannel, timeChannel } from "./time-axis.js";
import { type ChartOptions, DEFAULT_WIDTH, marginal, NARROW, percent, signed, spread } from "./view.js";

export type StatedForecast = Forecast & { inferred: InferredPeriod[] };

function windowChannel({ inferred, period }: StatedForecast, width: number): TimeChannel {
  const moments = inferred.map(({ ahead, date, shares }) => ({ offset: ahead, date, shares }));
  const [past, future] = [moments.filter(({ offset }) => offset <= 0), moments.filter(({ offset }) => offset > 0)];
  return timeChannel({ past, future }, period, width);
}

const MOST_ARROW_ROWS = 11;
const PIXELS_PER_ARROW = 20;
/** Keeps an empty level from dividing by 0. */
const TRACE = 1e-9;

/** u less its average over people, with arrows for the drift. On two axes, each is averaged over the people at a level. */
export function pullChart(
  forecast: StatedForecast,
  { width = DEFAULT_WIDTH, axis = 0 }: ChartOptions = {},
): TopLevelSpec {
  const { axes, inferred } = forecast;
  const { name, levels } = axes[axis];
  const plotWidth = width - levelLabelWidth(levels, width);
  const rows = new Set(levelTicks(levels.length, MOST_ARROW_ROWS));
  const stride = Math.ceil(((forecast.periods.length - inferred[0].ahead + 1) * PIXELS_PER_ARROW) / plotWidth);
  const values = inferred.flatMap(({ date, ahead, shares, u, drifts }) => {
    const weighted = (field: number[]): number[] =>
      marginal(
        field.map((value, node) => value * (shares[node] + TRACE)),
        axes,
        axis,
      );
    const people = weighted(shares.map(() => 1));
    const [worth, drift] = [weighted(u), weighted(drifts[axis])];
    const average = worth.reduce((sum, value) => sum + value) / people.reduce((sum, share) => sum + share);
    return people.map((share, level) => {
      const [value, pull] = [worth[level] / share - average, drift[level] / share];
      return {
        offset: ahead,
        start: ahead - 0.5,
        end: ahead + 0.5,
        level,
        bottom: level - 0.5,
        top: level + 0.5,
        value,
        speed: Math.abs(pull),
        shape: pull > 0 ? "triangle-up" : "triangle-down",
        hasArrow: rows.has(level) && ahead % stride === 0,
        tip: `${date}, ${levels[level]}: u ${formatNumber(value)}, drift ${signed(pull)} a period`,
      };
    });
  });
  const x = windowChannel(forecast, plotWidth);
  const y = {
    type: "quantitative",
    title: label(name),
    scale: { domain: [-0.5, levels.length - 0.5] as number[], nice: false },
    axis: { ...levelAxis(levels, width), grid: false },
  } as const;
  const legend = {
    title: "Value u",
    orient: "bottom",
    titleOrient: "left",
    gradientThickness: 10,
    gradientLength: 130,
    tickCount: 3,
  } as const;
  return {
    ...fitted(width, 240),
    description: "Heat map of the inferred value of each level of sentiment, with arrows for where people are pulled",
    layer: [
      {
        data: { values },
        mark: { type: "rect", x2Offset: 0.7, y2Offset: -0.7, aria: false },
        encoding: {
          x: { ...x, field: "start" },
          x2: { field: "end" },
          y: { ...y, field: "bottom" },
          y2: { field: "top" },
          color: { field: "value", type: "quantitative", legend },
        },
      },
      {
        data: { values: values.filter(({ hasArrow }) => hasArrow) },
        mark: { type: "point", fill: "white", stroke: "black", strokeWidth: 0.6, opacity: 1, aria: false },
        encoding: {
          x,
          y: { ...y, field: "level" },
          shape: { field: "shape", type: "nominal", scale: null },
          size: { field: "speed", type: "quantitative", scale: { range: [0, 130] }, legend: null },
        },
      },
      ...markers(forecast, true),
    ],
  };
}

const MOST_LINES = 7;

/** The surveyed shares as dots, and the game's as lines. Many levels are taken together in bands. */
export function fitChart(
  forecast: StatedForecast,
  { width = DEFAULT_WIDTH, axis = 0 }: ChartOptions = {},
): TopLevelSpec {
  const { axes, inferred } = forecast;
  const { levels } = axes[axis];
  const edges = spread(levels.length + 1, MOST_LINES + 1);
  const bands = edges.slice(1).map((end, band) => {
    const ends = new Set([levels[edges[band]], levels[end - 1]]);
    return { start: edges[band], end, name: [...ends].map((level) => label(level, 18)).join(" to ") };
  });
  const rowsOf = (key: "shares" | "surveyed", source: string): object[] =>
    inferred.flatMap(({ date, ahead, [key]: shares }) => {
      if (!shares) return [];
      const along = marginal(shares, axes, axis);
      return bands.map(({ start, end, name }, band) => {
        const share = along.slice(start, end).reduce((sum, each) => sum + each);
        return { offset: ahead, band, share, tip: `${date}, ${name}, ${source}: ${percent(share, 1)}` };
      });
    });
  const labelExpr = `${JSON.stringify(bands.map(({ name }) => name))}[datum.value]`;
  const encoding = {
    x: windowChannel(forecast, width),
    y: { field: "share", type: "quantitative", title: "Share", axis: { format: ".0%", tickCount: 6 } },
    color: {
      field: "band",
      type: "nominal",
      legend: { title: null, orient: "bottom", columns: width < NARROW ? 2 : 4, labelExpr },
    },
  } as const;
  return {
    ...fitted(width, 240),
    description: "The share of each level in the surveys, as dots, and in the fitted game, as lines",
    layer: [
      { data: { values: rowsOf("shares", "game") }, mark: { type: "line", aria: false }, encoding },
      {
        data: { values: rowsOf("surveyed", "surveyed") },
        mark: { type: "circle", size: 20, opacity: 0.8, aria: false },
        encoding,
      },
      ...markers(forecast),
    ],
  };
}
