import type { Forecast, ForecastPeriod } from "../../forecast/types.js";
import { BALANCE_STYLES, balancesOf, points } from "./balances.js";
import { type AnyForecast, partsOf } from "./groups.js";
import type { DisplayTable } from "./tables.js";
import { marginal, meanOf, PLAIN, signed, spreadOf } from "./view.js";

const FIGURES: [name: string, write: (shares: number[]) => string][] = [
  ["Mean", (shares) => signed(meanOf(shares))],
  ["Standard deviation of", (shares) => spreadOf(shares).toFixed(3)],
];

/** The mean, the spread and the balances, with a column for each scenario. A row is a period, or with groups, a group's last period. */
export function scenarioTables(result: AnyForecast): DisplayTable[] {
  const parts = partsOf<Forecast>(result);
  const [{ scenarios, periods, axes }] = parts;
  if (!scenarios) return [];
  const last = periods.length - 1;
  const coursesOf = (part: Forecast): ForecastPeriod[][] =>
    [part, ...(part.scenarios ?? [])].map((each) => each.periods);
  const rows =
    "groups" in result
      ? result.groups.map((group) => ({ label: group.name, courses: coursesOf(group), ahead: last }))
      : periods.map(({ date }, ahead) => ({ label: date, courses: coursesOf(result), ahead }));
  const table = (figure: string, write: (period: ForecastPeriod) => string): DisplayTable => ({
    caption: `${figure} in each scenario${"groups" in result ? `, on ${periods[last].date}` : ""}`,
    header: ["groups" in result ? "group" : "date", PLAIN, ...scenarios.map((scenario) => scenario.name)],
    rows: rows.map(({ label, courses, ahead }) => [label, ...courses.map((course) => write(course[ahead]))]),
  });
  return [
    ...axes.flatMap(({ name }, axis) =>
      FIGURES.map(([figure, write]) => table(`${figure} ${name}`, ({ shares }) => write(marginal(shares, axes, axis)))),
    ),
    ...balancesOf({ periods }).map((balance) =>
      table(BALANCE_STYLES[balance].name, (period) => points(balance, period[balance])),
    ),
  ];
}
