import type { TopLevelSpec } from "vega-lite";
import type { Series } from "../../data/series.js";
import type { Forecast } from "../../forecast/types.js";
import { COLORS } from "../theme.js";
import { fitted, type Layer, nameLabel } from "./chart-parts.js";
import { type Course, courseOf, type Measure, meanMeasure, type Point } from "./course.js";
import { markers, type TimeChannel, timeChannel } from "./time-axis.js";
import { type ChartOptions, DEFAULT_WIDTH, NARROW, PLAIN, timeline } from "./view.js";

const MOST_DOTS = 80;

/** The rows of a course in one table, so that a facet can share them out among its panels. */
export function fanRows(course: Course): Point[] {
  return Object.entries(course).flatMap(([part, rows]) => rows.map((row: Point) => ({ ...row, part })));
}

export interface FanStyle {
  title: string | null;
  hasPolls: boolean;
  hasBands: boolean;
  isCrowded: boolean;
  scenarios: Forecast["scenarios"];
  width: number;
}

/** Colours go by number, as two names may shorten alike. The first is that of the plain forecast. */
function scenarioColour(names: string[], width: number): Colour {
  const labels = [PLAIN, ...names].map((name) => nameLabel(name, width < NARROW ? 22 : 32));
  const labelExpr = `${JSON.stringify(labels)}[datum.value]`;
  const legend = { title: null, orient: "bottom", columns: width < NARROW ? 1 : 2, labelExpr, labelLimit: 0 } as const;
  return { field: "scenario", type: "nominal", scale: { domain: [...labels.keys()] }, legend };
}

type Colour = NonNullable<Extract<Layer, { mark: unknown }>["encoding"]>["color"];

/** Draws `fanRows`. Marks have no ARIA labels: Vega-Lite would paste users' names into an expression, backslashes unescaped. */
export function fanLayers(
  x: TimeChannel,
  { title, hasPolls, hasBands, isCrowded, scenarios, width }: FanStyle,
): Layer[] {
  const y = {
    field: "value",
    type: "quantitative",
    title,
    scale: { zero: false },
    axis: { tickCount: title ? 6 : 4 },
  } as const;
  const only = (part: keyof Course): Pick<Layer, "transform"> => ({
    transform: [{ filter: { field: "part", equal: part } }],
  });
  const dots = { type: "circle", size: isCrowded ? 6 : 18, opacity: 1, aria: false } as const;
  const polls: Layer = {
    ...only("polls"),
    mark: { ...dots, size: isCrowded ? 10 : 20, color: COLORS.grey, opacity: 0.55 },
    encoding: { x, y },
  };
  const bands: Layer = {
    ...only("bands"),
    mark: { type: "area", aria: false },
    encoding: {
      x,
      y: { ...y, stack: null },
      y2: { field: "high" },
      opacity: {
        field: "interval",
        type: "ordinal",
        scale: { domain: ["80% interval", "95% interval"], range: [0.38, 0.18] },
        legend: { title: null, orient: "bottom", symbolType: "square", ...(scenarios && { columns: 1 }) },
      },
    },
  };
  const color =
    scenarios &&
    scenarioColour(
      scenarios.map(({ name }) => name),
      width,
    );
  const whatIfs: Layer[] = [
    { ...only("scenarios"), mark: { type: "line", aria: false }, encoding: { x, y, color } },
    { ...only("scenarios"), mark: dots, encoding: { x, y, color } },
  ];
  return [
    ...(hasBands ? [bands] : []),
    ...(hasPolls ? [polls] : []),
    {
      ...only("past"),
      mark: { type: "line", style: "reference", strokeWidth: hasPolls ? 1.8 : 1.2, aria: false },
      encoding: { x, y, ...(!hasPolls && { detail: { field: "stretch", type: "nominal" } }) },
    },
    { ...only("past"), mark: { ...dots, style: "reference", ...(hasPolls && { size: 3 }) }, encoding: { x, y } },
    ...(scenarios ? whatIfs : []),
    { ...only("future"), mark: { type: "line", aria: false }, encoding: { x, y } },
    { ...only("future"), mark: dots, encoding: { x, y } },
  ];
}

/** A measure in the past, in the forecast with its 80% and 95% intervals, and in any scenarios. Polls are dots round the level. */
export function measureChart(
  series: Series,
  forecast: Forecast,
  measure: Measure,
  options: ChartOptions,
): TopLevelSpec {
  const { width = DEFAULT_WIDTH } = options;
  const course = courseOf(series, forecast, measure, options);
  const x = timeChannel(timeline(series, forecast, options), series.period, width);
  const style = {
    title: measure.title,
    hasPolls: course.polls.length > 0,
    hasBands: course.bands.length > 0,
    isCrowded: course.past.length > MOST_DOTS,
    scenarios: forecast.scenarios,
    width,
  };
  const subject = measure.name === "mean" ? "mean sentiment" : measure.name;
  return {
    ...fitted(width, 240),
    description: `The ${subject} in the past, and its forecast${style.hasBands ? " with 80% and 95% intervals" : ""}`,
    data: { values: fanRows(course) },
    layer: [...fanLayers(x, style), ...markers(forecast)],
  };
}

export function fanChart(series: Series, forecast: Forecast, options: ChartOptions = {}): TopLevelSpec {
  return measureChart(series, forecast, meanMeasure(series, options.axis ?? 0), options);
}
