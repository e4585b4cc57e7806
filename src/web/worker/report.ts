import type { Reading } from "../../data/read-series.js";
import type { Backtest, Forecast } from "../../forecast/types.js";
import { forecastReport } from "../../report/forecast/report.js";

export function writeReport(content: { reading: Reading; forecast: Forecast; backtest?: Backtest }): Promise<string> {
  return forecastReport(content.reading, content.forecast, content.backtest);
}
