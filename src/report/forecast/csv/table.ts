import type { Coverage, Forecast, Interval } from "../../../forecast/types.js";
import { type Cell, toCsv } from "../../csv.js";
import { levelIndices } from "../view.js";

/** Programs read these by position too, so a new column goes at the end. */
export interface Table {
  header: string[];
  rows: Cell[][];
}

/** Tables of one shape, one under another, each with its name in a first column. */
export function stack(column: string, tables: [name: string | undefined, table: Table][]): Table {
  return {
    header: [column, ...tables[0][1].header],
    rows: tables.flatMap(([name, { rows }]) => rows.map((row) => [name, ...row])),
  };
}

/** The table of a result, or those of all its groups. */
export function csvOf<Part extends { name?: string }>(parts: Part[], tableOf: (part: Part) => Table): string {
  const tables = parts.map((part): [string | undefined, Table] => [part.name, tableOf(part)]);
  const { header, rows } = parts[0].name === undefined ? tables[0][1] : stack("group", tables);
  return toCsv(header, rows);
}

export function levelColumns(axes: Forecast["axes"]): string[] {
  return ["level", "level2"].slice(0, axes.length);
}

export function levelNames(index: number, axes: Forecast["axes"]): string[] {
  return levelIndices(index, axes).map((level, axis) => axes[axis].levels[level]);
}

export const INTERVAL_COLUMNS = ["low80", "high80", "low95", "high95"];

/** The columns of a figure and its intervals, such as points, pointsLow80 and so on. */
export function columnsOf(name: string): string[] {
  return [name, ...INTERVAL_COLUMNS.map((end) => `${name}${end[0].toUpperCase()}${end.slice(1)}`)];
}

export function ends(intervalOf: (coverage: Coverage) => Interval | undefined): (number | undefined)[] {
  return (["80", "95"] as const).flatMap((coverage) => intervalOf(coverage) ?? [undefined, undefined]);
}

/** Figures in the screen's units, without the noise that scaling adds to their last digit. */
export function scaled(factor: number, values: (number | undefined)[]): Cell[] {
  return values.map((value) => (value === undefined ? value : Number((factor * value).toPrecision(12))));
}
