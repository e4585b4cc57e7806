import { InputError } from "../common/errors.js";
import type { Group, Observation, Series } from "../data/series.js";
import { counted } from "../data/wording.js";
import { datesAhead, pollsterForecasts } from "./answers.js";
import { checkGroups, checkLength, checkSeries, checkSize, numbersIn } from "./check-series.js";
import { Baselines } from "./evaluation/baselines.js";
import { createRuler } from "./evaluation/distances.js";
import { poolScores, scoreTrials, type Trial } from "./evaluation/scores.js";
import { verdictOn } from "./evaluation/verdict.js";
import { createDraws } from "./futures/draws.js";
import { periodsOf } from "./futures/intervals.js";
import { simulate } from "./futures/simulate.js";
import { type Executor, eachGroup, inTurn } from "./groups.js";
import { levelsOf } from "./levels.js";
import { DEFAULT_HORIZON, MAX_NUMBERS, MIN_BACKTEST_HISTORY } from "./limits.js";
import { createFitter, type Fit } from "./model/fit.js";
import { calendarOf, type Panel } from "./model/panel.js";
import { type BacktestOptions, backtestSettings, type Control, type Settings } from "./options.js";
import { createPause } from "./pause.js";
import { checkEvents } from "./periods.js";
import { predict } from "./predict.js";
import type { Prediction } from "./prediction.js";
import { totalOf, weightedSum, weightsOf } from "./total.js";
import type { Backtest, ForecastPeriod, GroupBacktest, PastForecast } from "./types.js";

const SMALLER_BACKTEST =
  "Score fewer origins (--origins), or choose a longer period (--period) or a shorter horizon (--horizon).";

/** With fewer origins than this, a few per cent between two forecasters is mostly luck. */
const ORIGINS_TO_TRUST = 30;

function cautions(forecasts: Backtest["forecasts"], failure: string | undefined): string[] {
  const warnings: string[] = [];
  if (failure) {
    const failed = forecasts.filter(({ status }) => status !== "converged").length;
    warnings.push(
      `The solver did not converge at ${failed} of ${counted(forecasts.length, "origin")}; those forecasts are scored ` +
        `as they stood. ${failure}`,
    );
  }
  if (forecasts.length < ORIGINS_TO_TRUST) {
    warnings.push(
      `With only ${counted(forecasts.length, "origin")}, small differences between forecasters may be luck.`,
    );
  }
  const unexplained = forecasts.filter(
    ({ fit, gameWeight }) => fit?.explained === false && gameWeight === undefined,
  ).length;
  if (unexplained > 0) {
    warnings.push(
      `The game does not explain the surveys to within their sampling noise at ${unexplained} of ${counted(forecasts.length, "origin")}.`,
    );
  }
  return warnings;
}

/** Each period in the second half of the series is an origin, but for the last. */
function originCount({ observations: { length } }: Series, most = Infinity): number {
  return Math.max(0, Math.min(most, length - 1 - Math.floor(length / 2)));
}

function backtestSize(series: Series, { horizon, origins, paths }: Settings): number {
  return originCount(series, origins) * numbersIn(series, horizon, 0, paths);
}

const MOST_UNASKED_FORECASTS = 2000;
/** Each takes seconds. */
const MOST_UNASKED_GAMES = 10;

/** How many origins to score where nobody asked for a backtest, as in a report: all, unless that would be too much. */
export function affordableOrigins(
  data: Series | Group[],
  { horizon = DEFAULT_HORIZON, game }: BacktestOptions,
): number | undefined {
  if (!Array.isArray(data) && !data.polls && !game) return undefined;
  const all = Array.isArray(data) ? data.map(({ series }) => series) : [data];
  const numbers = all.reduce((sum, series) => sum + numbersIn(series, horizon), 0);
  return Math.max(
    1,
    Math.floor(Math.min((game ? MOST_UNASKED_GAMES : MOST_UNASKED_FORECASTS) / all.length, MAX_NUMBERS / numbers)),
  );
}

/** What came about at each step: its polls, or else the period as a whole. */
function outcomesOf({ observations, polls }: Series): Map<number, { shares: number[]; pollster?: string }[]> {
  if (!polls) return new Map(observations.map((observation) => [observation.step, [observation]]));
  const outcomes = new Map(observations.map(({ step }): [number, typeof polls] => [step, []]));
  for (const poll of polls) outcomes.get(poll.step)?.push(poll);
  return outcomes;
}

function recordOf(fit: Fit, { status, future, futureOf, ...prediction }: Prediction): PastForecast {
  const dates = datesAhead(fit, future.shares.length);
  const pollsters = pollsterForecasts(fit, dates, futureOf).map(({ name, periods }) => ({ name, periods }));
  return {
    origin: fit.calendar[fit.calendar.length - 1].date,
    status,
    periods: periodsOf(fit.levels, dates, future),
    ...(prediction.estimates && { estimates: prediction.estimates }),
    ...(prediction.gameWeight !== undefined && { gameWeight: prediction.gameWeight }),
    ...(prediction.fit && { fit: prediction.fit }),
    ...(pollsters.length > 0 && { pollsters }),
  };
}

