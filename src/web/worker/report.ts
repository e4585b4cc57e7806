import { InputError } from "../../common/errors.js";
import type { Reading } from "../../data/read-series.js";
import type { AnyBacktest, AnyForecast } from "../../report/forecast/groups.js";
import { forecastReport } from "../../report/forecast/report.js";
import type { TaskContext } from "./context.js";
import type { ForecastRequest } from "./forecast.js";

export interface ReportRequest {
  reading: Reading;
  forecast: AnyForecast;
  title: string;
  backtest?: AnyBacktest;
  /** A backtest that is yet to be made. */
  untested?: ForecastRequest;
}

/** Data too short for a backtest still get their report, which says that it has none. */
async function test(request: ForecastRequest, { signal }: TaskContext): Promise<AnyBacktest | undefined> {
  const { runBacktest } = await import("./forecast.js");
  return runBacktest(request, { signal, report() {} }).catch((error) => {
    if (error instanceof InputError) return undefined;
    throw error;
  });
}

export async function writeReport(request: ReportRequest, context: TaskContext): Promise<string> {
  const { reading, forecast, title, backtest, untested } = request;
  return forecastReport(reading, forecast, untested ? await test(untested, context) : backtest, { title });
}
