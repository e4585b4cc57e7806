import type { Forecast, PollsterForecast } from "../../../forecast/types.js";
import { BALANCE_STYLES, balancesOf, pointSpan, points } from "../balances.js";
import { leanChart } from "../lean-chart.js";
import type { DisplayTable } from "../tables.js";
import { signed, span } from "../view.js";
import type { Topic } from "./topic.js";

const MOST_CHARTED = 40;

/** Those with most polls, still in their order. */
function busiest(pollsters: PollsterForecast[]): PollsterForecast[] {
  const kept = new Set(pollsters.toSorted((a, b) => b.polls - a.polls).slice(0, MOST_CHARTED));
  return pollsters.filter((pollster) => kept.has(pollster));
}

function leanTable(pollsters: PollsterForecast[], forecast: Forecast): DisplayTable {
  const balance = balancesOf(forecast).at(-1) ?? "net";
  const { short } = BALANCE_STYLES[balance];
  return {
    caption: `Each pollster's lean, and the ${short} in points that it would report for ${forecast.periods[0].date}`,
    header: ["pollster", "polls", "average lean", "lean today", "95% interval", short, "80% interval"],
    rows: pollsters.map(({ name, polls, lean, averageLean, leanIntervals, periods: [next] }) => [
      name,
      String(polls),
      averageLean === undefined ? "" : signed(averageLean),
      signed(lean),
      span(leanIntervals["95"]),
      points(balance, next[balance]),
      pointSpan(balance, next.intervals["80"][balance]),
    ]),
  };
}

export const pollstersTopic: Topic = ({ whole }) => {
  if (!whole?.pollsters?.length) return undefined;
  const { pollsters } = whole;
  const shown = busiest(pollsters);
  const title =
    shown.length < pollsters.length
      ? `The leans of the ${shown.length} pollsters with most polls`
      : "The pollsters' leans";
  return {
    title: "Pollsters",
    lines: [
      "A lean is how far a pollster's mean, on the scale from -1 to +1, lies from the average pollster's. " +
        "It can drift, so today's may differ from the average over all its polls.",
    ],
    tables: [leanTable(pollsters, whole)],
    figures: (options) => [{ name: "leans", title, spec: leanChart(shown, options) }],
  };
};
