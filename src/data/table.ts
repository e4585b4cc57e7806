import { quote } from "../common/errors.js";
import { looksLikeDate } from "./cells/dates.js";
import { looksLikeNumber } from "./cells/numbers.js";
import { isDateName } from "./column-names.js";
import type { ReadContext } from "./context.js";
import { type Cell, firstRows, type Grid, isBlank, type Row } from "./formats/grid.js";
import { DATA_LIMITS } from "./limits.js";
import type { ReadOptions } from "./options.js";
import { ReadError } from "./read-error.js";
import { counted, folded, listed } from "./wording.js";

export interface Column {
  name: string;
  index: number;
}

/** The rows under a header, blank ones left out. */
export interface Table {
  columns: Column[];
  rows(): Iterable<Row>;
  /** The first rows, from which the kind of each column is told. */
  sample: Row[];
}

const SAMPLE_ROWS = 1000;
const HEADER_SEARCH_ROWS = 200;

export function findTable(grid: Grid, context: ReadContext): Table {
  const { names, firstLine } = grid.names ? { names: grid.names, firstLine: 1 } : findHeader(grid, context);
  if (names.length > DATA_LIMITS.columns) {
    throw new ReadError(`there are ${counted(names.length, "column")}; the limit is ${DATA_LIMITS.columns}.`);
  }
  context.columns = distinctNames(names);
  function* rows(): Generator<Row> {
    for (const row of grid.rows()) if (row.line >= firstLine && !isBlank(row)) yield row;
  }
  const sample = firstRows(rows(), SAMPLE_ROWS);
  if (sample.length === 0) throw new ReadError("there are no rows of data.");
  return { columns: context.columns.map((name, index) => ({ name, index })), rows, sample };
}

function findHeader(grid: Grid, { settings, notes }: ReadContext): { names: Cell[]; firstLine: number } {
  const rows = firstRows(grid.rows(), HEADER_SEARCH_ROWS);
  if (rows.length === 0) throw new ReadError("the file is empty.");
  const width = usualWidth(rows);
  // Titles may hold dates too ("Exported, 2024-03-31"), so the data start where such rows follow one another.
  const firstData = rows.findIndex(
    (row, index) => widthOf(row) >= width && rows.slice(index, index + 3).every(looksLikeData),
  );
  const header = likeliestHeader(firstData < 0 ? rows : rows.slice(0, firstData), width, settings.date);
  const top = header ?? rows[Math.max(firstData, 0)];
  if (top !== rows[0]) notes.push(`Skipped ${counted(rows.indexOf(top), "title row")} above the table.`);
  if (header || firstData < 0) return { names: top.cells, firstLine: top.line + 1 };
  notes.push('There is no header row, so the columns are called "column 1", "column 2" and so on.');
  return { names: top.cells.map(() => ""), firstLine: top.line };
}

/** The last row above the data that names the date column; failing that, the last wide one, best without numbers. */
function likeliestHeader(above: Row[], width: number, dateName: string | undefined): Row | undefined {
  const namesDate = (cell: Cell): boolean =>
    dateName === undefined ? isDateName(String(cell)) : folded(String(cell)) === folded(dateName);
  const candidates = above.filter((row) => filled(row) > 1 && !looksLikeData(row));
  const wide = candidates.filter((row) => widthOf(row) >= width - 1);
  const header =
    candidates.findLast((row) => row.cells.some(namesDate)) ??
    wide.findLast((row) => !row.cells.some(looksLikeNumber)) ??
    wide[0];
  // Joined files repeat their header.
  return header && candidates.find((row) => row.cells.join() === header.cells.join());
}

function looksLikeData(row: Row): boolean {
  return row.cells.some(looksLikeDate) || (filled(row) > 1 && row.cells.every((cell) => looksLikeNumber(cell)));
}

function filled(row: Row): number {
  return row.cells.filter((cell) => cell !== "").length;
}

export function widthOf(row: Row): number {
  return row.cells.findLastIndex((cell) => cell !== "") + 1;
}

function usualWidth(rows: Row[]): number {
  const dated = rows.filter(looksLikeData);
  const widths = (dated.length > 0 ? dated : rows).map(widthOf).sort((a, b) => a - b);
  return widths[Math.floor(widths.length / 2)];
}

function distinctNames(cells: Cell[]): string[] {
  const taken = new Set<string>();
  return cells.map((cell, index) => {
    const given = String(cell).replace(/\s+/g, " ").trim() || `column ${index + 1}`;
    const name = taken.has(given) ? `${given} (column ${index + 1})` : given;
    taken.add(name);
    return name;
  });
}

export function columnNamed({ columns }: Table, name: string, option: keyof ReadOptions): Column {
  const column =
    columns.find((each) => each.name === name) ?? columns.find((each) => folded(each.name) === folded(name));
  if (column) return column;
  const names = listed(namesOf(columns));
  throw new ReadError(`--${option} ${quote(name)}: no such column. The columns are ${names}.`, option);
}

export function cellAt(row: Row, column: Column): Cell {
  return row.cells[column.index] ?? "";
}

/** The cells of some columns, through the whole file. */
export function* cellsOf(table: Table, columns: Column[]): Generator<Cell> {
  for (const row of table.rows()) for (const column of columns) yield cellAt(row, column);
}

export function cellError(row: Row, column: Column, complaint: string, option?: keyof ReadOptions): ReadError {
  const place = `line ${row.line}, column ${quote(column.name)}`;
  return new ReadError(`${place}: ${quote(cellAt(row, column))} ${complaint}`, option);
}

export function namesOf(columns: Column[]): string[] {
  return columns.map(({ name }) => name);
}
