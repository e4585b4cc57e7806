import { type Contender, errorsIn, overall } from "../../forecast/evaluation/scores.js";
import type { GroupBacktest, GroupForecast, HorizonScores } from "../../forecast/types.js";
import { BALANCE_STYLES, balancesOf, points } from "./balances.js";
import type { DisplayTable } from "./tables.js";
import { contendersIn, percent, signed, span, spread } from "./view.js";

const MOST_DATES = 4;

/** A row for each group: its mean in the coming periods, and more on the last of them. One table for each axis. */
export function groupTables({ groups, axes }: GroupForecast): DisplayTable[] {
  const { periods } = groups[0];
  const shown = spread(periods.length, MOST_DATES);
  const last = periods.length - 1;
  return axes.map(({ name }, axis) => {
    const balances = axis === 0 ? balancesOf(groups[0]) : [];
    const extras = ["80% interval", ...balances.map((balance) => BALANCE_STYLES[balance].short)];
    return {
      caption: `Mean ${name} from -1 to +1; then, for ${periods[last].date}, its ${extras.join(" and ")}${balances.length > 0 ? " in points" : ""}`,
      header: ["group", ...shown.map((index) => periods[index].date), ...extras],
      rows: groups.map((group) => [
        group.name,
        ...shown.map((index) => signed(group.periods[index].means[axis])),
        span(group.periods[last].intervals["80"].means[axis]),
        ...balances.map((balance) => points(balance, group.periods[last][balance])),
      ]),
    };
  });
}

/** A row for each group, over all horizons. */
export function groupScoreTable({ groups }: GroupBacktest): DisplayTable {
  const errorOf = (scores: HorizonScores[], key: Contender): string =>
    overall(scores, (each) => errorsIn(each, key).wasserstein).toFixed(4);
  return {
    caption: "Wasserstein distance in each group (lower is better), and the means inside the 80% interval",
    header: ["group", "origins", ...contendersIn(groups[0].scores).map(([, name]) => name), "inside"],
    rows: groups.map(({ name, scores, forecasts }) => [
      name,
      String(forecasts.length),
      ...contendersIn(scores).map(([key]) => errorOf(scores, key)),
      percent(overall(scores, (each) => each.coverage["80"].mean)),
    ]),
  };
}
