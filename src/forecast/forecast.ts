import { InputError } from "../common/errors.js";
import type { Group, Series } from "../data/series.js";
import { counted } from "../data/wording.js";
import { createCalibrator } from "./calibration/calibration.js";
import { leanFreeHistory } from "./calibration/leans.js";
import type { Panel } from "./calibration/panel.js";
import { checkGroups, checkLength, checkSeries, checkSize, numbersIn } from "./check-series.js";
import { type Executor, eachGroup, inTurn } from "./groups.js";
import { createIntervals } from "./intervals/intervals.js";
import { MIN_HISTORY } from "./limits.js";
import { withSummary } from "./narrative/summary.js";
import { type Control, type ForecastOptions, forecastSettings, type Settings } from "./options.js";
import { createPause } from "./pause.js";
import { predict } from "./predict.js";
import { summarise } from "./summary.js";
import type { Forecast, GroupForecast } from "./types.js";

const SMALLER_FORECAST = "Choose a shorter --horizon, or keep fewer rows with --where.";

/** What a stated game infers of a period takes about as many numbers as a forecast of it. */
function forecastSize(series: Series, { horizon, scenarios, game }: Settings): number {
  const inferred = game ? horizon + Math.min(game.window, series.observations.length) : 0;
  return numbersIn(series, horizon, scenarios.length) + numbersIn({ ...series, polls: undefined }, inferred);
}

/** A group that has been silent for longer than it ever spoke has made no error at such a lead to judge by. */
function checkSilence({ observations, period }: Series, { calendar }: Panel): void {
  const last = observations[observations.length - 1];
  const silence = calendar[calendar.length - 1].step - last.step;
  if (silence <= last.step - observations[0].step) return;
  throw new InputError(
    `The data end on ${last.date}, ${counted(silence, period)} before the latest group's, which is longer than they span.`,
  );
}

/** The forecast of a series that has been checked. */
export async function forecastSeries(
  series: Series,
  settings: Settings,
  { signal, onProgress }: Control,
  panel?: Panel,
): Promise<Forecast> {
  checkLength(series, MIN_HISTORY, "forecast");
  if (panel) checkSilence(series, panel);
  const pause = createPause(signal);
  // The solve counts as one more unit of work after the observations.
  const calibration = await createCalibrator(
    series,
    settings.terms,
    panel,
  )(series.observations.length, (done, count) => {
    onProgress?.({ done, total: count + 1 });
    return pause();
  });
  const { levels, observations } = calibration;
  const result = await predict(series, calibration, settings, signal);
  if (series.polls) {
    const intervalsOf = createIntervals(calibration, 1);
    result.history = leanFreeHistory(calibration).map((shares, index) => ({
      date: observations[index].date,
      ...summarise(levels, shares),
      intervals: intervalsOf(shares, 1),
      observed: summarise(levels, Float64Array.from(observations[index].shares)),
    }));
  }
  onProgress?.({ done: observations.length + 1, total: observations.length + 1 });
  return result;
}

export async function forecastGroups(
  groups: Group[],
  options: ForecastOptions,
  execute: Executor<Forecast> = inTurn(forecastSeries),
): Promise<GroupForecast> {
  const [settings, control] = forecastSettings(options);
  const checked = checkGroups(groups);
  checkSize(
    checked.reduce((sum, { series }) => sum + forecastSize(series, settings), 0),
    SMALLER_FORECAST,
  );
  const results = await eachGroup(checked, settings, control, execute);
  const { origin, period, axes } = results.groups[0];
  return withSummary({ format: "mfgcast-group-forecast", version: 1, origin, period, axes, ...results });
}

/**
 * Calibrates a mean field game on a series, or on each of several groups, and forecasts the next periods by minimising J.
 * Bad input throws an InputError, and cancelling throws the signal's reason; `status` tells how a solve ended.
 */
export function forecast(groups: Group[], options?: ForecastOptions): Promise<GroupForecast>;
export function forecast(series: Series, options?: ForecastOptions): Promise<Forecast>;
export async function forecast(
  data: Series | Group[],
  options: ForecastOptions = {},
): Promise<Forecast | GroupForecast> {
  if (Array.isArray(data)) return forecastGroups(data, options);
  const [settings, control] = forecastSettings(options);
  const series = checkSeries(data);
  if (series.polls) checkSize(forecastSize(series, settings), SMALLER_FORECAST);
  return withSummary(await forecastSeries(series, settings, control));
}
