import { isPlainDate } from "../cells/dates.js";
import { isMissing, looksLikeNumber } from "../cells/numbers.js";

// A quotation mark at the start of unquoted text opens a cell that runs on to the next such mark, rows later.
// It is told from a real cell of several lines by those lines, which look like rows of the table.

/** The cells of one line, where a quote counts only if the same cell closes it, and those that open in vain. */
function splitLine(line: string, delimiter: string): { cells: string[]; strays: string[] } {
  const quoted = /"((?:[^"]|"")*)"/y;
  const cells: string[] = [];
  const strays: string[] = [];
  for (let start = 0; start <= line.length; ) {
    quoted.lastIndex = start;
    const inner = quoted.exec(line)?.[1];
    const isClosed = inner !== undefined && (line[quoted.lastIndex] ?? delimiter) === delimiter;
    const next = line.indexOf(delimiter, isClosed ? quoted.lastIndex : start);
    const end = next < 0 ? line.length : next;
    cells.push(isClosed ? inner.replaceAll('""', '"') : line.slice(start, end));
    if (!isClosed && line[start] === '"') strays.push(line.slice(start, end));
    start = end + 1;
  }
  return { cells, strays };
}

/** Whether a line has as many cells as a row, with dates and numbers where that has them. */
function isRowLike(line: string, row: string[], delimiter: string): boolean {
  const cells = splitLine(line, delimiter).cells.map((cell) => cell.trim());
  if (cells.length !== row.length) return false;
  const kinds = row.map((cell) => [isPlainDate, looksLikeNumber].find((test) => test(cell.trim())));
  return (
    kinds.some((test, column) => test?.(cells[column])) &&
    kinds.every((test, column) => !test || test(cells[column]) || isMissing(cells[column]))
  );
}

/** Whether the lines that were parsed as one row are really several. */
export function swallowsRows([first, ...rest]: string[], delimiter: string, width: number): boolean {
  const { cells } = splitLine(first, delimiter);
  const lines = rest.filter((line) => line !== "");
  return cells.length >= width && 2 * lines.filter((line) => isRowLike(line, cells, delimiter)).length >= lines.length;
}

/** The cells of a line that has a stray quote and is a whole row for all that. `next` is the line after it. */
export function literalRow(
  line: string,
  next: string | undefined,
  delimiter: string,
  width: number,
): string[] | undefined {
  if (!line.includes('"')) return undefined;
  const { cells, strays } = splitLine(line, delimiter);
  if (strays.length === 0 || cells.length !== width || strays.some((cell) => looksLikeNumber(cell.slice(1))))
    return undefined;
  // "Great" product: the quote is closed, so no other line can belong to the cell.
  const areClosed = strays.every((cell) => cell.split('"').length % 2 === 1);
  return areClosed || next === undefined || isRowLike(next, cells, delimiter) ? cells : undefined;
}
