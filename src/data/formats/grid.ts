/** Text is trimmed, and an empty cell is "". Numbers come only from formats that have them. */
export type Cell = string | number;

export interface Row {
  /** Where the row starts in the file, from 1. */
  line: number;
  cells: Cell[];
}

export type ValueLabels = Map<Cell, string>;

/** A file as rows of cells. It is parsed anew on each pass, so a large file is never held as rows. */
export interface Grid {
  rows(): Iterable<Row>;
  /** The column names, for formats that keep them apart from the rows. */
  names?: string[];
  /** For each column, what its codes stand for, in formats that say. */
  valueLabels?: (ValueLabels | undefined)[];
  /** The column that the file declares to be the weight. */
  weightIndex?: number;
  isFrom1904?: boolean;
}

/** A file's bytes, which need not all be in memory. A part that is taken may be overwritten by the next. */
export interface Bytes {
  length: number;
  subarray(start: number, end: number): Uint8Array;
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
  if (typeof value === "number") return Number.isNaN(value) ? "" : value;
  if (value === null || value === undefined) return "";
  if (value instanceof Date) return value.toJSON() ?? "Invalid Date";
  if (typeof value === "bigint" && Number.isSafeInteger(Number(value))) return Number(value);
  if (typeof value !== "object") return String(value).trim();
  return JSON.stringify(value, (_, inner) => (typeof inner === "bigint" ? String(inner) : inner));
}

/** The decimal that a single-precision number was made from: 0.35, and not 0.3499999940395355. */
export function fromSingle(value: number): number {
  return Number.isInteger(value) ? value : Number(value.toPrecision(7));
}

/** A share as text would have it: "12.5%". */
export function percentCell(percent: number): Cell {
  // Three decimals could be taken for thousands.
  return `${String(Number(percent.toPrecision(14))).replace(/\.\d{3}$/, "$&0")}%`;
}
