import type { TopLevelSpec } from "vega-lite";
import { chanceText, periodName } from "../../../forecast/narrative/words.js";
import type { Chance, Forecast } from "../../../forecast/types.js";
import { colourByNumber, fitted } from "../chart-parts.js";
import type { AnyForecast } from "../groups.js";
import type { DisplayTable } from "../tables.js";
import { timeChannel } from "../time-axis.js";
import { type ChartOptions, DEFAULT_WIDTH } from "../view.js";
import type { Topic } from "./topic.js";

function chanceTable(chances: Chance[], { periods }: Forecast): DisplayTable {
  const row = (name: string, of: (chance: Chance) => number): string[] => [name, ...chances.map(of).map(chanceText)];
  const overall = [row("at least once", ({ ever }) => ever), row("every time", ({ always }) => always)];
  return {
    caption: "The chance that the figures to come meet each condition",
    header: ["date", ...chances.map(({ question }) => question)],
    rows: [
      ...periods.map(({ date }, ahead) => row(date, (chance) => chance.periods[ahead])),
      ...(periods.length > 1 ? overall : []),
    ],
  };
}

function groupTables(result: AnyForecast, chances: Chance[], { periods, period }: Forecast): DisplayTable[] {
  if (!("groups" in result)) return [];
  return [
    {
      caption: `The chance in each group, at least once by ${periodName(periods[periods.length - 1].date, period)}`,
      header: ["group", ...chances.map(({ question }) => question)],
      rows: result.groups.map(({ name, chances: own = [] }) => [name, ...own.map(({ ever }) => chanceText(ever))]),
    },
  ];
}

function chanceChart(chances: Chance[], { periods, period }: Forecast, options: ChartOptions): TopLevelSpec {
  const { width = DEFAULT_WIDTH } = options;
  const future = periods.map(({ date, shares }, ahead) => ({ offset: ahead + 1, date, shares }));
  const values = chances.flatMap((chance, number) =>
    future.map(({ offset, date }, ahead) => {
      const value = chance.periods[ahead];
      return { offset, value, number, tip: `${date}, ${chance.question}: ${chanceText(value)}` };
    }),
  );
  const questions = chances.map(({ question }) => question);
  return {
    ...fitted(width, 160),
    description: "The chance of each condition, period by period",
    data: { values },
    encoding: {
      x: timeChannel({ past: [], future }, period, width),
      y: { field: "value", type: "quantitative", title: "Chance", scale: { domain: [0, 1] }, axis: { format: ".0%" } },
      color: colourByNumber("number", questions, width),
    },
    layer: [{ mark: { type: "line", aria: false } }, { mark: { type: "circle", opacity: 1, aria: false } }],
  };
}

export const chancesTopic: Topic = ({ result, whole }) => {
  if (!whole?.chances?.length) return undefined;
  const { chances } = whole;
  return {
    title: "Chances",
    tables: [chanceTable(chances, whole), ...groupTables(result, chances, whole)],
    figures: (options) => [
      { name: "chances", title: "The chances, period by period", spec: chanceChart(chances, whole, options) },
    ],
  };
};
