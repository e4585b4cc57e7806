import type { Forecast } from "../../forecast/types.js";

/** A table for people to read, on a terminal or a page. */
export interface DisplayTable {
  caption: string;
  header: string[];
  rows: string[][];
}

export const MOST_TABULATED_LEVELS = 11;

/** A table with a row for each period, which says where trust ends, if it does. */
export function trustColumn({ periods, trustedPeriods }: Forecast, table: DisplayTable): DisplayTable {
  if (trustedPeriods >= periods.length) return table;
  const rows = table.rows.map((row, index) => [...row, index < trustedPeriods ? "yes" : "no"]);
  return { ...table, header: [...table.header, "trusted"], rows };
}

/** In characters: what fits across A4, a column's padding, and the width at which a row's name wraps. */
const PAGE_WIDTH = 90;
const PADDING = 2;
const WIDEST_NAME = 20;

/** A table too wide for a page, as several that each repeat its first column. Headings wrap between words. */
export function inPieces({ caption, header, rows }: DisplayTable): DisplayTable[] {
  const widthOf = (column: number): number =>
    rows.reduce(
      (widest, row) => Math.max(widest, row[column]?.length ?? 0),
      Math.max(...header[column].split(" ").map(({ length }) => length)),
    );
  const pieces: number[][] = [];
  let room = 0;
  for (let column = 1; column < header.length; column++) {
    const width = widthOf(column) + PADDING;
    if (width > room) {
      pieces.push([0]);
      room = PAGE_WIDTH - Math.min(widthOf(0), WIDEST_NAME);
    }
    pieces[pieces.length - 1].push(column);
    room -= width;
  }
  return pieces.map((columns, index) => ({
    caption: index === 0 ? caption : `${caption} (continued)`,
    header: columns.map((column) => header[column]),
    rows: rows.map((row) => columns.map((column) => row[column] ?? "")),
  }));
}
