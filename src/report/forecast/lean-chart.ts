import type { TopLevelSpec } from "vega-lite";
import { counted } from "../../data/wording.js";
import type { Coverage, PollsterForecast } from "../../forecast/types.js";
import { fitted, type Layer, rankChannel, zeroRule } from "./chart-parts.js";
import { type ChartOptions, DEFAULT_WIDTH, NARROW, signed, span } from "./view.js";

const ROW_HEIGHT = 16;

/** Each pollster's lean inside its intervals, in the order given. */
export function leanChart(pollsters: PollsterForecast[], { width = DEFAULT_WIDTH }: ChartOptions = {}): TopLevelSpec {
  const values = pollsters.map(({ name, polls, lean, leanIntervals }, rank) => {
    const [[low80, high80], [low95, high95]] = [leanIntervals["80"], leanIntervals["95"]];
    const tip = `${name}, ${counted(polls, "poll")}: lean ${signed(lean)} (95%: ${span(leanIntervals["95"])})`;
    return { rank, lean, low80, high80, low95, high95, tip };
  });
  const names = pollsters.map(({ name }) => name);
  const y = rankChannel(names, width);
  const x = {
    type: "quantitative",
    title: "Today's shift of the mean",
    axis: { tickCount: width < NARROW ? 3 : 6 },
  } as const;
  const legend = { orient: "bottom", direction: width < NARROW ? "vertical" : "horizontal" } as const;
  const interval = (coverage: Coverage): Layer => ({
    mark: { type: "rule", aria: false },
    encoding: {
      y,
      x: { ...x, field: `low${coverage}` },
      x2: { field: `high${coverage}` },
      strokeWidth: { datum: `${coverage}% interval`, type: "ordinal", scale: { range: [3, 1] }, legend },
    },
  });
  return {
    ...fitted(width, ROW_HEIGHT * (pollsters.length + 1)),
    description: "How far each pollster shifts the mean, from the highest to the lowest, with 80% and 95% intervals",
    data: { values },
    layer: [
      zeroRule("x"),
      interval("80"),
      interval("95"),
      {
        mark: { type: "circle", style: "reference", size: 40, opacity: 1, aria: false },
        encoding: { y, x: { ...x, field: "lean" } },
      },
    ],
  };
}
