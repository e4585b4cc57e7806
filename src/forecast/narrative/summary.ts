// The finding in plain sentences: what happened, and what next. Every number is the result's own, or a sum or difference.
import type { ReadOptions } from "../../data/options.js";
import { counted } from "../../data/wording.js";
import { balanceWeights } from "../balances.js";
import type { Backtest, Forecast, GroupBacktest, GroupForecast, Interval, Latest, Outlook, Summary } from "../types.js";
import {
  type Direction,
  departureOf,
  headingOf,
  isOneOff,
  isThin,
  moveOf,
  trendOf,
  turnsOf,
  widthOf,
} from "./findings.js";
import { byLeadingFigure, leadsWithNps } from "./leading-figure.js";
import { scoreReader } from "./scores.js";
import { trackRecordSentence } from "./track-record.js";
import {
  asWords,
  capitalised,
  chanceText,
  during,
  periodName,
  pointSize,
  signedPoints,
  wholePercent,
} from "./words.js";

/** With fewer periods of history, the ranges are little more than a guess. */
const SHORT_HISTORY = 12;
/** From this chance on, the side that an unclear outlook leans to is worth telling. */
const LEANING = 0.7;

function pick(direction: Direction, up: string, down: string, level = ""): string {
  return direction === 0 ? level : direction > 0 ? up : down;
}

function range([low, high]: Interval): string {
  return `${signedPoints(low)} and ${signedPoints(high)}`;
}

/** Who is on each side, and the average where the file's own scale has one. */
function details({ shares, mean }: Summary, forecast: Forecast): string {
  const [{ levels }] = forecast.axes;
  const isNps = leadsWithNps(forecast);
  const [, weights] = balanceWeights(levels)[Number(isNps)];
  const stride = shares.length / weights.length;
  const [above, below] = [1, -1].map((side) =>
    wholePercent(
      shares.reduce((sum, share, index) => sum + (side * weights[Math.floor(index / stride)] > 0 ? share : 0), 0),
    ),
  );
  if (isNps) return `${above} promoters, ${below} detractors`;
  const score = scoreReader(levels)?.(mean);
  const average =
    score === undefined ? "" : `; average ${score.toFixed(2)} on the scale of ${levels[0]} to ${levels.at(-1)}`;
  return `${above} positive, ${below} negative${average}`;
}

function standing(forecast: Forecast, subject: string, isFromText: boolean): string | undefined {
  const trend = trendOf(forecast);
  if (!trend) return undefined;
  const { now, then, direction } = trend;
  const { period, pollsters } = forecast;
  const removed = pollsters ? "sampling noise and each pollster's lean" : "sampling noise";
  const comparison =
    direction === 0
      ? `no clear change since ${periodName(then.date, period)}`
      : `${pointSize(now.net - then.net)} points ${pick(direction, "higher", "lower")} than ${during(then.date, period)}`;
  const caveat = isFromText ? "; as the posts were rated by machine, trust its changes more than its level" : "";
  return (
    `${capitalised(subject)} stands at ${signedPoints(now.net)} points (${details(now, forecast)}), ` +
    `allowing for ${removed}${then === now ? "" : `: ${comparison}`}${caveat}.`
  );
}

function expectation(latest: Latest): string {
  const expected = `the ${signedPoints(latest.expected.net)} expected`;
  const [far, near] = [departureOf(latest, "95"), departureOf(latest, "80")];
  if (far !== 0) return `a surprise, well ${pick(far, "above", "below")} ${expected}`;
  return `${pick(near, "somewhat above", "somewhat below", "in line with")} ${expected}`;
}

