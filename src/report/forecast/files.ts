import type { Reading } from "../../data/read-series.js";
import { toSvgFiles } from "../svg.js";
import { label } from "./chart-parts.js";
import { csvFilesOf, scoresCsv } from "./csv.js";
import { withReading } from "./document.js";
import { forecastFigures } from "./figures.js";
import type { AnyBacktest, AnyForecast } from "./groups.js";
import { forecastReport } from "./report.js";
import { skillChart } from "./skill-chart.js";

const LONGEST_TITLE = 80;

/** Results with groups or pollsters can be huge, and indentation would treble them. */
function toJson(value: unknown, { settings }: Reading): string {
  return `${JSON.stringify(value, null, settings.by || settings.pollster ? 0 : 2)}\n`;
}

/** The content of each file that is written for a forecast, by name. */
export async function forecastFiles(
  reading: Reading,
  forecast: AnyForecast,
  backtest?: AnyBacktest,
): Promise<Record<string, string>> {
  const charts = forecastFigures(reading, forecast).map(({ name, title, spec }) => [
    name,
    { ...spec, title: label(title, LONGEST_TITLE) },
  ]);
  return {
    "report.html": await forecastReport(reading, forecast, backtest),
    ...Object.fromEntries(csvFilesOf(forecast).map(({ name, write }) => [`${name}.csv`, write(forecast)])),
    "forecast.json": toJson(withReading(forecast, reading), reading),
    ...("problem" in forecast && { "problem.json": toJson(forecast.problem, reading) }),
    ...(await toSvgFiles(Object.fromEntries(charts))),
  };
}

export async function backtestFiles(reading: Reading, backtest: AnyBacktest): Promise<Record<string, string>> {
  return {
    "scores.csv": scoresCsv(backtest),
    "backtest.json": toJson(withReading(backtest, reading), reading),
    ...(await toSvgFiles({ skill: { ...skillChart(backtest), title: "Skill against the baselines" } })),
  };
}
