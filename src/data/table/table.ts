import { quote } from "../../common/errors.js";
import { isMissing } from "../cells/numbers.js";
import type { Cell, Row, ValueLabels } from "../formats/grid.js";
import type { ReadOptions } from "../options.js";
import { ReadError, type ReadingChoice } from "../read-error.js";
import { folded, listed } from "../wording.js";

export interface Column {
  /** Unlike any other column's. */
  name: string;
  /** As the file has it: perhaps empty, or the same as another's. */
  heading: string;
  /** The question in full, where a second header row gives it. */
  caption?: string;
  index: number;
  /** What its codes stand for, in formats that say. */
  labels?: ValueLabels;
  /** The file declares it the weight of each row. */
  isWeight?: boolean;
  /** Its workbook counts days from 1904, and not from 1900. */
  isFrom1904?: boolean;
  /** For a column that the file does not hold as such. */
  derive?(row: Row): Cell;
}

/** The rows under a header, blank ones left out. */
export interface Table {
  columns: Column[];
  rows(): Iterable<Row>;
  /** The first rows, from which the kind of each column is told. */
  sample: Row[];
  /** Where a row's `line` is, for messages. */
  placeOf(line: number): string;
}

export const SAMPLE_ROWS = 1000;

export function columnsNamed(headings: Cell[]): Column[] {
  const taken = new Set<string>();
  return headings.map((cell, index) => {
    const heading = String(cell).replace(/\s+/g, " ").trim();
    const given = heading || `column ${index + 1}`;
    const name = taken.has(given) ? `${given} (column ${index + 1})` : given;
    taken.add(name);
    return { name, heading, index };
  });
}

/** Spaces after commas do not count, as a list in a flag loses them. */
export function findColumn({ columns }: Table, name: string): Column | undefined {
  const loose = (text: string): string => folded(text).replace(/ ?, ?/g, ",");
  return columns.find((each) => each.name === name) ?? columns.find((each) => loose(each.name) === loose(name));
}

export function columnNamed(table: Table, name: string, option: keyof ReadOptions): Column {
  const column = findColumn(table, name);
  if (column) return column;
  const names = listed(namesOf(table.columns));
  throw new ReadError(`${quote(name)} (--${option}): no such column. The columns are ${names}.`, option);
}

export function cellAt(row: Row, column: Column): Cell {
  return column.derive ? column.derive(row) : (row.cells[column.index] ?? "");
}

/** A cell in words: its value label, if it has one. */
export function textAt(row: Row, column: Column): string {
  const cell = cellAt(row, column);
  return column.labels?.get(cell) ?? String(cell);
}

/** The cells of some columns, through the whole file. */
export function* cellsOf(table: Table, columns: Column[]): Generator<Cell> {
  for (const row of table.rows()) for (const column of columns) yield cellAt(row, column);
}

export function filledCells({ sample }: Table, column: Column): Cell[] {
  return sample.map((row) => cellAt(row, column)).filter((cell) => !isMissing(cell));
}

export function widthOf(row: Row): number {
  return row.cells.findLastIndex((cell) => cell !== "") + 1;
}

export function cellError(
  table: Table,
  row: Row,
  column: Column,
  complaint: string,
  option?: keyof ReadOptions,
  choices?: ReadingChoice[],
): ReadError {
  const place = `${table.placeOf(row.line)}, column ${quote(column.name)}`;
  return new ReadError(`${place}: ${quote(textAt(row, column))} ${complaint}`, option, choices);
}

export function namesOf(columns: Column[]): string[] {
  return columns.map(({ name }) => name);
}
