import type { Reading } from "../../data/read-series.js";
import { affordableOrigins, backtest } from "../../forecast/backtest.js";
import { forecast } from "../../forecast/forecast.js";
import type { ForecastProgress, Terms } from "../../forecast/options.js";
import type { Scenario } from "../../forecast/scenarios/schema.js";
import type { GameSpec } from "../../forecast/stated/schema.js";
import type { AnyBacktest, AnyForecast } from "../../report/forecast/groups.js";
import { type BrowserBackend, onBackend } from "./backends.js";
import type { TaskContext } from "./context.js";

export interface ForecastRequest {
  reading: Reading;
  options: Terms & { horizon: number; backend: BrowserBackend; game?: GameSpec; window?: number };
  scenarios?: Scenario[];
}

export function runForecast(
  { reading: { series, groups }, options, scenarios }: ForecastRequest,
  { signal, report }: TaskContext<ForecastProgress>,
): Promise<{ forecast: AnyForecast; ranOn: string }> {
  const all = { ...options, scenarios, signal, onProgress: report };
  return onBackend(options.backend, async (ranOn) => ({
    forecast: await (groups ? forecast(groups, all) : forecast(series, all)),
    ranOn,
  }));
}

export function runBacktest(
  { reading: { series, groups }, options }: ForecastRequest,
  { signal, report }: TaskContext<ForecastProgress>,
): Promise<AnyBacktest> {
  const all = { ...options, origins: affordableOrigins(groups ?? series, options), signal, onProgress: report };
  return onBackend<AnyBacktest>(options.backend, () => (groups ? backtest(groups, all) : backtest(series, all)));
}
