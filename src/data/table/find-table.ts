import type { ReadContext } from "../context.js";
import { firstRows, type Grid, isBlank, type Row } from "../formats/grid.js";
import { checkColumnCount } from "../limits.js";
import { ReadError } from "../read-error.js";
import { turnedIfAcross } from "./across.js";
import { findHeader } from "./header.js";
import { columnsNamed, SAMPLE_ROWS, type Table } from "./table.js";

export function findTable(source: Grid, context: ReadContext): Table {
  const turned = turnedIfAcross(source, context);
  const grid = turned ?? source;
  const { names, firstLine } = grid.names ? { names: grid.names, firstLine: 1 } : findHeader(grid, context);
  checkColumnCount(names.length);
  const columns = columnsNamed(names).map((column) => ({ ...column, labels: grid.valueLabels?.[column.index] }));
  context.columns = columns.map(({ name }) => name);
  function* rows(): Generator<Row> {
    for (const row of grid.rows()) if (row.line >= firstLine && !isBlank(row)) yield row;
  }
  const sample = firstRows(rows(), SAMPLE_ROWS);
  if (sample.length === 0) throw new ReadError("there are no rows of data.");
  return { columns, rows, sample, placeOf: (line) => (turned ? `the file's column ${line}` : `line ${line}`) };
}
