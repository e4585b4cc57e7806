import type { TopLevelSpec } from "vega-lite";
import type { Series } from "../../data/series.js";
import type { Coverage, Forecast } from "../../forecast/types.js";
import { fitted, type Layer, label } from "./chart-parts.js";
import { markers, timeChannel } from "./time-axis.js";
import { type ChartOptions, DEFAULT_WIDTH, type Moment, marginal, meanOf, timeline } from "./view.js";

const COVERAGES: Coverage[] = ["95", "80"];
const MOST_DOTS = 80;

/** The mean sentiment in the recent past, and its forecast inside the 80% and 95% intervals. */
export function fanChart(series: Series, forecast: Forecast, options: ChartOptions = {}): TopLevelSpec {
  const { width = DEFAULT_WIDTH, axis = 0 } = options;
  const { past, future } = timeline(series, forecast);
  const point = ({ offset, shares }: Moment): { offset: number; mean: number } => ({
    offset,
    mean: meanOf(marginal(shares, series.axes, axis)),
  });
  const observed = past.map(point);
  const origin = observed[observed.length - 1];
  const x = timeChannel(series, forecast, width);
  const title = `Mean ${label(series.axes[axis].name)} (−1 to 1)`;
  const y = { field: "mean", type: "quantitative", title, scale: { zero: false }, axis: { tickCount: 6 } } as const;

  const bands = COVERAGES.flatMap((coverage) => {
    const interval = `${coverage}% interval`;
    const ends = forecast.periods.map(({ intervals }, index) => {
      const [mean, high] = intervals[coverage].means[axis];
      return { offset: index + 1, mean, high, interval };
    });
    return [{ ...origin, high: origin.mean, interval }, ...ends];
  });
  const dots = (values: object[], style?: string): Layer => ({
    data: { values },
    mark: { type: "circle", style, size: past.length > MOST_DOTS ? 6 : 18, opacity: 1, aria: false },
    encoding: { x, y },
  });
  // The line breaks at a gap, so as not to show data that are not there.
  const stretches = observed.map((each, index) => ({ ...each, stretch: each.offset - index }));
  // Marks have no ARIA labels: Vega-Lite would paste the user's axis name into an expression, backslashes unescaped.
  return {
    ...fitted(width, 240),
    description: "The mean sentiment in the recent past, and its forecast with 80% and 95% intervals",
    layer: [
      {
        data: { values: bands },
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
      {
        data: { values: stretches },
        mark: { type: "line", style: "reference", strokeWidth: 1.2, aria: false },
        encoding: { x, y, detail: { field: "stretch", type: "nominal" } },
      },
      dots(observed, "reference"),
      { data: { values: [origin, ...future.map(point)] }, mark: { type: "line", aria: false }, encoding: { x, y } },
      dots(future.map(point)),
      ...markers(forecast),
    ],
  };
}
