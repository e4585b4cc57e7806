// Tables of all that a forecast holds beside its periods.
import { byLeadingFigure, leadsWithNps } from "../../../forecast/narrative/leading-figure.js";
import type { Forecast, GroupForecast, NetChange } from "../../../forecast/types.js";
import type { Cell } from "../../csv.js";
import { BALANCE_STYLES, balancesOf } from "../balances.js";
import { estimateRows } from "../game-tables.js";
import { marginal, meanOf } from "../view.js";
import { columnsOf, ends, INTERVAL_COLUMNS, levelColumns, levelNames, scaled, type Table } from "./table.js";

function changeInPoints({ net, intervals }: NetChange): Cell[] {
  return scaled(100, [net, ...ends((coverage) => intervals[coverage])]);
}

function shareColumns({ axes, periods }: Forecast): string[] {
  return periods[0].shares.map((_, index) => `share of ${levelNames(index, axes).join(" / ")}`);
}

export function historyTable(forecast: Forecast): Table {
  const balances = balancesOf(forecast);
  const onScreen = balances.flatMap((balance) => [...columnsOf(`${balance}Points`), `${balance}PointsObserved`]);
  return {
    header: ["date", "mean", ...balances, ...shareColumns(forecast), ...onScreen, "meanObserved"],
    rows: (forecast.history ?? []).map((past) => [
      past.date,
      past.mean,
      ...balances.map((balance) => past[balance]),
      ...past.shares,
      ...balances.flatMap((balance) =>
        scaled(BALANCE_STYLES[balance].toPoints, [
          past[balance],
          ...ends((coverage) => past.intervals?.[coverage][balance]),
          past.observed?.[balance],
        ]),
      ),
      past.observed?.mean,
    ]),
  };
}

export function latestTable({ latest }: Forecast): Table {
  const header = ["date", "points", ...columnsOf("expected"), "percentile", "since", ...columnsOf("change")];
  if (!latest) return { header, rows: [] };
  const { date, observed, expected, percentile, change } = latest;
  const nets = [observed.net, expected.net, ...ends((coverage) => expected.intervals[coverage].net)];
  return { header, rows: [[date, ...scaled(100, [...nets, percentile]), change.since, ...changeInPoints(change)]] };
}

/** `when` is a period's date, "ever" or "always". */
export function chanceTable({ chances = [], periods }: Forecast): Table {
  const whens = [...periods.map(({ date }) => date), "ever", "always"];
  return {
    header: ["question", "when", "percent"],
    rows: chances.flatMap(({ question, periods: each, ever, always }) =>
      scaled(100, [...each, ever, always]).map((percent, index) => [question, whens[index], percent]),
    ),
  };
}

export function eventTable({ events = [] }: Forecast): Table {
  return {
    header: ["event", "lag", ...columnsOf("points")],
    rows: events.flatMap(({ name, effect }) => effect.map((each) => [name, each.lag, ...changeInPoints(each)])),
  };
}

export function driverTable({ drivers = [] }: Forecast): Table {
  return {
    header: ["driver", ...columnsOf("points")],
    rows: drivers.map((driver) => [driver.name, ...changeInPoints(driver)]),
  };
}

/** One row for each draw and period. */
export function pathTable(forecast: Forecast): Table {
  const { paths = [], periods, axes } = forecast;
  const netOf = (shares: number[]): number =>
    shares.reduce((net, share, level) => net + share * Math.sign(2 * level - (shares.length - 1)), 0);
  return {
    header: ["path", "date", "mean", "netPoints", ...shareColumns(forecast)],
    rows: paths.flatMap((path, draw) =>
      path.map((shares, ahead) => {
        const first = marginal(shares, axes, 0);
        return [draw + 1, periods[ahead].date, meanOf(first), ...scaled(100, [netOf(first)]), ...shares];
      }),
    ),
  };
}

export function leanTable({ pollsters = [] }: Forecast): Table {
  return {
    header: ["pollster", "polls", "lean", ...INTERVAL_COLUMNS, "averageLean"],
    rows: pollsters.map(({ name, polls, lean, leanIntervals, averageLean }) => [
      name,
      polls,
      lean,
      ...ends((coverage) => leanIntervals[coverage]),
      averageLean,
    ]),
  };
}

export function contributionTable(result: GroupForecast): Table {
  const ofNps = leadsWithNps(result) ? [byLeadingFigure(result).groups] : [];
  return {
    header: ["group", "weightPercent", "contributionPoints", ...ofNps.map(() => "npsContributionPoints")],
    rows: result.groups.map(({ name, weight, contribution }, index) => [
      name,
      ...scaled(100, [weight, contribution, ...ofNps.map((groups) => groups[index].contribution)]),
    ]),
  };
}

export function estimateTable(forecast: Forecast): Table {
  return { header: ["unknown", "value", "standardError"], rows: estimateRows(forecast) };
}

/** One row for each period and level of a stated game's window and forecast. */
export function inferredTable({ axes, inferred = [] }: Forecast): Table {
  return {
    header: ["date", ...levelColumns(axes), "surveyed", "share", "u", ...["drift", "drift2"].slice(0, axes.length)],
    rows: inferred.flatMap(({ date, shares, surveyed, u, drifts }) =>
      shares.map((share, index) => [
        date,
        ...levelNames(index, axes),
        surveyed?.[index],
        share,
        u[index],
        ...drifts.map((drift) => drift[index]),
      ]),
    ),
  };
}
