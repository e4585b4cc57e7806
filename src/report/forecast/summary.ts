import { counted } from "../../data/wording.js";
import type { Backtest, Forecast } from "../../forecast/types.js";
import { textTable } from "../text.js";
import { backtestTables, forecastTables } from "./all-tables.js";
import { type AnyBacktest, type AnyForecast, partsOf } from "./groups.js";
import type { DisplayTable } from "./tables.js";

function forGroups(result: AnyForecast | AnyBacktest): string {
  return "groups" in result ? ` for ${counted(result.groups.length, "group")}` : "";
}

export function forecastHeading(result: AnyForecast): string {
  const [{ periods, period, origin }] = partsOf<Forecast>(result);
  return `Forecast of the ${periods.length === 1 ? period : counted(periods.length, period)} after ${origin}${forGroups(result)}`;
}

/** With groups, it speaks of the least trusted. */
export function trustSentence(result: AnyForecast): string {
  const [{ periods, period, trustedPeriods, name }] = partsOf<Forecast>(result).toSorted(
    (a, b) => a.trustedPeriods - b.trustedPeriods,
  );
  if (trustedPeriods >= periods.length)
    return "The solver's trust horizon covers every period. How sure the forecast is shows in its intervals.";
  const subject = name === undefined ? "The trust horizon" : `The shortest trust horizon, that of ${name},`;
  if (trustedPeriods === 0) return `${subject} is less than one ${period}: do not rely on this forecast.`;
  return `${subject} is ${counted(trustedPeriods, period)}: do not rely on the forecast after ${periods[trustedPeriods - 1].date}.`;
}

export function backtestHeading(result: AnyBacktest): string {
  const forecasts = partsOf<Backtest>(result).flatMap((part) => part.forecasts);
  const origins = forecasts.map(({ origin }) => origin).sort();
  const [first, last] = [origins[0], origins[origins.length - 1]];
  const dates = first === last ? `on ${last}` : `from ${first} to ${last}`;
  const scoring = forecasts[0].pollsters ? " and scored on each later poll" : "";
  return `Backtest of ${counted(origins.length, "forecast")}${forGroups(result)}, made ${dates}${scoring}`;
}

/** The fitted model in plain words. Each group has its own, in the JSON. */
export function modelLines(result: AnyForecast): string[] {
  if (!("groups" in result)) return result.description;
  const [{ inferred, pollsters }] = result.groups;
  if (inferred)
    return [`Your game is fitted to each group by itself${pollsters ? ", less each pollster's lean" : ""}.`];
  if (pollsters) return ["Each group has its own game, and its own lean for each pollster."];
  return [
    "Each group has its own game. Its estimate draws on the others' movement, as far as that has helped to forecast it.",
  ];
}

/** What each scenario changes, and how far to believe it. Empty without scenarios. */
export function scenarioLines(result: AnyForecast): string[] {
  const [{ scenarios }] = partsOf<Forecast>(result);
  if (!scenarios) return [];
  return [
    ...scenarios.map(({ name, description }) => `${name}: ${description.join(" ")}`),
    "A backtest cannot check a scenario: it is what the fitted game implies, if people answer rewards as the game assumes.",
  ];
}

/** A forecast for the terminal. `notes` say how the file was read. */
export function forecastSummary(result: AnyForecast, notes: string[]): string {
  const scenarios = scenarioLines(result);
  return paragraphs([
    section("Data", notes),
    section("Model", modelLines(result)),
    ...(scenarios.length > 0 ? [section("Scenarios", scenarios)] : []),
    forecastHeading(result),
    ...forecastTables(result).map(tableText),
    trustSentence(result),
  ]);
}

export function backtestSummary(result: AnyBacktest, notes: string[]): string {
  return paragraphs([
    section("Data", notes),
    backtestHeading(result),
    ...backtestTables(result).map(tableText),
    result.verdict.join("\n"),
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
