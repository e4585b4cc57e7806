import type { TopLevelSpec } from "vega-lite";
import { PERIOD_LENGTH } from "../../data/calendar.js";
import type { Series } from "../../data/series.js";
import type { Forecast } from "../../forecast/types.js";
import { printable } from "../text.js";
import { timeline } from "./view.js";

export type Layer = Extract<TopLevelSpec, { layer: unknown }>["layer"][number];

interface TimeChannel {
  type: "temporal";
  title: null;
  scale: { type: "utc"; domain: number[] };
  axis: object;
}

export const SHARE_LEGEND = {
  title: "Share",
  format: ".0%",
  orient: "bottom",
  titleOrient: "left",
  gradientThickness: 10,
  gradientLength: 150,
  tickCount: 4,
} as const;

const PIXELS_PER_DATE = 110;

/** A date format that tells ticks this far apart from one another. */
function dateFormat(spacing: number): string {
  if (spacing < PERIOD_LENGTH.day) return "%-d %b %H:%M";
  if (spacing < 0.6 * PERIOD_LENGTH.month) return "%-d %b %Y";
  return spacing < 0.6 * PERIOD_LENGTH.year ? "%b %Y" : "%Y";
}

/** Makes `width` the width of the whole chart, so that it fits the page that asked for it. */
export function fitted(
  width: number,
  height: number,
): Pick<TopLevelSpec, "autosize"> & { width: number; height: number } {
  return { width, height, autosize: { type: "fit-x", contains: "padding" } };
}

/** A user's name for an axis or a level, fit for a chart: XML forbids control characters. */
export function label(text: string, longest = 28): string {
  const characters = [...printable(text).replace(/[\n\uFFFE\uFFFF]/g, " ")];
  return characters.length > longest ? `${characters.slice(0, longest - 1).join("")}…` : characters.join("");
}

/** The label of a level on an axis whose values are level numbers. Two levels may read alike once shortened. */
export function levelLabels(levels: string[], longest?: number): string {
  return `${JSON.stringify(levels.map((level) => label(level, longest))).replace(/[\u2028\u2029]/g, " ")}[datum.value]`;
}

/** Every level where there is room, and evenly spaced ones with both ends where there is not. */
export function levelTicks(count: number, most: number): number[] {
  const least = Math.ceil((count - 1) / Math.max(1, most - 1));
  const stride = [least, least + 1, least + 2].find((each) => (count - 1) % each === 0) ?? least;
  return Array.from({ length: Math.floor((count - 1) / stride) + 1 }, (_, index) => index * stride);
}

/** The horizontal axis that the heat map and the fan chart share. */
export function timeChannel(series: Series, forecast: Forecast, width: number): TimeChannel {
  const { past, future, length } = timeline(series, forecast);
  const [first, last] = [past[0].time, future[future.length - 1].time];
  const tickCount = Math.max(2, Math.round(width / PIXELS_PER_DATE));
  const format = dateFormat((last - first) / tickCount);
  return {
    type: "temporal",
    title: null,
    scale: { type: "utc", domain: [first - length / 2, last + length / 2] },
    axis: {
      format,
      tickCount,
      grid: false,
      labelOverlap: true,
      labelSeparation: 8,
      labelFlush: false,
      labelBound: true,
    },
  };
}

/** Lines where the forecast starts and, if that comes before its end, where trust in it ends. */
export function markers(series: Series, forecast: Forecast): Layer[] {
  const { future, length } = timeline(series, forecast);
  const start = future[0].time - length / 2;
  const marker = (time: number, text: string, row: number, strokeDash: number[]): Layer[] => {
    const shared = { data: { values: [{ time }] }, encoding: { x: { field: "time", type: "temporal" } } } as const;
    const top = -14 * row;
    return [
      { ...shared, mark: { type: "rule", style: "reference", strokeDash, y: top, y2: "height", aria: false } },
      { ...shared, mark: { type: "text", style: "annotation", text, align: "right", baseline: "top", y: top, dx: -4 } },
    ];
  };
  const trusted = Math.min(forecast.trustedPeriods, future.length);
  const trust = trusted < future.length ? "trust horizon" : "trusted throughout";
  return [...marker(start, "forecast starts", 1, []), ...marker(start + trusted * length, trust, 2, [4, 3])];
}
