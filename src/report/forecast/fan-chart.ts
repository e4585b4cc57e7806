import type { TopLevelSpec } from "vega-lite";
import type { Series } from "../../data/series.js";
import type { Forecast } from "../../forecast/types.js";
import { COLORS } from "../theme.js";
import { bandOpacity, colourByNumber, fitted, type Layer } from "./chart-parts.js";
import { type Course, courseOf, type Measure, meanMeasure, type Point } from "./course.js";
import { eventMarkers, markers, type TimeChannel, timeChannel } from "./time-axis.js";
import { type ChartOptions, DEFAULT_WIDTH, NARROW, PLAIN, timeline } from "./view.js";

const MOST_DOTS = 80;

/** The rows of a course in one table, so that a facet can share them out among its panels. */
export function fanRows(course: Course): Point[] {
  return Object.entries(course).flatMap(([part, rows]) => rows.map((row: Point) => ({ ...row, part })));
}

export interface FanStyle {
  title: string | null;
  /** What the dots stand for. */
  found: string;
  hasBands: boolean;
  isCrowded: boolean;
  scenarios: Forecast["scenarios"];
  width: number;
}

export function foundName({ pollsters, period }: Forecast): string {
  return pollsters ? "each poll" : `each ${period}`;
}

/** Draws `fanRows`. Marks have no ARIA labels: Vega-Lite would paste users' names into an expression, backslashes unescaped. */
export function fanLayers(x: TimeChannel, { title, found, hasBands, isCrowded, scenarios, width }: FanStyle): Layer[] {
  const y = {
    field: "value",
    type: "quantitative",
    title,
    stack: null,
    scale: { zero: false },
    axis: { tickCount: title ? 6 : 4 },
  } as const;
  const only = (part: keyof Course): Pick<Layer, "transform"> => ({
    transform: [{ filter: { field: "part", equal: part } }],
  });
  const dots = { type: "circle", size: isCrowded ? 8 : 18, opacity: 1, aria: false } as const;
  const band = { x, y, y2: { field: "high" } };
  const isStacked = scenarios !== undefined || width < NARROW;
  const bands: Layer[] = [
    { ...only("doubt"), mark: { type: "area", color: COLORS.grey, opacity: 0.22, aria: false }, encoding: band },
    {
      ...only("bands"),
      mark: { type: "area", aria: false },
      encoding: { ...band, opacity: bandOpacity(isStacked ? 1 : undefined) },
    },
  ];
  const color = colourByNumber("scenario", [PLAIN, ...(scenarios ?? []).map(({ name }) => name)], width);
  const whatIfs: Layer[] = [
    { ...only("scenarios"), mark: { type: "line", aria: false }, encoding: { x, y, color } },
    { ...only("scenarios"), mark: dots, encoding: { x, y, color } },
  ];
  // Beside the scenarios' legend there is no room for these, and on a phone only for the first.
  const key = (datum: string, fits = true): { datum: string; type: "nominal"; legend: object | null } => ({
    datum,
    type: "nominal",
    legend: fits && !scenarios ? { title: null, orient: "bottom", labelLimit: 0 } : null,
  });
  return [
    ...(hasBands ? bands : []),
    {
      ...only("found"),
      mark: { ...dots, type: "point", filled: true, color: COLORS.grey, opacity: 0.75 },
      encoding: { x, y, shape: key(found) },
    },
    {
      ...only("past"),
      mark: { type: "line", style: "reference", strokeWidth: title ? 1.8 : 1.2, aria: false },
      encoding: {
        x,
        y,
        detail: { field: "stretch", type: "nominal" },
        strokeDash: key("underlying level", width >= NARROW),
      },
    },
    { ...only("past"), mark: { ...dots, style: "reference", size: 2 }, encoding: { x, y } },
    ...(scenarios ? whatIfs : []),
    { ...only("future"), mark: { type: "line", aria: false }, encoding: { x, y } },
    { ...only("future"), mark: dots, encoding: { x, y } },
  ];
}

/** A measure as it was found, its underlying level, its forecast with 80% and 95% intervals, and any scenarios. */
export function measureChart(
  series: Series,
  forecast: Forecast,
  measure: Measure,
  options: ChartOptions,
): TopLevelSpec {
  const { width = DEFAULT_WIDTH } = options;
  const course = courseOf(series, forecast, measure, options);
  const moments = timeline(series, forecast, options);
  const style = {
    title: measure.title,
    found: foundName(forecast),
    hasBands: course.bands.length > 0,
    isCrowded: course.found.length > MOST_DOTS,
    scenarios: forecast.scenarios,
    width,
  };
  const subject = measure.name === "mean" || measure.name === "net" ? `${measure.name} sentiment` : measure.name;
  return {
    ...fitted(width, width < NARROW ? 190 : 240),
    description: `The ${subject} in the past, and its forecast${style.hasBands ? " with 80% and 95% intervals" : ""}`,
    data: { values: fanRows(course) },
    layer: [
      ...eventMarkers(forecast, moments),
      ...fanLayers(timeChannel(moments, series.period, width), style),
      ...markers(forecast),
    ],
  };
}

export function fanChart(series: Series, forecast: Forecast, options: ChartOptions = {}): TopLevelSpec {
  return measureChart(series, forecast, meanMeasure(series, options.axis ?? 0), options);
}
