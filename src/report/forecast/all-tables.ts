import { gameTables } from "./game-tables.js";
import { groupScoreTable, groupTables } from "./group-tables.js";
import type { AnyBacktest, AnyForecast } from "./groups.js";
import { scenarioTables } from "./scenario-tables.js";
import { balanceTables, type DisplayTable, meanTables, pollsterTables, scoreTables, shareTables } from "./tables.js";

/** Every table of a forecast, in reading order. */
export function forecastTables(result: AnyForecast): DisplayTable[] {
  if ("groups" in result) return [...groupTables(result), ...scenarioTables(result), ...gameTables(result)];
  return [
    ...meanTables(result),
    ...balanceTables(result),
    ...shareTables(result),
    ...pollsterTables(result),
    ...scenarioTables(result),
    ...gameTables(result),
  ];
}

export function backtestTables(result: AnyBacktest): DisplayTable[] {
  return [...("groups" in result ? [groupScoreTable(result)] : []), ...scoreTables(result)];
}
