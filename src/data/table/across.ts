import { isCalendarNumber, isPlainDate, looksLikeDate } from "../cells/dates.js";
import { isMissing, looksLikeNumber } from "../cells/numbers.js";
import type { ReadContext } from "../context.js";
import { type Cell, firstRows, type Grid, type Row } from "../formats/grid.js";
import { checkColumnCount, DATA_LIMITS } from "../limits.js";
import { ReadError } from "../read-error.js";
import { counted, listed } from "../wording.js";
import { meaningOf, pointOf } from "../words/answers.js";

const SEARCH_ROWS = 30;
const FEWEST_DATES = 3;

/** A table with its dates across the top, turned so that they run down; undefined for any other. */
export function turnedIfAcross(grid: Grid, { notes }: ReadContext): Grid | undefined {
  const top = firstRows(grid.rows(), SEARCH_ROWS);
  const written = grid.names ? [{ line: 0, cells: grid.names }, ...top] : top;
  const rows = written.map((row, index) => (index > 0 && underYears(row, written[index - 1])) || row);
  const heads = (row: Row, index: number): boolean =>
    rows[index + 1] === written[index + 1] && headsDates(row, rows.slice(index + 1));
  const position = rows.findIndex(heads);
  if (position < 0) return undefined;
  const header = rows[position];
  const dated = datedColumns(header);
  const leading = [...Array(dated[0]).keys()];
  const body = bodyOf(grid, header, dated);

  const understood = leading.map((column) => body.filter(({ cells }) => isAnswer(String(cells[column]))).length);
  const answers = understood.lastIndexOf(Math.max(...understood));
  const keys = leading.filter((column) => column !== answers && body.some(({ cells }) => cells[column] !== ""));
  const { headings, blocks } = blocksOf(body, answers, keys);

  notes.push("The dates run across the file, so each of its rows was read as a column.");
  const others = header.cells.filter((cell, column) => column > dated[0] && cell !== "" && !dated.includes(column));
  if (others.length > 0) notes.push(`Left out ${listed(others.map(String))} among the dates.`);
  function* turned(): Generator<Row> {
    for (const column of dated) {
      for (const { key, members } of blocks) {
        const values = headings.map((_, index) => members[index]?.cells[column] ?? "");
        yield { line: column + 1, cells: [header.cells[column], ...key, ...values] };
      }
    }
  }
  return { names: ["date", ...keys.map((column) => String(header.cells[column])), ...headings], rows: turned };
}

/** A row of months or quarters, each joined to the year that stands above it or above the first of its run. */
function underYears({ line, cells }: Row, above: Row): Row | undefined {
  let year = "";
  const joined = cells.map((cell, column) => {
    if (/^\d{4}$/.test(String(above.cells[column]))) year = String(above.cells[column]);
    return year && /^\p{L}/u.test(String(cell)) && isPlainDate(`${cell} ${year}`) ? `${cell} ${year}` : cell;
  });
  return joined.filter((cell, column) => cell !== cells[column]).length >= FEWEST_DATES
    ? { line, cells: joined }
    : undefined;
}

function isAnswer(label: string): boolean {
  return meaningOf(label) !== undefined || pointOf(label) !== undefined;
}

function datedColumns({ cells }: Row): number[] {
  return cells.flatMap((cell, column) => (looksLikeDate(cell) || isCalendarNumber(cell) ? [column] : []));
}

/** Mostly different dates, over rows that start with a name and go on in numbers. */
function headsDates(row: Row, below: Row[]): boolean {
  const dated = datedColumns(row);
  const rest = row.cells.slice(dated[0]).filter((cell) => cell !== "");
  if (!(dated[0] > 0) || new Set(dated.map((column) => row.cells[column])).size < FEWEST_DATES) return false;
  if (2 * dated.length <= rest.length || row.cells.slice(0, dated[0]).some(looksLikeNumber)) return false;
  // A row of remarks or links says nothing against the others.
  const figures = below.filter(({ cells }) => dated.some((column) => /^\W?\d/.test(String(cells[column]))));
  const cells = figures
    .flatMap((each) => dated.map((column) => each.cells[column] ?? ""))
    .filter((cell) => !isMissing(cell));
  const isLikeHeading = (cell: Cell): boolean =>
    isCalendarNumber(cell) && String(cell).length === String(rest[0]).length;
  const values = cells.filter((cell) => looksLikeNumber(cell) && !isLikeHeading(cell));
  return 2 * values.length > cells.length;
}

/** The rows under the dates that hold numbers: headings and footnotes hold none. */
function bodyOf(grid: Grid, header: Row, dated: number[]): Row[] {
  const body: Row[] = [];
  for (const row of grid.rows()) {
    const repeatsDates = dated.every((column) => row.cells[column] === header.cells[column]);
    if (row.line <= header.line || repeatsDates || !dated.some((column) => looksLikeNumber(row.cells[column] ?? "")))
      continue;
    if (body.push(row) * dated.length > DATA_LIMITS.rows) {
      throw new ReadError(
        `there are more than ${counted(DATA_LIMITS.rows, "value")}. Keep only the rows that are needed.`,
      );
    }
  }
  return body;
}

/** Rows that agree in the key columns, such as a region, make one block, with a member for each heading. */
function blocksOf(
  body: Row[],
  answers: number,
  keys: number[],
): { headings: string[]; blocks: { key: Cell[]; members: Row[] }[] } {
  const headings: string[] = [];
  const blocks = new Map<string, { key: Cell[]; members: Row[] }>();
  let key: Cell[] = [];
  for (const row of body) {
    // A key is often written only on the first row of its block.
    key = keys.map((column, index) => (row.cells[column] === "" ? (key[index] ?? "") : row.cells[column]));
    const block = blocks.get(JSON.stringify(key)) ?? { key, members: [] };
    blocks.set(JSON.stringify(key), block);
    const heading = String(row.cells[answers]);
    const free = headings.findIndex((each, index) => each === heading && !block.members[index]);
    block.members[free < 0 ? headings.push(heading) - 1 : free] = row;
    checkColumnCount(headings.length);
  }
  return { headings, blocks: [...blocks.values()] };
}
