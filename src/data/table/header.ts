import { isPlainDate, looksLikeDate } from "../cells/dates.js";
import { looksLikeNumber } from "../cells/numbers.js";
import type { ReadContext } from "../context.js";
import { type Cell, firstRows, type Grid, type Row } from "../formats/grid.js";
import { ReadError } from "../read-error.js";
import { counted, folded } from "../wording.js";
import { apartFrom, isCalled, isDateName } from "../words/phrases.js";
import { widthOf } from "./table.js";

const SEARCH_ROWS = 200;
/** Where no row shows itself to be data, the header is sought among this many. */
const TITLE_ROWS = 10;

export interface Header {
  names: Cell[];
  /** Where there are two tiers: each heading stands over the first of its columns. */
  upperTier?: Cell[];
  /** The row under the names, if the header goes on. */
  captions?: Cell[];
  /** From which the data follow. */
  firstLine: number;
}

export function findHeader(grid: Grid, { settings, notes }: ReadContext): Header {
  const rows = firstRows(grid.rows(), SEARCH_ROWS);
  if (rows.length === 0) throw new ReadError("the file is empty.");
  const data = new Set(dataRows(rows));
  const width = usualWidth(data.size > 0 ? [...data] : rows);
  // Titles may hold dates too ("Exported, 2024-03-31"), so the data start where such rows follow one another.
  const start = rows.findIndex(
    (row, index) =>
      widthOf(row) >= width &&
      rows.slice(index, index + 3).every((each) => data.has(each) || isUndated(each, row)) &&
      data.has(row),
  );
  const above = rows.slice(0, start < 0 ? TITLE_ROWS : start).filter((row) => filled(row) > 1 && !data.has(row));
  const header = likeliestHeader(above, width, settings.date);
  const top = header ?? rows[Math.max(start, 0)];
  const position = rows.indexOf(top);
  if (position > 0) notes.push(`Skipped ${counted(position, "title row")} above the table.`);
  if (!header && start >= 0) {
    notes.push('There is no header row, so the columns are called "column 1", "column 2" and so on.');
    return { names: top.cells.map(() => ""), firstLine: top.line };
  }
  const below = start < 0 ? [] : rows.slice(position + 1, start);
  const end = below.findIndex((row) => data.has(row) || !continuesHeader(row, top, rows.slice(start)));
  const further = end < 0 ? below : below.slice(0, end);
  if (further.length > 0) notes.push(`The header takes ${counted(further.length + 1, "row")}.`);
  return {
    ...joinTiers([rows[position - 1], top, further[0]]),
    captions: further[0]?.cells,
    firstLine: (further.at(-1) ?? top).line + 1,
  };
}

/** Rows with a date, or with numbers alone. A date within words counts only in a column of such, and not in a heading. */
function dataRows(rows: Row[]): Row[] {
  const hasPlainDates = 2 * rows.filter(({ cells }) => cells.some(isPlainDate)).length > rows.length;
  const hasMargin = rows.every(({ cells }) => cells[0] === "");
  // ", 1, 2, 3" is a header, unless every row starts so.
  const isNumeric = ({ cells }: Row): boolean =>
    (hasMargin || cells[0] !== "") && cells.every((cell) => cell === "" || looksLikeNumber(cell));
  const isDated = (row: Row, index: number): boolean =>
    row.cells.some((cell, column) => {
      if (isPlainDate(cell)) return true;
      const others = [rows[index + 1], rows[index + 2], rows[index - 1]];
      return !hasPlainDates && looksLikeDate(cell) && others.some((other) => looksLikeDate(other?.cells[column] ?? ""));
    });
  return rows.filter((row, index) => isDated(row, index) || (filled(row) > 1 && isNumeric(row)));
}

/** A row of data that leaves out its date, because it is that of the row above. */
function isUndated({ cells }: Row, dated: Row): boolean {
  return cells[dated.cells.findIndex(isPlainDate)] === "" && cells.some(looksLikeNumber);
}

