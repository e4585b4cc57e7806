import type { TopLevelSpec } from "vega-lite";
import type { Period } from "../../../data/series.js";
import { counted } from "../../../data/wording.js";
import { directionOf } from "../../../forecast/narrative/findings.js";
import { capitalised, EVENT_CAVEAT, signedPoints } from "../../../forecast/narrative/words.js";
import type { EventEffect } from "../../../forecast/types.js";
import { pointSpan, points } from "../balances.js";
import { bandOpacity, COVERAGES, fitted, zeroRule } from "../chart-parts.js";
import type { DisplayTable } from "../tables.js";
import { type ChartOptions, DEFAULT_WIDTH } from "../view.js";
import { numbered, type Topic } from "./topic.js";

function lagName(lag: number, period: Period): string {
  return lag === 0 ? `in its own ${period}` : `${counted(Math.abs(lag), period)} ${lag < 0 ? "before" : "after"}`;
}

/** Among so many lags some pass for an effect by chance, so a swing the other way counts only this near the main one. */
const NEAR = 3;

/** The largest departure that is more than noise, and any rush or rebound beside it. */
function finding({ name, effect }: EventEffect, period: Period): string {
  const clear = effect
    .filter(({ intervals }) => directionOf(intervals["95"]) !== 0)
    .sort((a, b) => Math.abs(b.net) - Math.abs(a.net));
  const [main] = clear;
  const swing = clear.find(({ net, lag }) => net * main.net < 0 && Math.abs(lag - main.lag) <= NEAR);
  const peaks = [main ?? [], swing ?? []]
    .flat()
    .sort((a, b) => a.lag - b.lag)
    .map(({ net, lag }) => `${signedPoints(net)} points ${lagName(lag, period)}`);
  return peaks.length === 0
    ? `${name}: net sentiment kept within the noise around it.`
    : `${name}: net sentiment was off its course by as much as ${peaks.join(", and ")}.`;
}

function effectTable({ name, effect }: EventEffect, period: Period): DisplayTable {
  return {
    caption: `${name}: how far net was off its course, in points`,
    header: [`${period}s after`, "effect", "80% interval", "95% interval"],
    rows: effect.map(({ lag, net, intervals }) => [
      String(lag),
      points("net", net),
      pointSpan("net", intervals["80"]),
      pointSpan("net", intervals["95"]),
    ]),
  };
}

function effectChart({ effect }: EventEffect, period: Period, { width = DEFAULT_WIDTH }: ChartOptions): TopLevelSpec {
  const line = effect.map(({ lag, net, intervals }) => ({
    lag,
    value: 100 * net,
    tip: `${capitalised(lagName(lag, period))}: ${points("net", net)} (80%: ${pointSpan("net", intervals["80"])})`,
  }));
  const bands = COVERAGES.flatMap((coverage) =>
    effect.map(
      ({
        lag,
        intervals: {
          [coverage]: [low, high],
        },
      }) => ({
        lag,
        value: 100 * low,
        high: 100 * high,
        interval: `${coverage}% interval`,
      }),
    ),
  );
  const x = {
    field: "lag",
    type: "quantitative",
    title: `${capitalised(period)}s after the event`,
    scale: { nice: false, padding: 8 },
    axis: { tickMinStep: 1, format: "d", grid: false },
  } as const;
  const y = { field: "value", type: "quantitative", title: "Effect on net (points)", stack: null } as const;
  return {
    ...fitted(width, 180),
    description: "How far net sentiment was off its course before and after the event, with 80% and 95% intervals",
    data: { values: line },
    layer: [
      {
        data: { values: bands },
        mark: { type: "area", aria: false },
        encoding: { x, y, y2: { field: "high" }, opacity: bandOpacity() },
      },
      zeroRule("x"),
      zeroRule("y"),
      { mark: { type: "line", aria: false }, encoding: { x, y } },
      { mark: { type: "circle", opacity: 1, aria: false }, encoding: { x, y } },
    ],
  };
}

export const eventsTopic: Topic = ({ whole }) => {
  if (!whole?.events?.length) return undefined;
  const { events, period } = whole;
  return {
    title: "Events",
    lines: [...events.map((event) => finding(event, period)), EVENT_CAVEAT],
    tables: events.map((event) => effectTable(event, period)),
    figures: (options) =>
      events.map((event, index) => ({
        name: numbered("event", index),
        title: `Around ${event.name}`,
        spec: effectChart(event, period, options),
      })),
  };
};
