import { errorsIn } from "../../forecast/evaluation/scores.js";
import type { Backtest, Coverage, Forecast, ForecastPeriod, Interval } from "../../forecast/types.js";
import { type Cell, toCsv } from "../csv.js";
import { balancesOf } from "./balances.js";
import { type AnyBacktest, type AnyForecast, partsOf } from "./groups.js";
import { contendersIn, levelIndices } from "./view.js";

const INTERVAL_COLUMNS = ["low80", "high80", "low95", "high95"];

interface Table {
  header: string[];
  rows: Cell[][];
}

/** A table of any one course of periods in a forecast: its own, a pollster's or a scenario's. */
type PeriodTable = (forecast: Forecast, periods: ForecastPeriod[]) => Table;

/** Tables of one shape, one under another, each with its name in a first column. */
function stack(column: string, tables: [name: string | undefined, table: Table][]): Table {
  return {
    header: [column, ...tables[0][1].header],
    rows: tables.flatMap(([name, { rows }]) => rows.map((row) => [name, ...row])),
  };
}

/** The table of a result, or those of all its groups. */
function csvOf<Part extends object>(parts: (Part & { name?: string })[], tableOf: (part: Part) => Table): string {
  const tables = parts.map((part): [string | undefined, Table] => [part.name, tableOf(part)]);
  const { header, rows } = parts[0].name === undefined ? tables[0][1] : stack("group", tables);
  return toCsv(header, rows);
}

function levelNames(index: number, axes: Forecast["axes"]): string[] {
  return levelIndices(index, axes).map((level, axis) => axes[axis].levels[level]);
}

function ends(intervalOf: (coverage: Coverage) => Interval | undefined): Cell[] {
  return [...(intervalOf("80") ?? []), ...(intervalOf("95") ?? [])];
}

/** One row for each period and level. With two axes, `level2` is the level on the second. */
const shareTable: PeriodTable = ({ axes, trustedPeriods }, periods) => ({
  header: ["date", ...["level", "level2"].slice(0, axes.length), "share", ...INTERVAL_COLUMNS, "trusted"],
  rows: periods.flatMap(({ date, shares, intervals }, ahead) =>
    shares.map((share, index) => [
      date,
      ...levelNames(index, axes),
      share,
      ...ends((coverage) => intervals[coverage].shares[index]),
      ahead < trustedPeriods,
    ]),
  ),
});

/** One row for each period and axis. */
const meanTable: PeriodTable = ({ axes, trustedPeriods }, periods) => ({
  header: ["date", "axis", "mean", ...INTERVAL_COLUMNS, "trusted"],
  rows: periods.flatMap(({ date, means, intervals }, ahead) =>
    axes.map(({ name }, axis) => [
      date,
      name,
      means[axis],
      ...ends((coverage) => intervals[coverage].means[axis]),
      ahead < trustedPeriods,
    ]),
  ),
});

/** One row for each period and balance: "net", and "nps" where the scale has it. */
const netTable: PeriodTable = ({ trustedPeriods }, periods) => ({
  header: ["date", "figure", "value", ...INTERVAL_COLUMNS, "trusted"],
  rows: periods.flatMap((period, ahead) =>
    balancesOf({ periods }).map((balance) => [
      period.date,
      balance,
      period[balance],
      ...ends((coverage) => period.intervals[coverage][balance]),
      ahead < trustedPeriods,
    ]),
  ),
});

function leanTable({ pollsters = [] }: Forecast): Table {
  return {
    header: ["pollster", "polls", "lean", ...INTERVAL_COLUMNS],
    rows: pollsters.map(({ name, polls, lean, leanIntervals }) => [
      name,
      polls,
      lean,
      ...ends((coverage) => leanIntervals[coverage]),
    ]),
  };
}

function estimateTable({ estimates = {} }: Forecast): Table {
  const rows = Object.entries(estimates).map(([name, { value, standardError }]) => [name, value, standardError]);
  return { header: ["unknown", "value", "standardError"], rows };
}

