import type { Series } from "../data/series.js";
import { createCalibrator } from "./calibration/calibration.js";
import { checkSeries } from "./check-series.js";
import { MIN_HISTORY } from "./limits.js";
import { type ForecastOptions, forecastSettings } from "./options.js";
import { createPause } from "./pause.js";
import { predict } from "./predict.js";
import type { Forecast } from "./types.js";

/**
 * Calibrates a mean field game on a series, and forecasts the next periods by minimising J.
 * Bad input throws an InputError, and cancelling throws the signal's reason; `status` tells how the solve ended.
 */
export async function forecast(series: Series, options: ForecastOptions = {}): Promise<Forecast> {
  const settings = forecastSettings(options);
  const checked = checkSeries(series, MIN_HISTORY, "forecast");
  const pause = createPause(settings.signal);
  // The solve counts as one more unit of work after the observations.
  const calibration = await createCalibrator(checked, settings.terms)(checked.observations.length, (done, count) => {
    settings.onProgress?.({ done, total: count + 1 });
    return pause();
  });
  const result = await predict(checked, calibration, settings);
  const total = calibration.observations.length + 1;
  settings.onProgress?.({ done: total, total });
  return result;
}
