import type { Forecast } from "../../forecast/types.js";
import { formatNumber } from "../text.js";
import type { AnyForecast } from "./groups.js";
import type { DisplayTable } from "./tables.js";

function estimatesIn({ estimates = {} }: Forecast): [name: string, value: string, standardError: string][] {
  return Object.entries(estimates).map(([name, { value, standardError }]) => [
    name,
    formatNumber(value),
    formatNumber(standardError, 2),
  ]);
}

/** A stated game's estimates; with groups, a row for each, and whether the game explains it. */
export function gameTables(result: AnyForecast): DisplayTable[] {
  if (!("groups" in result)) {
    const rows = estimatesIn(result);
    return rows.length > 0
      ? [{ caption: "The game's unknowns", header: ["unknown", "estimate", "standard error"], rows }]
      : [];
  }
  const { groups } = result;
  if (!groups[0].inferred) return [];
  return [
    {
      caption: "The game in each group: its unknowns ± their standard errors, and whether it explains the surveys",
      header: ["group", ...estimatesIn(groups[0]).map(([name]) => name), "χ² / degrees of freedom", "explained"],
      rows: groups.map((group) => [
        group.name,
        ...estimatesIn(group).map(([, value, standardError]) => `${value} ± ${standardError}`),
        ...(group.fit
          ? [`${group.fit.chiSquared.toFixed(0)} / ${group.fit.degreesOfFreedom}`, group.fit.explained ? "yes" : "no"]
          : ["", ""]),
      ]),
    },
  ];
}
