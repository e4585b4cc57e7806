import type { Reading } from "../../../data/read-series.js";
import type { Forecast } from "../../../forecast/types.js";
import { toCsv } from "../../csv.js";
import { type AnyBacktest, type AnyForecast, partsOf } from "../groups.js";
import { pastForecastsCsv, scoresCsv } from "./backtest.js";
import * as findings from "./findings.js";
import { meanTable, netTable, type PeriodTable, shareTable } from "./periods.js";
import { csvOf, stack, type Table } from "./table.js";

export interface CsvFile {
  /** The file name, without its extension. */
  name: string;
  title: string;
  write(): string;
}

/** A file, and the field that a forecast must have for it. */
type Kind = [name: string, title: string, field: keyof Forecast, tableOf: (forecast: Forecast) => Table];

const COURSES: [name: string, title: string, table: PeriodTable][] = [
  ["forecast", "Shares", shareTable],
  ["mean", "Mean", meanTable],
  ["net", "Net", netTable],
];

function coursesBy(column: "pollster" | "scenario"): Kind[] {
  return COURSES.map(([name, title, table]) => [
    `${column}-${name}`,
    `${title} by ${column}`,
    `${column}s`,
    (forecast) =>
      stack(
        column,
        (forecast[`${column}s`] ?? []).map((each) => [each.name, table(forecast, each.periods)]),
      ),
  ]);
}

const KINDS: Kind[] = [
  ...COURSES.map(([name, title, table]): Kind => [name, title, "periods", table]),
  ["history", "History", "history", findings.historyTable],
  ["latest", "Latest wave", "latest", findings.latestTable],
  ["chances", "Chances", "chances", findings.chanceTable],
  ["events", "Events", "events", findings.eventTable],
  ["drivers", "Drivers", "drivers", findings.driverTable],
  ["paths", "Simulated futures", "paths", findings.pathTable],
  ["leans", "Leans", "pollsters", findings.leanTable],
  ...coursesBy("pollster"),
  ...coursesBy("scenario"),
  ["estimates", "Estimates", "estimates", findings.estimateTable],
  ["inferred", "Fit and pull", "inferred", findings.inferredTable],
];

function filesOf(result: AnyForecast): CsvFile[] {
  return KINDS.flatMap(([name, title, field, tableOf]) => {
    const parts = partsOf<Forecast>(result).filter((part) => part[field]);
    return parts.length > 0 ? [{ name, title, write: () => csvOf(parts, tableOf) }] : [];
  });
}

/** The total has files of its own, so that a sum over a file's groups stays right. */
function totalFiles(result: AnyForecast): CsvFile[] {
  if (!("groups" in result) || !result.total) return [];
  const { header, rows } = findings.contributionTable(result);
  return [
    { name: "contributions", title: "Contributions", write: () => toCsv(header, rows) },
    ...filesOf(result.total).map(({ name, title, write }) => ({
      name: `total-${name}`,
      title: `${title} of the total`,
      write,
    })),
  ];
}

/** The tables that these results can be written as. With groups, each has a first column `group`. */
export function csvFilesOf(reading: Reading, result: AnyForecast, backtest?: AnyBacktest): CsvFile[] {
  const files = [...filesOf(result), ...totalFiles(result)];
  if (!backtest) return files;
  return [
    ...files,
    { name: "backtest", title: "Backtest", write: () => scoresCsv(backtest) },
    { name: "backtest-forecasts", title: "Past forecasts", write: () => pastForecastsCsv(reading, backtest) },
  ];
}
