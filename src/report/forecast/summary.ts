import { counted } from "../../data/wording.js";
import type { Backtest, Forecast } from "../../forecast/types.js";
import { textTable } from "../text.js";
import { type DisplayTable, meanTables, scoreTables, shareTables } from "./tables.js";

export function forecastHeading({ periods, period, origin }: Forecast): string {
  return `Forecast of the ${periods.length === 1 ? period : counted(periods.length, period)} after ${origin}`;
}

export function trustSentence({ periods, period, trustedPeriods }: Forecast): string {
  if (trustedPeriods >= periods.length)
    return "The solver's trust horizon covers every period. How sure the forecast is shows in its intervals.";
  if (trustedPeriods === 0) return `The trust horizon is less than one ${period}: do not rely on this forecast.`;
  return `The trust horizon is ${counted(trustedPeriods, period)}: do not rely on the forecast after ${periods[trustedPeriods - 1].date}.`;
}

export function backtestHeading({ forecasts }: Backtest): string {
  const [first, last] = [forecasts[0], forecasts[forecasts.length - 1]];
  const origins = first === last ? `on ${last.origin}` : `from ${first.origin} to ${last.origin}`;
  return `Backtest of ${counted(forecasts.length, "forecast")}, made ${origins}`;
}

/** A forecast for the terminal. `notes` say how the file was read. */
export function forecastSummary(forecast: Forecast, notes: string[]): string {
  return paragraphs([
    section("Data", notes),
    section("Model", forecast.description),
    forecastHeading(forecast),
    ...[...meanTables(forecast), ...shareTables(forecast)].map(tableText),
    trustSentence(forecast),
  ]);
}

export function backtestSummary(backtest: Backtest, notes: string[]): string {
  return paragraphs([
    section("Data", notes),
    backtestHeading(backtest),
    ...scoreTables(backtest).map(tableText),
    backtest.verdict.join("\n"),
  ]);
}

function section(heading: string, lines: string[]): string {
  return [heading, ...lines.map((line) => `  ${line}`)].join("\n");
}

function tableText({ caption, header, rows }: DisplayTable): string {
  return `${caption}\n${textTable(header, rows)}`;
}

function paragraphs(texts: string[]): string {
  return texts.join("\n\n");
}
