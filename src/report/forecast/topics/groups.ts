import type { TopLevelSpec } from "vega-lite";
import type { Reading } from "../../../data/read-series.js";
import { counted } from "../../../data/wording.js";
import { moveOf } from "../../../forecast/narrative/findings.js";
import { byLeadingFigure, leadsWithNps } from "../../../forecast/narrative/leading-figure.js";
import { asWords, periodName } from "../../../forecast/narrative/words.js";
import type { GroupForecast } from "../../../forecast/types.js";
import { BALANCE_STYLES, balancesOf, isNetTheMean, pointSpan, points } from "../balances.js";
import { fitted, rankChannel, zeroRule } from "../chart-parts.js";
import { balanceMeasure, meanMeasure } from "../course.js";
import { groupChart, panelsOf } from "../group-chart.js";
import type { DisplayTable } from "../tables.js";
import { type ChartOptions, DEFAULT_WIDTH, percent, signed, span, spread } from "../view.js";
import { type Figure, perAxis, type Topic } from "./topic.js";

const MOST_DATES = 4;
const MOST_BARS = 30;
const BAR_HEIGHT = 18;

function latestTables(result: GroupForecast): DisplayTable[] {
  const { groups, total, period } = byLeadingFigure(result);
  if (!total?.latest) return [];
  return [
    {
      caption:
        `${BALANCE_STYLES[leadsWithNps(result) ? "nps" : "net"].name} found for ${periodName(total.latest.date, period)}, in points, and each group's contribution ` +
        `to the total's change of ${points("net", total.latest.change.net)}`,
      header: ["group", "weight", "latest", "change", "more than noise", "contribution"],
      rows: groups.map(({ name, weight = 0, contribution = 0, latest }) => [
        name,
        percent(weight, 1),
        ...(latest && latest.date === total.latest?.date
          ? [points("net", latest.observed.net), points("net", latest.change.net), moveOf(latest) === 0 ? "no" : "yes"]
          : ["no data", "", ""]),
        signed(100 * contribution, 2),
      ]),
    },
  ];
}

/** A row for each group: its figure in some coming periods, and the interval of the last. */
function forecastTables({ groups, axes }: GroupForecast): DisplayTable[] {
  const { periods } = groups[0];
  const shown = spread(periods.length, MOST_DATES);
  const last = periods.length - 1;
  const header = ["group", ...shown.map((index) => periods[index].date), "80% interval of the last"];
  const balances = balancesOf(groups[0]).map((balance) => ({
    caption: `${BALANCE_STYLES[balance].name} forecast for each group, in points`,
    header,
    rows: groups.map(({ name, periods: own }) => [
      name,
      ...shown.map((index) => points(balance, own[index][balance])),
      pointSpan(balance, own[last].intervals["80"][balance]),
    ]),
  }));
  const means = axes.map(({ name: axisName }, axis) => ({
    caption: `Mean ${asWords(axisName)} forecast for each group, from -1 to +1`,
    header,
    rows: groups.map(({ name, periods: own }) => [
      name,
      ...shown.map((index) => signed(own[index].means[axis])),
      span(own[last].intervals["80"].means[axis]),
    ]),
  }));
  return [...balances, ...means.filter((_, axis) => !isNetTheMean(groups[0], axis))];
}

function contributionChart({ groups }: GroupForecast, { width = DEFAULT_WIDTH }: ChartOptions): TopLevelSpec {
  const shown = groups
    .map(({ name, contribution = 0 }) => ({ name, value: 100 * contribution }))
    .sort((a, b) => Math.abs(b.value) - Math.abs(a.value))
    .slice(0, MOST_BARS)
    .sort((a, b) => b.value - a.value);
  const values = shown.map(({ name, value }, rank) => ({ rank, value, tip: `${name}: ${signed(value, 2)} points` }));
  const names = shown.map(({ name }) => name);
  const x = {
    field: "value",
    type: "quantitative",
    title: "Points of the total's change",
    axis: { tickCount: 5 },
  } as const;
  return {
    ...fitted(width, BAR_HEIGHT * (shown.length + 1)),
    description: "Each group's contribution to the total's latest change",
    layer: [
      { data: { values }, mark: { type: "bar", aria: false }, encoding: { x, y: rankChannel(names, width) } },
      zeroRule("x"),
    ],
  };
}

function groupFigures(reading: Reading, result: GroupForecast, options: ChartOptions): Figure[] {
  const { groups, axes, total } = result;
  const panels = panelsOf(reading, result);
  const { series } = reading;
  const scope =
    panels.length < groups.length
      ? `in the first ${panels.length} of ${counted(groups.length, "group")}`
      : "in each group";
  const movers = `Who moved the total${groups.length > MOST_BARS ? `: the ${MOST_BARS} largest contributions` : ""}`;
  const balances = balancesOf(groups[0]);
  return [
    ...(total?.latest
      ? [{ name: "contributions", title: movers, spec: contributionChart(byLeadingFigure(result), options) }]
      : []),
    ...balances.map((balance) => ({
      name: `groups-${balance}`,
      title: `${BALANCE_STYLES[balance].name} ${scope}`,
      spec: groupChart(panels, balanceMeasure(series, balance), options),
    })),
    ...perAxis(axes, "groups", `The mean ${scope}`, (axis) =>
      groupChart(panels, meanMeasure(series, axis), options),
    ).map((figure, axis) => ({ ...figure, repeats: axis === 0 && balances.length > 0 })),
  ];
}

export const groupsTopic: Topic = ({ reading, result }) => {
  if (!("groups" in result)) return undefined;
  return {
    title: "Groups",
    tables: [...latestTables(result), ...forecastTables(result)],
    figures: (options) => groupFigures(reading, result, options),
  };
};