/** The last row above the data that names the date column; failing that, the last wide one, best without numbers. */
function likeliestHeader(above: Row[], width: number, dateName: string | undefined): Row | undefined {
  const isGiven = (cell: Cell): boolean => folded(String(cell)) === folded(dateName ?? "");
  const rows = above.filter((row) => !isMetadata(row));
  const wide = rows.filter((row) => widthOf(row) >= width - 1);
  const given = dateName === undefined ? undefined : rows.findLast(({ cells }) => cells.some(isGiven));
  const last =
    given ??
    (dateName === undefined ? rows : wide).findLast(({ cells }) => cells.some(namesDate)) ??
    wide.findLast((row) => !row.cells.some(looksLikeNumber)) ??
    wide[0];
  if (!last) return undefined;
  const upper = rows[rows.indexOf(last) - 1];
  const header = upper && isShortForm(upper, last) && (!given || upper.cells.some(isGiven)) ? upper : last;
  // Joined files repeat their header.
  const text = header.cells.join();
  return rows.find((row) => row.cells.join() === text);
}

function namesDate(cell: Cell | undefined): boolean {
  return isDateName(String(cell ?? ""));
}

/** Survey tools write a short name for every column, and the questions in full under them. */
function isShortForm(upper: Row, lower: Row): boolean {
  const names = new Set(upper.cells.filter((cell) => cell !== ""));
  return names.size >= filled(lower) && namesDate(upper.cells[lower.cells.findIndex(namesDate)]);
}

function isMetadata({ cells }: Row): boolean {
  return cells.every((cell) => cell === "" || String(cell).startsWith("{"));
}

/** It names the columns that the header leaves blank; or nothing in it is a number, or occurs again in its column. */
function continuesHeader(row: Row, header: Row, data: Row[]): boolean {
  const named = row.cells.filter((cell, column) => cell !== "" && (header.cells[column] ?? "") === "");
  if (row.line === header.line + 1 && named.length > 1 && row.cells[0] === "") return true;
  const isData = (cell: Cell, column: number): boolean =>
    cell !== "" && (looksLikeNumber(cell) || data.some(({ cells }) => cells[column] === cell));
  return filled(row) > 0 && !row.cells.some(isData);
}

/** Where a header has tiers, the lower one names the answers under each question, or only their units. */
function joinTiers([above, header, below]: [Row | undefined, Row, Row | undefined]): Omit<Header, "firstLine"> {
  const isUnit = (cell: Cell): boolean => apartFrom(String(cell), "share", "tally") === "";
  const hasLowerTier = below && !isMetadata(below) && (below.cells.includes("") || header.cells.includes(""));
  const repeatsUnits = header.cells.some(
    (cell, column) => cell !== "" && isUnit(cell) && header.cells.indexOf(cell) < column,
  );
  if (!hasLowerTier && !(above && repeatsUnits)) return { names: header.cells };
  const [upper, lower] = (hasLowerTier ? [header, below] : [above, header]) as Row[];
  let question: Cell = "";
  const names = Array.from({ length: Math.max(upper.cells.length, lower.cells.length) }, (_, column) => {
    const [own = "", part = ""] = [upper.cells[column], lower.cells[column]];
    if (own !== "") question = own;
    if (part === "" || isCalled(String(part), "placeholder")) return own;
    if (!isUnit(part)) return part;
    // A unit is needed only to tell apart the columns under one heading.
    return own === "" || upper.cells[column + 1] === "" ? `${question} ${part}` : own;
  });
  return { names, upperTier: upper.cells };
}

function filled(row: Row): number {
  return row.cells.filter((cell) => cell !== "").length;
}

function usualWidth(rows: Row[]): number {
  const widths = rows.map(widthOf).sort((a, b) => a - b);
  return widths[Math.floor(widths.length / 2)];
}
