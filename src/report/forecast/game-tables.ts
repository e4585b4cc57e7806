import { asWords } from "../../forecast/narrative/words.js";
import type { Forecast } from "../../forecast/types.js";
import { formatNumber } from "../text.js";
import type { AnyForecast } from "./groups.js";
import type { DisplayTable } from "./tables.js";

/** A row for each unknown number, and for each node of an unknown function, named by its level where it has one. */
export function estimateRows({
  estimates = {},
  axes,
}: Forecast): [name: string, value: number, standardError: number][] {
  return Object.entries(estimates).flatMap(([name, estimate]) => {
    const [values, errors] = [estimate.value, estimate.standardError].map((each) => [each].flat(3) as number[]);
    const place = (node: number): string =>
      values.length === axes[0].levels.length ? axes[0].levels[node] : String(node);
    return values.map((value, node): [string, number, number] => [
      Array.isArray(estimate.value) ? `${name}(${place(node)})` : name,
      value,
      errors[node],
    ]);
  });
}

function estimatesIn(forecast: Forecast): string[][] {
  return estimateRows(forecast).map(([name, value, error]) => [
    name.replace(/\(.*/, asWords),
    formatNumber(value),
    formatNumber(error, 2),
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
