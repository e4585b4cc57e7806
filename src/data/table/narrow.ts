import { quote } from "../../common/errors.js";
import type { Cell, Row } from "../formats/grid.js";
import { isNonAnswer, meaningOf } from "../words/answers.js";
import type { RowFilter } from "./filter.js";
import { isRemark } from "./remarks.js";
import { type Column, cellAt, SAMPLE_ROWS, type Table, textAt } from "./table.js";

/** Once some rows have passed the filter, the search for more ends after this many. */
const SEARCH_ROWS = 50_000;
const ROWS_PER_ANSWER = 80;
const FEWEST_BLOCKS = 2;

/** The table with a sample of only the rows that will be read. */
export function narrowed(table: Table, date: Column, filter: RowFilter): Table {
  function sampled(wants: (row: Row) => boolean): Row[] {
    const sample: Row[] = [];
    let searched = 0;
    for (const row of table.rows()) {
      if (filter.passes(row) && wants(row) && !isRemark(row, date)) sample.push(row);
      if (sample.length === SAMPLE_ROWS || (++searched > SEARCH_ROWS && sample.length > 0)) break;
    }
    return sample;
  }
  const first = sampled(() => true);
  filter.checkValues(first);
  const key = first.length === SAMPLE_ROWS && table.columns.find((column) => sortsByAnswer(first, column));
  if (!key) return first.length > 0 ? { ...table, sample: first } : table;
  // The first rows of a table that is sorted by answer lack the other answers.
  const taken = new Map<Cell, number>();
  const sample = sampled((row) => {
    const count = (taken.get(cellAt(row, key)) ?? 0) + 1;
    taken.set(cellAt(row, key), count);
    return count <= ROWS_PER_ANSWER;
  });
  return { ...table, sample };
}

function sortsByAnswer(rows: Row[], column: Column): boolean {
  const runs = rows.map((row) => textAt(row, column)).filter((text, index, all) => text !== all[index - 1]);
  const isAnswer = (text: string): boolean => meaningOf(text)?.isWeak === false || isNonAnswer(text);
  return runs.length * ROWS_PER_ANSWER <= rows.length && new Set(runs).size === runs.length && runs.every(isAnswer);
}

/** Fills in a date or a year that is written only on the first row of its block, as merged cells are exported. */
export function filledDown(table: Table, column: Column, notes: string[]): Table {
  const cells = table.sample.flatMap((row) => (isRemark(row, column) ? [] : cellAt(row, column)));
  const written = cells.filter((cell) => cell !== "");
  const isSparse = written.length >= FEWEST_BLOCKS && 2 * written.length <= cells.length + 1;
  const startsBlocks = cells.slice(1, -1).every((cell, index) => cell === "" || cells[index + 2] === "");
  if (!isSparse || !startsBlocks || cells[0] === "" || new Set(written).size < written.length) return table;
  notes.push(`An empty ${quote(column.name)} was taken from the row above.`);
  function* fill(rows: Iterable<Row>): Generator<Row> {
    let last: Cell = "";
    for (const row of rows) {
      if (row.cells[column.index] === "") yield { ...row, cells: row.cells.with(column.index, last) };
      else yield row;
      last = row.cells[column.index] || last;
    }
  }
  return { ...table, rows: () => fill(table.rows()), sample: [...fill(table.sample)] };
}