/** One row for each period and level of a stated game's window and forecast. */
function inferredTable({ axes, inferred = [] }: Forecast): Table {
  return {
    header: [
      "date",
      ...["level", "level2"].slice(0, axes.length),
      "surveyed",
      "share",
      "u",
      ...["drift", "drift2"].slice(0, axes.length),
    ],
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

function historyTable(forecast: Forecast): Table {
  const { axes, periods, history = [] } = forecast;
  const balances = balancesOf(forecast);
  return {
    header: [
      "date",
      "mean",
      ...balances,
      ...periods[0].shares.map((_, index) => `share of ${levelNames(index, axes).join(" / ")}`),
    ],
    rows: history.map((past) => [past.date, past.mean, ...balances.map((balance) => past[balance]), ...past.shares]),
  };
}

const ownCsv =
  (table: PeriodTable) =>
  (result: AnyForecast): string =>
    csvOf(partsOf<Forecast>(result), (forecast) => table(forecast, forecast.periods));

const stackedCsv =
  (column: "pollster" | "scenario", table: PeriodTable) =>
  (result: AnyForecast): string =>
    csvOf(partsOf<Forecast>(result), (forecast) =>
      stack(
        column,
        (forecast[`${column}s`] ?? []).map(({ name, periods }) => [name, table(forecast, periods)]),
      ),
    );

export const forecastCsv = ownCsv(shareTable);
export const meanCsv = ownCsv(meanTable);

export interface CsvFile {
  /** The file name, without its extension. */
  name: string;
  title: string;
  write(result: AnyForecast): string;
}

const CSV_FILES: CsvFile[] = [
  { name: "forecast", title: "Shares", write: forecastCsv },
  { name: "mean", title: "Mean", write: meanCsv },
  { name: "net", title: "Net", write: ownCsv(netTable) },
];

function fileOf(name: string, title: string, tableOf: (forecast: Forecast) => Table): CsvFile {
  return { name, title, write: (result) => csvOf(partsOf<Forecast>(result), tableOf) };
}

function filesBy(column: "pollster" | "scenario"): CsvFile[] {
  return [
    { name: `${column}-forecast`, title: `Shares by ${column}`, write: stackedCsv(column, shareTable) },
    { name: `${column}-mean`, title: `Mean by ${column}`, write: stackedCsv(column, meanTable) },
    { name: `${column}-net`, title: `Net by ${column}`, write: stackedCsv(column, netTable) },
  ];
}

const POLLSTER_FILES: CsvFile[] = [
  fileOf("leans", "Leans", leanTable),
  fileOf("history", "Lean-free history", historyTable),
  ...filesBy("pollster"),
];

/** The tables that this forecast can be written as. With groups, each has a first column `group`. */
export function csvFilesOf(result: AnyForecast): CsvFile[] {
  const [{ pollsters, scenarios, estimates, inferred }] = partsOf<Forecast>(result);
  return [
    ...CSV_FILES,
    ...(pollsters ? POLLSTER_FILES : []),
    ...(scenarios ? filesBy("scenario") : []),
    ...(estimates ? [fileOf("estimates", "Estimates", estimateTable)] : []),
    ...(inferred ? [fileOf("inferred", "Fit and pull", inferredTable)] : []),
  ];
}

/** One row for each horizon and forecaster. Only the model has intervals, and so coverage. */
function scoreTable({ scores }: Backtest): Table {
  const errors = ["wasserstein", "rankedProbability", "meanError"] as const;
  const covered = ["mean", "share", "net"].flatMap((figure) => [`${figure}Coverage80`, `${figure}Coverage95`]);
  const rows = scores.flatMap((score) => {
    const { 80: inner, 95: outer } = score.coverage;
    const coverage = [inner.mean, outer.mean, inner.shares, outer.shares, inner.net, outer.net];
    return contendersIn(scores).map(([key]) => [
      score.horizon,
      key,
      score.count,
      ...errors.map((measure) => errorsIn(score, key)[measure]),
      ...coverage.map((fraction) => (key === "model" ? fraction : null)),
    ]);
  });
  return { header: ["horizon", "forecaster", "count", ...errors, ...covered], rows };
}

export function scoresCsv(result: AnyBacktest): string {
  return csvOf(partsOf<Backtest>(result), scoreTable);
}
