import type { Reading } from "../../data/read-series.js";
import { backtest } from "../../forecast/backtest.js";
import { forecast } from "../../forecast/forecast.js";
import type { ForecastProgress, Terms } from "../../forecast/options.js";
import type { Backtest, Forecast } from "../../forecast/types.js";
import { type BrowserBackend, onBackend } from "./backends.js";
import type { TaskContext } from "./protocol.js";

export interface ForecastRequest {
  reading: Reading;
  options: Terms & { horizon: number; backend: BrowserBackend };
}

export function runForecast(
  { reading, options }: ForecastRequest,
  { signal, report }: TaskContext<ForecastProgress>,
): Promise<{ forecast: Forecast; ranOn: string }> {
  return onBackend(options.backend, async (ranOn) => ({
    forecast: await forecast(reading.series, { ...options, signal, onProgress: report }),
    ranOn,
  }));
}

export function runBacktest(
  { reading, options }: ForecastRequest,
  { signal, report }: TaskContext<ForecastProgress>,
): Promise<Backtest> {
  return onBackend(options.backend, () => backtest(reading.series, { ...options, signal, onProgress: report }));
}