function latestWave(forecast: Forecast): string | undefined {
  const { latest, period, pollsters } = forecast;
  if (!latest) return undefined;
  const { date, observed, change } = latest;
  const direction = moveOf(latest);
  if (isThin(latest) && direction === 0) {
    return `One ${period} holds too few answers to mean much, so the latest move (${periodName(date, period)}) is within the noise.`;
  }
  const size = pointSize(change.net);
  const move = Number(size) === 0 ? "unchanged" : `${change.net > 0 ? "up" : "down"} ${size} points`;
  const judgement = Number(size) === 0 ? "" : `, which is ${direction === 0 ? "within" : "more than"} the noise`;
  return (
    `The latest ${pollsters ? "polls" : "figures"}, for ${periodName(date, period)}, gave ${signedPoints(observed.net)}: ` +
    `${expectation(latest)}, and ${move} from ${periodName(change.since, period)}${judgement}` +
    `${isOneOff(forecast) ? "; so far, the forecast takes most of it for a one-off" : ""}.`
  );
}

function movers({ groups, total }: GroupForecast): string | undefined {
  const latest = total?.latest;
  if (!latest || groups.length < 2) return undefined;
  const sign = latest.change.net < 0 ? -1 : 1;
  const ranked = groups
    .map(({ name, contribution = 0 }) => ({
      text: `${name} (${signedPoints(contribution)})`,
      pull: sign * contribution,
    }))
    .filter(({ pull }) => Number(pointSize(pull)) > 0)
    .sort((a, b) => b.pull - a.pull);
  const along = ranked.filter(({ pull }) => pull > 0).slice(0, 2);
  if (along.length === 0) return undefined;
  const against = ranked.filter(({ pull }) => pull < 0).at(-1);
  const caveat = moveOf(latest) === 0 ? ", but that too may be noise" : "";
  return (
    `In points, that move came most from ${along.map(({ text }) => text).join(" and ")}` +
    `${against ? `, while ${against.text} went the other way` : ""}${caveat}.`
  );
}

function reliance({ status, trustedPeriods, periods, period, history }: Forecast): string {
  if (status !== "converged") return "; but the calculation failed, so do not rely on it";
  if (trustedPeriods === 0) return "; but do not rely on it";
  if (trustedPeriods < periods.length) {
    return `; but do not rely on it after ${periodName(periods[trustedPeriods - 1].date, period)}`;
  }
  const seen = history?.filter(({ observed }) => observed).length;
  return seen && seen < SHORT_HISTORY ? `; with only ${counted(seen, period)} of data, that range is rough` : "";
}

function prospect(outlook: Outlook): string {
  const { chanceOfRise } = outlook;
  const direction = headingOf(outlook) || Math.sign(chanceOfRise - 0.5);
  const [move, chance] = direction < 0 ? ["a fall", 1 - chanceOfRise] : ["a rise", chanceOfRise];
  if (headingOf(outlook) !== 0) return `${move} is likely (chance: ${chanceText(chance)})`;
  return chance >= LEANING
    ? `${move} is more likely than not (chance: ${chanceText(chance)}), but within the noise`
    : `no clear change is ahead (chance of a rise: ${chanceText(chanceOfRise)})`;
}

function turnsText(forecast: Forecast, withFigures: boolean): string {
  const turns = turnsOf(forecast).map(({ at, side }, index) => {
    const figure = withFigures ? ` ${pick(side, "of", "to")} ${signedPoints(at.net)}` : "";
    return `a ${pick(side, "peak", "dip")}${figure}${index === 0 ? " is likely" : ""} ${during(at.date, forecast.period)}`;
  });
  return turns.join(", then ");
}

function heading(forecast: Forecast): string {
  const { periods, period, outlook } = forecast;
  const last = periods[periods.length - 1];
  const date = periodName(last.date, period);
  // The first release's forecasts have no net.
  if (last.net === undefined) return `The forecast runs to ${date}${reliance(forecast)}.`;
  const within = last.intervals["80"].net;
  // Where samples are small, the range of one wave is all noise, and says nothing of the level.
  const spread =
    outlook && widthOf(within) > Math.max(0.5, 2 * widthOf(outlook.intervals["80"]))
      ? `with an 80% chance of a change between ${range(outlook.intervals["80"])} points`
      : `with an 80% chance of a result between ${range(within)}`;
  const figure = `forecast for ${date} is ${signedPoints(last.net)}, ${spread}${reliance(forecast)}.`;
  if (!outlook) return `The ${figure}`;
  const turns = turnsText(forecast, true);
  return turns
    ? `${capitalised(turns)}; after that, the ${figure}`
    : `${capitalised(prospect(outlook))}: the ${figure}`;
}

