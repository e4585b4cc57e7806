import { firstRows, type Row } from "../formats/grid.js";
import { checkColumnCount } from "../limits.js";
import { folded } from "../wording.js";
import { type Column, findColumn, SAMPLE_ROWS, type Table, textAt, widthOf } from "./table.js";

export interface NamedTable {
  name: string;
  table: Table;
}

/** A joined row's `line` is its own, plus this much for each file before it. */
const LINES_PER_FILE = 2 ** 32;

/** One table after another, with columns matched by name, and a column "file" that says where each row is from. */
export function joinTables(parts: NamedTable[]): Table {
  const byName = new Map<string, Column>();
  for (const column of parts.flatMap(({ table }) => table.columns)) {
    if (!byName.has(folded(column.name))) byName.set(folded(column.name), { ...column, index: byName.size });
  }
  checkColumnCount(byName.size);
  const columns = [...byName.values()];
  const sources = parts.map(({ table }) => columns.map(({ name }) => findColumn(table, name)));
  // Where files give one code different labels, only the words can be compared.
  const areWords = columns.map(({ index, labels = [] }) =>
    sources.some((own) => own[index] && JSON.stringify([...(own[index].labels ?? [])]) !== JSON.stringify([...labels])),
  );
  for (const column of columns) if (areWords[column.index]) column.labels = undefined;

  function* rows(): Generator<Row> {
    for (const [part, { table }] of parts.entries()) {
      for (const row of table.rows()) {
        const cells = sources[part].map((own, index) =>
          own ? ((areWords[index] ? textAt(row, own) : row.cells[own.index]) ?? "") : "",
        );
        // Cells beyond the header stay beyond it, to be reported.
        if (widthOf(row) > table.columns.length) cells.push(...row.cells.slice(table.columns.length));
        yield { line: part * LINES_PER_FILE + row.line, cells };
      }
    }
  }
  const partAt = (line: number): NamedTable => parts[Math.floor(line / LINES_PER_FILE)];
  const file: Column = { name: "file", heading: "", index: -1, derive: ({ line }) => partAt(line).name };
  return {
    columns: byName.has(file.name) ? columns : [...columns, file],
    rows,
    sample: firstRows(rows(), SAMPLE_ROWS),
    placeOf: (line) => `${partAt(line).name}, ${partAt(line).table.placeOf(line % LINES_PER_FILE)}`,
  };
}
