import { counted } from "../../data/wording.js";
import { type Contender, errorsIn, overall } from "../evaluation/scores.js";
import type { Backtest, GroupBacktest } from "../types.js";
import { wholePercent } from "./words.js";

/** With fewer dates to forecast from, there is no verdict; and with fewer than the second, it may be luck. */
const ORIGINS_TO_JUDGE = 10;
const ORIGINS_TO_TRUST = 30;
/** Errors within this fraction of each other are alike. */
const ALIKE = 0.02;
const ROUNDING = 1e-12;

const RULES = {
  persistence: "repeating the last figures",
  smoothing: "a moving average",
  historicalMean: "the long-run average",
} as const;

function originsOf(backtest: Backtest | GroupBacktest): number {
  const forecasts = "groups" in backtest ? backtest.groups.flatMap((group) => group.forecasts) : backtest.forecasts;
  return new Set(forecasts.map(({ origin }) => origin)).size;
}

/** The backtest's verdict on each baseline, or why it can give none. */
export function verdictLines(backtest: Backtest | GroupBacktest): string[] {
  const origins = originsOf(backtest);
  if (origins >= ORIGINS_TO_JUDGE) return backtest.verdict;
  return [`A verdict needs ${ORIGINS_TO_JUDGE} origins, and this backtest has ${origins}. Its figures may be luck.`];
}

/** Whether such forecasts have beaten simple rules, in one sentence that holds its own caveat. */
export function trackRecordSentence(given?: Backtest | GroupBacktest): string {
  if (!given) return "This forecast has not been checked against simple rules on past data.";
  const backtest = "groups" in given ? (given.total ?? given) : given;
  const origins = originsOf(backtest);
  const tried = `Tried from ${counted(origins, "past date")}`;
  if (origins < ORIGINS_TO_JUDGE) return `${tried} only, it cannot yet be judged against simple rules.`;

  const errorOf = (name: Contender): number =>
    overall(backtest.scores, (each) => errorsIn(each, name).rankedProbability);
  const [rule] = (Object.keys(RULES) as (keyof typeof RULES)[]).sort((a, b) => errorOf(a) - errorOf(b));
  const [own, other] = [errorOf("model"), errorOf(rule)];
  const rival = `the best simple rule, ${RULES[rule]}`;
  const subject = `${tried}, such forecasts${"groups" in backtest ? " of the groups" : backtest === given ? "" : " of the total"}`;
  if (Math.abs(own - other) <= ALIKE * other + ROUNDING) return `${subject} were about as accurate as ${rival}.`;
  const luck = origins < ORIGINS_TO_TRUST ? "; on so few dates, that may be luck" : "";
  return own < other
    ? `${subject} beat ${rival}, with ${wholePercent(1 - own / other)} less error${luck}.`
    : `${subject} lost to ${rival}, which had ${wholePercent(1 - other / own)} less error${luck}.`;
}