function firstChance({ chances, periods, period }: Forecast): string | undefined {
  if (!chances?.length) return undefined;
  const [{ question, ever }] = chances;
  const { date } = periods[periods.length - 1];
  const when = periods.length > 1 ? `at least once by ${periodName(date, period)}` : during(date, period);
  return `The chance of ${question} ${when} is ${chanceText(ever)}.`;
}

function subjectOf(result: Forecast | GroupForecast): string {
  const { axes } = result;
  const net = axes.length > 1 ? `net ${asWords(axes[0].name)}` : "net sentiment";
  const figure = leadsWithNps(result) ? "the Net Promoter Score" : net;
  return "groups" in result ? `${figure} over ${counted(result.groups.length, "group")}` : figure;
}

/** The forecast that the summary speaks of. A total is only as sound as the least sound of its groups. */
function wholeIn(result: Forecast | GroupForecast): Forecast | undefined {
  if (!("groups" in result)) return result;
  const { total, groups } = result;
  if (!total) return undefined;
  const { status } = groups.find((group) => group.status !== "converged") ?? total;
  return { ...total, status, trustedPeriods: Math.min(...[total, ...groups].map((each) => each.trustedPeriods)) };
}

/** Two to six sentences. A backtest of the same data adds a verdict, and the settings of their reading a caveat. */
export function summaryOf(
  given: Forecast | GroupForecast,
  backtest?: Backtest | GroupBacktest,
  { text }: ReadOptions = {},
): string[] {
  const result = byLeadingFigure(given);
  const whole = wholeIn(result);
  const sentences = whole
    ? [
        standing(whole, subjectOf(result), text !== undefined),
        latestWave(whole),
        "groups" in result ? movers(result) : undefined,
        heading(whole),
        firstChance(whole),
      ]
    : ["Each group has a forecast of its own, but there is no total."];
  return [...sentences.filter((sentence) => sentence !== undefined), trackRecordSentence(backtest)];
}

/** The result with its summary, and each of its groups with its own. */
export function withSummary<Result extends Forecast | GroupForecast>(result: Result): Result {
  const parts = "groups" in result && {
    groups: result.groups.map(withSummary),
    ...(result.total && { total: withSummary(result.total) }),
  };
  return { ...result, ...parts, summary: summaryOf(result) };
}

/** The finding in one line. */
export function headlineOf(given: Forecast | GroupForecast): string | undefined {
  const result = byLeadingFigure(given);
  const whole = wholeIn(result);
  const trend = whole && trendOf(whole);
  if (!trend || !whole.latest || !whole.outlook) return undefined;
  const { latest, outlook, period, status, trustedPeriods, periods } = whole;
  const move = moveOf(latest);
  const level = signedPoints(trend.now.net);
  const since = `since ${periodName(trend.then.date, period)}`;
  const past =
    move === 0
      ? pick(trend.direction, `is up ${since}, at ${level}`, `is down ${since}, at ${level}`, `stands at ${level}`)
      : `${pick(move, "rose", "fell")} ${pointSize(latest.change.net)} points ${during(latest.date, period)}`;
  const next =
    turnsText(whole, false) ||
    pick(headingOf(outlook), "a rise is likely next", "a fall is likely next", "no clear change is ahead");
  const doubt = move !== 0 && isOneOff(whole) ? ", perhaps a one-off" : "";
  const isSound = status === "converged" && trustedPeriods >= periods.length;
  return `${capitalised(subjectOf(whole))} ${past}${doubt}${isSound ? `; ${next}` : ""}`;
}
