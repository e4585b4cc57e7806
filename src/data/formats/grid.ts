/** Text is trimmed, and an empty cell is "". Numbers come only from formats that have them. */
export type Cell = string | number;

export interface Row {
  /** Where the row starts in the file, from 1. */
  line: number;
  cells: Cell[];
}

/** A file as rows of cells. It is parsed anew on each pass, so a large file is never held as rows. */
export interface Grid {
  rows(): Iterable<Row>;
  /** The column names, for formats that keep them apart from the rows. */
  names?: string[];
}

export function isBlank(row: Row): boolean {
  return row.cells.every((cell) => cell === "");
}

export function firstRows(rows: Iterable<Row>, count: number): Row[] {
  const first: Row[] = [];
  for (const row of rows) {
    if (!isBlank(row) && first.push(row) === count) break;
  }
  return first;
}

export function toCell(value: unknown): Cell {
  if (typeof value === "number") return value;
  if (value === null || value === undefined) return "";
  // A spreadsheet stores times as fractions of a day, which can fall a millisecond short.
  if (value instanceof Date) return new Date(Math.round(value.getTime() / 1000) * 1000).toJSON() ?? "Invalid Date";
  return typeof value === "object" ? JSON.stringify(value) : String(value).trim();
}
