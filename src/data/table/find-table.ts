import type { ReadContext } from "../context.js";
import { firstRows, type Grid, isBlank, type Row } from "../formats/grid.js";
import { checkColumnCount } from "../limits.js";
import { ReadError } from "../read-error.js";
import { turnedIfAcross } from "./across.js";
import { findHeader, type Header } from "./header.js";
import { columnsNamed, namesOf, SAMPLE_ROWS, type Table } from "./table.js";
import { gatherTicks } from "./ticks.js";

export function findTable(source: Grid, context: ReadContext): Table {
  const turned = turnedIfAcross(source, context);
  const grid = turned ?? source;
  const { names, upperTier, captions, firstLine }: Header = grid.names
    ? { names: grid.names, firstLine: 1 }
    : findHeader(grid, context);
  checkColumnCount(names.length);
  const columns = columnsNamed(names).map((column) => ({
    ...column,
    caption: captions?.[column.index]?.toString(),
    labels: grid.valueLabels?.[column.index],
    isWeight: column.index === grid.weightIndex,
    isFrom1904: grid.isFrom1904,
  }));
  function* rows(): Generator<Row> {
    for (const row of grid.rows()) if (row.line >= firstLine && !isBlank(row)) yield row;
  }
  const sample = firstRows(rows(), SAMPLE_ROWS);
  const placeOf = (line: number): string => (turned ? `the file's column ${line}` : `line ${line}`);
  const table = gatherTicks({ columns, rows, sample, placeOf }, upperTier ?? [], context.notes);
  context.columns = namesOf(table.columns);
  if (sample.length === 0) throw new ReadError("there are no rows of data.");
  return table;
}
