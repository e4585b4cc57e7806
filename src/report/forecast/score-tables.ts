import { type Contender, errorsIn, overall } from "../../forecast/evaluation/scores.js";
import type { Errors, GroupBacktest, HorizonScores } from "../../forecast/types.js";
import type { AnyBacktest } from "./groups.js";
import type { DisplayTable } from "./tables.js";
import { contendersIn, percent } from "./view.js";

/** The first decides the verdict. */
const MEASURES: [key: keyof Errors, name: string, decimals: number][] = [
  ["rankedProbability", "Ranked probability score", 6],
  ["wasserstein", "Wasserstein distance", 4],
  ["meanError", "Error of the mean", 4],
];

/** The model against the baselines on one measure. Only a tie that the model shares is called one. */
function errorTable(scores: HorizonScores[], [measure, name, decimals]: (typeof MEASURES)[number]): DisplayTable {
  const contenders = contendersIn(scores);
  const names = contenders.map(([, each]) => each);
  return {
    caption: `${name} (lower is better)`,
    header: ["ahead", ...names, "best"],
    rows: scores.map((score) => {
      const values = contenders.map(([key]) => errorsIn(score, key)[measure]);
      const least = Math.min(...values);
      const best = names.filter((_, index) => values[index] === least);
      const isTie = best.length > 1 && values[0] === least;
      return [
        String(score.horizon),
        ...values.map((value) => value.toFixed(decimals)),
        isTie ? "tie" : best.join(", "),
      ];
    }),
  };
}

function coverageTable(scores: HorizonScores[]): DisplayTable {
  return {
    caption: `Outcomes inside the ${contendersIn(scores)[0][1]}'s intervals`,
    header: ["ahead", "forecasts", "mean, 80%", "mean, 95%", "shares, 80%", "shares, 95%"],
    rows: scores.map(({ horizon, count, coverage: { 80: inner, 95: outer } }) => [
      String(horizon),
      String(count),
      ...[inner.mean, outer.mean, inner.shares, outer.shares].map((fraction) => percent(fraction)),
    ]),
  };
}

/** A row for each group, over all horizons. */
function groupTable({ groups, total }: GroupBacktest): DisplayTable {
  const [[measure, name, decimals]] = MEASURES;
  const errorOf = (scores: HorizonScores[], key: Contender): string =>
    overall(scores, (each) => errorsIn(each, key)[measure]).toFixed(decimals);
  return {
    caption: `${name} in each group (lower is better), and the means inside the 80% interval`,
    header: ["group", "origins", ...contendersIn(groups[0].scores).map(([, each]) => each), "inside"],
    rows: [...groups, ...(total ? [{ name: "(the total)", ...total }] : [])].map(({ name, scores, forecasts }) => [
      name,
      String(forecasts.length),
      ...contendersIn(scores).map(([key]) => errorOf(scores, key)),
      percent(overall(scores, (each) => each.coverage["80"].mean)),
    ]),
  };
}

export function backtestTables(result: AnyBacktest): DisplayTable[] {
  return [
    ...("groups" in result ? [groupTable(result)] : []),
    ...MEASURES.map((measure) => errorTable(result.scores, measure)),
    coverageTable(result.scores),
  ];
}
