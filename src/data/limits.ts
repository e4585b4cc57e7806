import { ReadError } from "./read-error.js";
import { counted } from "./wording.js";

/** The largest data that is read; docs/data-files.md states the same figures. */
export const DATA_LIMITS = {
  bytes: 1_000_000_000,
  /** Workbooks and JSON arrays are parsed whole, which takes many times their size in memory. */
  wholeFileBytes: 50_000_000,
  unpackedWorkbookBytes: 400_000_000,
  odsCells: 5_000_000,
  /** So is Parquet, where one byte can stand for many cells. */
  parquetCells: 100_000_000,
  rows: 10_000_000,
  rowCharacters: 1_000_000,
  columns: 1_000,
  /** From the first period to the last, gaps included. */
  periods: 100_000,
  levels: 101,
  /** For each of two score columns. */
  levelsPerAxis: 21,
} as const;

export function checkFileSize(
  bytes: number,
  limit: number = DATA_LIMITS.bytes,
  advice = "Keep only the rows and columns that are needed.",
): void {
  if (bytes > limit) throw new ReadError(`the file is larger than the limit of ${limit / 1e6} MB. ${advice}`);
}

export function checkUnpackedSize(bytes: number, limit: number = DATA_LIMITS.bytes): void {
  checkFileSize(
    bytes,
    limit,
    "The limit is on its size once unpacked. Keep only the rows and columns that are needed.",
  );
}

export function checkColumnCount(columns: number): void {
  if (columns <= DATA_LIMITS.columns) return;
  throw new ReadError(`there are ${counted(columns, "column")}; the limit is ${DATA_LIMITS.columns}.`);
}
