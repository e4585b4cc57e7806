import type { Reading } from "../../data/read-series.js";
import type { AnyBacktest, AnyForecast } from "../../report/forecast/groups.js";
import { forecastReport } from "../../report/forecast/report.js";

export function writeReport(content: {
  reading: Reading;
  forecast: AnyForecast;
  backtest?: AnyBacktest;
}): Promise<string> {
  return forecastReport(content.reading, content.forecast, content.backtest);
}
