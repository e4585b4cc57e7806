// The lines that the report, the page and the terminal have in common.
import type { ReadOptions } from "../../data/options.js";
import { counted } from "../../data/wording.js";
import { EVENT_CAVEAT } from "../../forecast/narrative/words.js";
import type { Backtest, Forecast } from "../../forecast/types.js";
import { type AnyBacktest, type AnyForecast, partsOf, wholeOf } from "./groups.js";

function forGroups(result: AnyForecast | AnyBacktest): string {
  return "groups" in result ? ` for ${counted(result.groups.length, "group")}` : "";
}

export function forecastHeading(result: AnyForecast): string {
  const [{ periods, period, origin }] = partsOf<Forecast>(result);
  return `Forecast of the ${periods.length === 1 ? period : counted(periods.length, period)} after ${origin}${forGroups(result)}`;
}

export function backtestHeading(result: AnyBacktest): string {
  const forecasts = partsOf<Backtest>(result).flatMap((part) => part.forecasts);
  const origins = forecasts.map(({ origin }) => origin).sort();
  const [first, last] = [origins[0], origins[origins.length - 1]];
  const dates = first === last ? `on ${last}` : `from ${first} to ${last}`;
  const scoring = forecasts[0].pollsters ? " and scored on each later poll" : "";
  return `Backtest of ${counted(origins.length, "forecast")}${forGroups(result)}, made ${dates}${scoring}`;
}

/** Which data these are: the file, its sheet and the rows that were kept. */
export function sourceLine({ name, sheet, where = [], from, until, by }: ReadOptions): string {
  const conditions = where.map((condition) =>
    condition.replace(/\s*(!?)=\s*/, (_, not) => (not ? " is not " : " is ")),
  );
  const parts = [
    name,
    sheet && `sheet “${sheet}”`,
    where.length > 0 && `rows where ${conditions.join("; ")}`,
    from && `from ${from}`,
    until && `until ${until}`,
    by && `grouped by ${by}`,
  ].filter(Boolean);
  return parts.length > 0 ? `Data: ${parts.join(", ")}.` : "";
}

/** The fitted model in plain words. Each group has its own, in the JSON. */
export function modelLines(result: AnyForecast): string[] {
  // That caveat stands with the events.
  const lines = (wholeOf(result)?.description ?? []).filter((line) => line !== EVENT_CAVEAT);
  if (!("groups" in result)) return lines;
  const [{ inferred, pollsters }] = result.groups;
  const own = inferred
    ? `The game is fitted to each group by itself${pollsters ? ", less each pollster's lean" : ""}.`
    : pollsters
      ? "Each group has its own model, and its own lean for each pollster."
      : "Each group has its own model, which draws on the others' movement as far as that has helped to forecast it.";
  return [own, ...lines];
}

/** How far the solver can be believed. With groups, it speaks of the least trusted. */
export function trustSentence(result: AnyForecast): string {
  const [{ periods, period, trustedPeriods, name }] = partsOf<Forecast>(result).toSorted(
    (a, b) => a.trustedPeriods - b.trustedPeriods,
  );
  if (trustedPeriods >= periods.length) return "The solver's trust horizon covers every period.";
  const subject = name === undefined ? "The trust horizon" : `The shortest trust horizon, that of ${name},`;
  if (trustedPeriods === 0) return `${subject} is less than one ${period}: do not rely on this forecast.`;
  return `${subject} is ${counted(trustedPeriods, period)}: do not rely on the forecast after ${periods[trustedPeriods - 1].date}.`;
}
