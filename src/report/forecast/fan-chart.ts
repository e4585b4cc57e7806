import type { TopLevelSpec } from "vega-lite";
import type { Series } from "../../data/series.js";
import type { Balance } from "../../forecast/balances.js";
import type { Forecast } from "../../forecast/types.js";
import { COLORS } from "../theme.js";
import { fitted, type Layer } from "./chart-parts.js";
import { balanceMeasure, type Course, courseOf, meanMeasure, type Point } from "./course.js";
import { markers, type TimeChannel, timeChannel } from "./time-axis.js";
import { type ChartOptions, DEFAULT_WIDTH, timeline } from "./view.js";

const MOST_DOTS = 80;

/** The rows of a course in one table, so that a facet can share them out among its panels. */
export function fanRows(course: Course): Point[] {
  return Object.entries(course).flatMap(([part, rows]) => rows.map((row: Point) => ({ ...row, part })));
}

/** Draws `fanRows`. Marks have no ARIA labels: Vega-Lite would paste users' names into an expression, backslashes unescaped. */
export function fanLayers(x: TimeChannel, title: string | null, hasPolls: boolean, isCrowded: boolean): Layer[] {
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
  return [
    {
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
          legend: { title: null, orient: "bottom", symbolType: "square" },
        },
      },
    },
    ...(hasPolls ? [polls] : []),
    {
      ...only("past"),
      mark: { type: "line", style: "reference", strokeWidth: hasPolls ? 1.8 : 1.2, aria: false },
      encoding: { x, y, ...(!hasPolls && { detail: { field: "stretch", type: "nominal" } }) },
    },
    { ...only("past"), mark: { ...dots, style: "reference", ...(hasPolls && { size: 3 }) }, encoding: { x, y } },
    { ...only("future"), mark: { type: "line", aria: false }, encoding: { x, y } },
    { ...only("future"), mark: dots, encoding: { x, y } },
  ];
}

/** The mean, or a balance, in the past and in the forecast with its 80% and 95% intervals. Polls are dots round the level. */
export function fanChart(
  series: Series,
  forecast: Forecast,
  options: ChartOptions & { balance?: Balance } = {},
): TopLevelSpec {
  const { width = DEFAULT_WIDTH, axis = 0, balance } = options;
  const measure = balance ? balanceMeasure(series, balance) : meanMeasure(series, axis);
  const course = courseOf(series, forecast, measure, options);
  const x = timeChannel(timeline(series, forecast, options), series.period, width);
  return {
    ...fitted(width, 240),
    description: `The ${balance ? measure.name : "mean sentiment"} in the past, and its forecast with 80% and 95% intervals`,
    data: { values: fanRows(course) },
    layer: [
      ...fanLayers(x, measure.title, course.polls.length > 0, course.past.length > MOST_DOTS),
      ...markers(forecast),
    ],
  };
}
