import { quote } from "../../common/errors.js";
import type { Reading } from "../../data/read-series.js";
import type { Series } from "../../data/series.js";
import type { Backtest, Forecast, GroupBacktest, GroupForecast, Named } from "../../forecast/types.js";

export type AnyForecast = Forecast | GroupForecast;
export type AnyBacktest = Backtest | GroupBacktest;

/** The result of each group, or the only one. */
export function partsOf<Part extends object>(result: Part | { groups: Named<Part>[] }): (Part & { name?: string })[] {
  return "groups" in result ? result.groups : [result];
}

/** The forecast itself, or the total of its groups. */
export function wholeOf(result: AnyForecast): Forecast | undefined {
  return "groups" in result ? result.total : result;
}

export function seriesOfGroup({ groups }: Reading, name: string): Series {
  const group = groups?.find((each) => each.name === name);
  if (!group) throw new Error(`The reading has no group named ${JSON.stringify(name)}.`);
  return group.series;
}

/** Why each solve that did not converge ended. */
export function failuresOf(result: AnyForecast): string[] {
  return partsOf<Forecast>(result)
    .flatMap((part) => [
      part,
      ...(part.scenarios ?? []).map(({ name, status, message }) => ({
        name: part.name,
        status,
        message: `Scenario ${quote(name)}: ${message}`,
      })),
    ])
    .filter(({ status }) => status !== "converged")
    .map(({ name, message }) => (name === undefined ? message : `${name}: ${message}`));
}

/** All that a reader should be warned of, each thing once. */
export function cautionsOf(reading: Reading, result: AnyForecast): string[] {
  const failures = failuresOf(result).map((message) => `The solver did not converge. ${message}`);
  return [...new Set([...failures, ...reading.warnings, ...result.warnings])];
}
