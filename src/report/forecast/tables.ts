import { errorsIn } from "../../forecast/evaluation/scores.js";
import type { Backtest, Errors, Forecast } from "../../forecast/types.js";
import { BALANCE_STYLES, balancesOf, pointSpan, points } from "./balances.js";
import { contendersIn, percent, signed, span } from "./view.js";

/** A table for people to read, on a terminal or a page. */
export interface DisplayTable {
  caption: string;
  header: string[];
  rows: string[][];
}

const MEASURES: [key: keyof Errors, name: string, decimals: number][] = [
  ["wasserstein", "Wasserstein distance", 4],
  ["rankedProbability", "Ranked probability score", 6],
  ["meanError", "Error of the mean", 4],
];

/** The mean and its intervals in each period; one table for each axis. */
export function meanTables({ axes, periods, trustedPeriods }: Forecast): DisplayTable[] {
  const marksTrust = trustedPeriods < periods.length;
  return axes.map(({ name, levels }, axis) => {
    const asScore = scoreWriter(levels);
    return {
      caption: `Mean ${name}, from ${scaleEnd("-1", levels[0])} to ${scaleEnd("+1", levels[levels.length - 1])}`,
      header: [
        "date",
        "mean",
        "80% interval",
        "95% interval",
        ...(asScore ? ["mean score"] : []),
        ...(marksTrust ? ["trusted"] : []),
      ],
      rows: periods.map(({ date, means, intervals }, index) => [
        date,
        signed(means[axis]),
        span(intervals["80"].means[axis]),
        span(intervals["95"].means[axis]),
        ...(asScore ? [asScore(means[axis])] : []),
        ...(marksTrust ? [index < trustedPeriods ? "yes" : "no"] : []),
      ]),
    };
  });
}

/** Labels are rounded, so they may miss even steps by this fraction of the scale. */
const LABEL_ROUNDING = 0.01;

/** Writes a mean in the file's own units, such as stars, if the levels are evenly spaced numbers on another scale. */
function scoreWriter(levels: string[]): ((mean: number) => string) | undefined {
  const scores = levels.map(Number);
  const [low, high] = [scores[0], scores[scores.length - 1]];
  const scoreAt = (fraction: number): number => low + fraction * (high - low);
  const areEven = scores.every(
    (score, level) => Math.abs(score - scoreAt(level / (scores.length - 1))) < LABEL_ROUNDING * Math.abs(high - low),
  );
  if (!areEven || (low === -1 && high === 1)) return undefined;
  return (mean) => scoreAt((mean + 1) / 2).toFixed(2);
}

function scaleEnd(position: string, level: string): string {
  if (Number(level) === Number(position)) return position;
  return `${position} (${Number.isFinite(Number(level)) ? "a score of " : ""}${level})`;
}

/** Net sentiment and, on a scale of 0 to 10, the Net Promoter Score. */
export function balanceTables(forecast: Forecast): DisplayTable[] {
  return balancesOf(forecast).map((balance) => {
    const { name, short, meaning } = BALANCE_STYLES[balance];
    return {
      caption: `${name}, in points: ${meaning}`,
      header: ["date", short, "80% interval", "95% interval"],
      rows: forecast.periods.map((period) => [
        period.date,
        points(balance, period[balance]),
        pointSpan(balance, period.intervals["80"][balance]),
        pointSpan(balance, period.intervals["95"][balance]),
      ]),
    };
  });
}

/** Each pollster's lean, and what it would report in the next period. */
export function pollsterTables(forecast: Forecast): DisplayTable[] {
  const { pollsters, periods } = forecast;
  if (!pollsters) return [];
  const balance = balancesOf(forecast).at(-1) ?? "net";
  return [
    {
      caption: `Each pollster's lean, and what it would report for ${periods[0].date}`,
      header: ["pollster", "polls", "lean", "95% interval", "mean", "80% interval", BALANCE_STYLES[balance].short],
      rows: pollsters.map(({ name, polls, lean, leanIntervals, periods: [next] }) => [
        name,
        String(polls),
        signed(lean),
        span(leanIntervals["95"]),
        signed(next.mean),
        span(next.intervals["80"].mean),
        points(balance, next[balance]),
      ]),
    },
  ];
}

const MOST_TABULATED_LEVELS = 11;

/** The share of each level in each period, unless there are too many levels to read across. */
export function shareTables({ axes, periods }: Forecast): DisplayTable[] {
  if (axes.length > 1 || axes[0].levels.length > MOST_TABULATED_LEVELS) return [];
  const rows = periods.map(({ date, shares }) => [date, ...shares.map((share) => percent(share, 1))]);
  return [{ caption: "Share of each level", header: ["date", ...axes[0].levels], rows }];
}

/** One table for each measure of error, with the model against the baselines, and one for the intervals' coverage. */
export function scoreTables({ scores }: Pick<Backtest, "scores">): DisplayTable[] {
  const contenders = contendersIn(scores);
  const names = contenders.map(([, name]) => name);
  const errors = MEASURES.map(([measure, name, decimals]) => ({
    caption: `${name} (lower is better)`,
    header: ["ahead", ...names, "best"],
    rows: scores.map((score) => {
      const values = contenders.map(([key]) => errorsIn(score, key)[measure]);
      const least = Math.min(...values);
      const best = names.filter((_, index) => values[index] === least);
      return [
        String(score.horizon),
        ...values.map((value) => value.toFixed(decimals)),
        best.length > 1 ? "tie" : best[0],
      ];
    }),
  }));
  const coverage = {
    caption: `Outcomes inside the ${names[0]}'s intervals`,
    header: ["ahead", "forecasts", "mean, 80%", "mean, 95%", "shares, 80%", "shares, 95%"],
    rows: scores.map(({ horizon, count, coverage: { 80: inner, 95: outer } }) => [
      String(horizon),
      String(count),
      ...[inner.mean, outer.mean, inner.shares, outer.shares].map((fraction) => percent(fraction)),
    ]),
  };
  return [...errors, coverage];
}
