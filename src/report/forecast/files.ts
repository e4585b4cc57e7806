import type { Reading } from "../../data/read-series.js";
import type { Backtest, Forecast } from "../../forecast/types.js";
import { toSvgFiles } from "../svg.js";
import { label } from "./chart-parts.js";
import { forecastCsv, meanCsv, scoresCsv } from "./csv.js";
import { withReading } from "./document.js";
import { forecastFigures } from "./figures.js";
import { forecastReport } from "./report.js";
import { skillChart } from "./skill-chart.js";

const LONGEST_TITLE = 80;

function toJson(value: unknown): string {
  return `${JSON.stringify(value, null, 2)}\n`;
}

/** The content of each file that is written for a forecast, by name. */
export async function forecastFiles(
  reading: Reading,
  forecast: Forecast,
  backtest?: Backtest,
): Promise<Record<string, string>> {
  const charts = forecastFigures(reading.series, forecast).map(({ name, title, spec }) => [
    name,
    { ...spec, title: label(title, LONGEST_TITLE) },
  ]);
  return {
    "report.html": await forecastReport(reading, forecast, backtest),
    "forecast.csv": forecastCsv(forecast),
    "mean.csv": meanCsv(forecast),
    "forecast.json": toJson(withReading(forecast, reading)),
    "problem.json": toJson(forecast.problem),
    ...(await toSvgFiles(Object.fromEntries(charts))),
  };
}

export async function backtestFiles(reading: Reading, backtest: Backtest): Promise<Record<string, string>> {
  return {
    "scores.csv": scoresCsv(backtest),
    "backtest.json": toJson(withReading(backtest, reading)),
    ...(await toSvgFiles({ skill: { ...skillChart(backtest), title: "Skill against the baselines" } })),
  };
}
