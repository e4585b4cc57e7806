import { InputError } from "../common/errors.js";
import type { Series } from "../data/series.js";
import { counted } from "../data/wording.js";
import { createCalibrator } from "./calibration/calibration.js";
import { checkSeries } from "./check-series.js";
import { Baselines } from "./evaluation/baselines.js";
import { createRuler } from "./evaluation/distances.js";
import { scoreTrials, type Trial } from "./evaluation/scores.js";
import { verdictOn } from "./evaluation/verdict.js";
import { levelsOf } from "./levels.js";
import { MIN_BACKTEST_HISTORY } from "./limits.js";
import { type BacktestOptions, backtestSettings } from "./options.js";
import { createPause } from "./pause.js";
import { predict } from "./predict.js";
import type { Backtest, Forecast } from "./types.js";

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
  return warnings;
}

/**
 * Forecasts from each period in the second half of a series, as `forecast` would have on the series cut there, and
 * scores the results against three baselines. Bad input throws an InputError, and cancelling the signal's reason.
 */
export async function backtest(series: Series, options: BacktestOptions = {}): Promise<Backtest> {
  const settings = backtestSettings(options);
  const { horizon, origins = Infinity } = settings;
  const checked = checkSeries(series, MIN_BACKTEST_HISTORY, "backtest");
  const { observations } = checked;
  const last = observations.length - 1;
  const first = Math.max(Math.floor(observations.length / 2), last - origins);
  if (!observations.slice(first, last).some(({ step }, i) => observations[first + i + 1].step - step <= horizon)) {
    throw new InputError(
      `No forecast can be scored: no origin has data within ${counted(horizon, checked.period)} after it. ` +
        "Choose a longer period or horizon.",
    );
  }

  const levels = levelsOf(checked.axes);
  const outcomes = new Map(observations.map(({ step, shares }) => [step, shares]));
  const calibrate = createCalibrator(checked, settings.terms);
  const baselines = new Baselines(createRuler(levels), horizon);
  const pause = createPause(settings.signal);
  const forecasts: Backtest["forecasts"] = [];
  const trials: Trial[] = [];
  let failure: Forecast | undefined;
  for (const [index, observation] of observations.slice(0, last).entries()) {
    baselines.observe(observation);
    await pause();
    if (index < first) continue;
    const cut = { ...checked, observations: observations.slice(0, index + 1) };
    const forecast = await predict(cut, await calibrate(index + 1, pause), settings);
    const { origin, status, periods } = forecast;
    if (status !== "converged") failure ??= forecast;
    forecasts.push({ origin, status, periods });
    for (const [lag, model] of periods.entries()) {
      const outcome = outcomes.get(observation.step + lag + 1);
      if (!outcome) continue;
      trials.push({ horizon: lag + 1, model, baselines: baselines.forecasts(), outcome: Float64Array.from(outcome) });
    }
    settings.onProgress?.({ done: forecasts.length, total: last - first });
  }

  const scores = scoreTrials(levels, trials);
  const warnings = cautions(forecasts, failure);
  return { format: "mfgcast-backtest", version: 1, scores, verdict: verdictOn(scores), warnings, forecasts };
}
