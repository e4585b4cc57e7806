import type { Reading } from "../../data/read-series.js";
import { toSvgFiles } from "../svg.js";
import { label } from "./chart-parts.js";
import { pastForecastsCsv, scoresCsv } from "./csv/backtest.js";
import { csvFilesOf } from "./csv/files.js";
import { withReading } from "./document.js";
import type { AnyBacktest, AnyForecast } from "./groups.js";
import { forecastReport, type ReportOptions } from "./report.js";
import { sectionsOf } from "./sections.js";
import { SKILL_TITLE, skillChart } from "./skill-chart.js";

const LONGEST_TITLE = 80;

/** Results with groups, pollsters or paths can be huge, and indentation would treble them. */
function toJson(value: object, { settings }: Reading): string {
  return `${JSON.stringify(value, null, settings.by || settings.pollster || "paths" in value ? 0 : 2)}\n`;
}

/** The content of each file that is written for a forecast, by name. */
export async function forecastFiles(
  reading: Reading,
  forecast: AnyForecast,
  backtest?: AnyBacktest,
  options?: ReportOptions,
): Promise<Record<string, string>> {
  const charts = sectionsOf(reading, forecast)
    .flatMap(({ figures }) => figures({}))
    .map(({ name, title, spec }) => [name, { ...spec, title: label(title, LONGEST_TITLE) }]);
  const tables = csvFilesOf(reading, forecast, backtest).map(({ name, write }) => [`${name}.csv`, write()]);
  return {
    "report.html": await forecastReport(reading, forecast, backtest, options),
    ...Object.fromEntries(tables),
    "forecast.json": toJson(withReading(forecast, reading), reading),
    ...("problem" in forecast && { "problem.json": toJson(forecast.problem, reading) }),
    ...(await toSvgFiles(Object.fromEntries(charts))),
  };
}

export async function backtestFiles(reading: Reading, backtest: AnyBacktest): Promise<Record<string, string>> {
  return {
    "scores.csv": scoresCsv(backtest),
    "past-forecasts.csv": pastForecastsCsv(reading, backtest),
    "backtest.json": toJson(withReading(backtest, reading), reading),
    ...(await toSvgFiles({ skill: { ...skillChart(backtest), title: SKILL_TITLE } })),
  };
}
