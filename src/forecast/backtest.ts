import { InputError } from "../common/errors.js";
import type { Group, Series } from "../data/series.js";
import { counted } from "../data/wording.js";
import { createCalibrator } from "./calibration/calibration.js";
import type { Panel } from "./calibration/panel.js";
import { checkGroups, checkLength, checkSeries, checkSize, numbersIn } from "./check-series.js";
import { Baselines } from "./evaluation/baselines.js";
import { createRuler } from "./evaluation/distances.js";
import { poolScores, scoreTrials, type Trial } from "./evaluation/scores.js";
import { verdictOn } from "./evaluation/verdict.js";
import { type Executor, eachGroup, inTurn } from "./groups.js";
import { levelsOf } from "./levels.js";
import { DEFAULT_HORIZON, MAX_NUMBERS, MIN_BACKTEST_HISTORY } from "./limits.js";
import { type BacktestOptions, backtestSettings, type Control, type Settings } from "./options.js";
import { createPause } from "./pause.js";
import { predict } from "./predict.js";
import type { Backtest, Forecast, ForecastPeriod, GroupBacktest, PastForecast } from "./types.js";

const SMALLER_BACKTEST = "Score fewer --origins, or choose a longer --period or a shorter --horizon.";

/** With fewer origins than this, a few per cent between two forecasters is mostly luck. */
const ORIGINS_TO_TRUST = 30;

function cautions(forecasts: Backtest["forecasts"], failure: Forecast | undefined): string[] {
  const warnings: string[] = [];
  if (failure) {
    const failed = forecasts.filter(({ status }) => status !== "converged").length;
    warnings.push(
      `The solver did not converge at ${failed} of ${counted(forecasts.length, "origin")}; those forecasts are scored ` +
        `as they stood. At ${failure.origin}: ${failure.message}`,
    );
  }
  if (forecasts.length < ORIGINS_TO_TRUST) {
    warnings.push(
      `With only ${counted(forecasts.length, "origin")}, small differences between forecasters may be luck.`,
    );
  }
  const unexplained = forecasts.filter(({ fit }) => fit?.explained === false).length;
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

function backtestSize(series: Series, { horizon, origins }: Settings): number {
  return originCount(series, origins) * numbersIn(series, horizon);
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

function cutAt(series: Series, count: number): Series {
  const observations = series.observations.slice(0, count);
  const polls = series.polls?.filter(({ step }) => step <= observations[count - 1].step);
  return { ...series, observations, polls };
}

function recordOf({ origin, status, periods, pollsters, estimates, fit }: Forecast): PastForecast {
  return {
    origin,
    status,
    periods,
    ...(estimates && { estimates }),
    ...(fit && { fit }),
    ...(pollsters && { pollsters: pollsters.map(({ name, periods }) => ({ name, periods })) }),
  };
}

/** The backtest of a series that has been checked. */
export async function backtestSeries(
  series: Series,
  settings: Settings,
  { signal, onProgress }: Control,
  panel?: Panel,
): Promise<Backtest> {
  checkLength(series, MIN_BACKTEST_HISTORY, "backtest");
  const { horizon } = settings;
  const { observations } = series;
  const last = observations.length - 1;
  const first = last - originCount(series, settings.origins);
  if (!observations.slice(first, last).some(({ step }, i) => observations[first + i + 1].step - step <= horizon)) {
    throw new InputError(
      `No forecast can be scored: no origin has data within ${counted(horizon, series.period)} after it. ` +
        "Choose a longer period or horizon.",
    );
  }

  const levels = levelsOf(series.axes);
  const outcomes = outcomesOf(series);
  const calibrate = createCalibrator(series, settings.terms, panel);
  const baselines = new Baselines(createRuler(levels), horizon);
  const pause = createPause(signal);
  const forecasts: PastForecast[] = [];
  const trials: Trial[] = [];
  let failure: Forecast | undefined;
  for (const [index, observation] of observations.slice(0, last).entries()) {
    baselines.observe(observation);
    await pause();
    if (index < first) continue;
    const [known, calibration] = [cutAt(series, index + 1), await calibrate(index + 1, pause)];
    const forecast = await predict(known, calibration, settings, signal);
    const usual = settings.game && (await predict(known, calibration, { ...settings, game: undefined }, signal));
    if (forecast.status !== "converged") failure ??= forecast;
    forecasts.push(recordOf(forecast));
    for (let ahead = 1; ahead <= horizon; ahead++) {
      for (const { shares, pollster } of outcomes.get(observation.step + ahead) ?? []) {
        const periodIn = (each: Forecast): ForecastPeriod =>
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
  const results = await eachGroup(checked, settings, control, execute);
  const scores = poolScores(results.groups.map((group) => group.scores));
  return { format: "mfgcast-group-backtest", version: 1, scores, verdict: verdictOn(scores), ...results };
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
  if (series.polls) checkSize(backtestSize(series, settings), SMALLER_BACKTEST);
  return backtestSeries(series, settings, control);
}