/** The backtest of a series that has been checked. With `given` shares by origin, it scores those, and no other origins. */
export async function backtestSeries(
  series: Series,
  settings: Settings,
  { signal, onProgress }: Control,
  panel?: Panel,
  given?: Map<string, Float64Array[]>,
): Promise<Backtest> {
  checkLength(series, MIN_BACKTEST_HISTORY, "backtest");
  const { horizon } = settings;
  const { observations } = series;
  const last = observations.length - 1;
  const first = given
    ? observations.findIndex(({ date }) => given.has(date))
    : last - originCount(series, settings.origins);
  if (!observations.slice(first, last).some(({ step }, i) => observations[first + i + 1].step - step <= horizon)) {
    throw new InputError(
      `No forecast can be scored: no origin has data within ${counted(horizon, series.period)} after it. ` +
        "Choose a longer period or horizon.",
    );
  }

  const levels = levelsOf(series.axes);
  const outcomes = outcomesOf(series);
  const fitTo = createFitter(series, settings, panel);
  const baselines = new Baselines(createRuler(levels), horizon);
  const pause = createPause(signal);
  const forecasts: PastForecast[] = [];
  const trials: Trial[] = [];
  let failure: string | undefined;
  for (const [index, observation] of observations.slice(0, last).entries()) {
    baselines.observe(observation);
    await pause();
    if (index < first || given?.has(observation.date) === false) continue;
    const fit = await fitTo(index + 1, pause);
    const occasion = { signal, isOneOfMany: true, given: given?.get(observation.date) };
    const prediction = await predict(fit, settings, occasion);
    const forecast = recordOf(fit, prediction);
    const usual = settings.game && recordOf(fit, await predict(fit, { ...settings, game: undefined }, occasion));
    if (forecast.status !== "converged") failure ??= `At ${forecast.origin}: ${prediction.message}`;
    const drawn =
      settings.paths === undefined
        ? {}
        : await simulate(createDraws(prediction.future, settings.seed), series.axes, settings, pause);
    forecasts.push({ ...forecast, ...drawn });
    for (let ahead = 1; ahead <= horizon; ahead++) {
      for (const { shares, pollster } of outcomes.get(observation.step + ahead) ?? []) {
        const periodIn = (each: PastForecast): ForecastPeriod =>
          (each.pollsters?.find(({ name }) => name === pollster) ?? each).periods[ahead - 1];
        const rivals = {
          ...baselines.forecasts(),
          ...(usual && { defaultModel: Float64Array.from(periodIn(usual).shares) }),
        };
        trials.push({
          horizon: ahead,
          model: periodIn(forecast),
          baselines: rivals,
          outcome: Float64Array.from(shares),
        });
      }
    }
    onProgress?.({ done: forecasts.length, total: last - first });
  }

  const scores = scoreTrials(levels, trials);
  const warnings = cautions(forecasts, failure);
  return { format: "mfgcast-backtest", version: 1, scores, verdict: verdictOn(scores), warnings, forecasts };
}

/** From the origins that all the groups have, with the weights of the first of them. */
async function backtestTotal(
  members: Group[],
  backtests: Backtest[],
  settings: Settings,
  { signal }: Control,
): Promise<Backtest | undefined> {
  const byOrigin = backtests.map(({ forecasts }) => new Map(forecasts.map(({ origin, periods }) => [origin, periods])));
  const calendar = calendarOf(members);
  const isScorable = ({ date, step }: Observation, index: number): boolean =>
    byOrigin.every((own) => own.has(date)) && calendar[index + 1].step - step <= settings.horizon;
  const origins = calendar.filter(isScorable);
  if (origins.length === 0) return undefined;
  const weights = weightsOf(members, origins[0].step);
  const sumsAt = (date: string): Float64Array[] =>
    Array.from({ length: settings.horizon }, (_, index) =>
      weightedSum(
        weights,
        byOrigin.map((own) => own.get(date)?.[index].shares ?? []),
      ),
    );
  const given = new Map(origins.map(({ date }) => [date, sumsAt(date)]));
  return backtestSeries(
    totalOf(members, weights, calendar),
    { ...settings, game: undefined },
    { signal },
    undefined,
    given,
  );
}

export async function backtestGroups(
  groups: Group[],
  options: BacktestOptions,
  execute: Executor<Backtest> = inTurn(backtestSeries),
): Promise<GroupBacktest> {
  const [settings, control] = backtestSettings(options);
  const checked = checkGroups(groups);
  checkSize(
    checked.reduce((sum, { series }) => sum + backtestSize(series, settings), 0),
    SMALLER_BACKTEST,
  );
  checkEvents(settings.events, { ...checked[0].series, observations: calendarOf(checked) }, settings.horizon);
  const results = await eachGroup(checked, settings, control, execute);
  const scores = poolScores(results.groups.map((group) => group.scores));
  const names = new Set(results.groups.map(({ name }) => name));
  const total = await backtestTotal(
    checked.filter(({ name }) => names.has(name)),
    results.groups,
    settings,
    control,
  );
  return {
    format: "mfgcast-group-backtest",
    version: 1,
    scores,
    verdict: verdictOn(scores),
    ...(total && { total }),
    ...results,
  };
}

/**
 * Forecasts from each period in the second half of a series, or of each group, as `forecast` would have on the data cut
 * there, and scores the results against three baselines. Bad input throws an InputError, and cancelling the signal's reason.
 */
export function backtest(groups: Group[], options?: BacktestOptions): Promise<GroupBacktest>;
export function backtest(series: Series, options?: BacktestOptions): Promise<Backtest>;
export async function backtest(
  data: Series | Group[],
  options: BacktestOptions = {},
): Promise<Backtest | GroupBacktest> {
  if (Array.isArray(data)) return backtestGroups(data, options);
  const [settings, control] = backtestSettings(options);
  const series = checkSeries(data);
  if (series.polls || settings.paths) checkSize(backtestSize(series, settings), SMALLER_BACKTEST);
  checkLength(series, MIN_BACKTEST_HISTORY, "backtest");
  checkEvents(settings.events, series, settings.horizon);
  return backtestSeries(series, settings, control);
}
