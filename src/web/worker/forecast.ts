import { InputError } from "../../common/errors.js";
import type { Reading } from "../../data/read-series.js";
import { affordableOrigins, backtest, backtestGroups } from "../../forecast/backtest.js";
import { forecast, forecastGroups } from "../../forecast/forecast.js";
import type { ForecastProgress } from "../../forecast/options.js";
import type { AnyBacktest, AnyForecast } from "../../report/forecast/groups.js";
import { blame, type Refusal } from "../analysis/items.js";
import type { ModelOptions } from "../analysis/request.js";
import { onBackend } from "./backends.js";
import type { TaskContext } from "./context.js";
import { onWorkers } from "./groups.js";

export interface ForecastRequest {
  reading: Reading;
  options: ModelOptions;
}

export interface ForecastOutput {
  forecast: AnyForecast;
  /** Those that it was made with: the request's, less what was refused. */
  options: ModelOptions;
  refusals: Refusal[];
  ranOn: string;
}

export async function runForecast(
  { reading, options }: ForecastRequest,
  context: TaskContext<ForecastProgress>,
): Promise<ForecastOutput> {
  const { series, groups } = reading;
  const all = { ...options, signal: context.signal, onProgress: context.report };
  try {
    return await onBackend(options.backend, async (ranOn) => ({
      forecast: await (groups
        ? forecastGroups(groups, all, onWorkers("forecast", options.backend))
        : forecast(series, all)),
      ...{ options, refusals: [], ranOn },
    }));
  } catch (error) {
    const blamed = error instanceof InputError && blame(error.message, options);
    if (!blamed) throw error;
    const output = await runForecast({ reading, options: blamed.rest }, context);
    return { ...output, refusals: [blamed.refusal, ...output.refusals] };
  }
}

export function runBacktest(
  { reading: { series, groups }, options }: ForecastRequest,
  { signal, report }: TaskContext<ForecastProgress>,
): Promise<AnyBacktest> {
  const all = { ...options, origins: affordableOrigins(groups ?? series, options), signal, onProgress: report };
  return onBackend<AnyBacktest>(options.backend, () =>
    groups ? backtestGroups(groups, all, onWorkers("backtest", options.backend)) : backtest(series, all),
  );
}
