import type { Cell } from "../formats/grid.js";
import { meaningOf } from "../words/answers.js";
import type { Profile } from "./profile.js";

// How one column of people's rows goes with another.

/** With fewer rows than this, two columns may go together, or not, by chance. */
const FEWEST_ROWS = 30;

/** Whether a column only repeats another in code, or sorts its values into bands. */
export function followsFrom(profile: Profile, source: Profile): boolean {
  const pairs = new Map<Cell, Cell>();
  const agrees = (cell: Cell, row: number): boolean =>
    (pairs.has(cell) ? pairs : pairs.set(cell, profile.cells[row])).get(cell) === profile.cells[row];
  return source.cells.every(agrees) && profile.cells.length >= Math.max(FEWEST_ROWS, 3 * pairs.size);
}

/** The size of the correlation of two columns of scores or answers; NaN if the rows are too few to tell. */
export function agreement(first: Profile, second: Profile): number {
  const [firsts, seconds] = [first, second].map(standingsIn);
  const rows = [...firsts.keys()].filter((row) => !Number.isNaN(firsts[row] + seconds[row]));
  if (rows.length < FEWEST_ROWS) return Number.NaN;
  const [x, y] = [firsts, seconds].map((values) => {
    const mean = rows.reduce((total, row) => total + values[row], 0) / rows.length;
    return rows.map((row) => values[row] - mean);
  });
  const dot = (a: number[], b: number[]): number => a.reduce((total, value, row) => total + value * b[row], 0);
  return Math.abs(dot(x, y)) / Math.sqrt(dot(x, x) * dot(y, y));
}

function standingsIn({ kind, cells, numbers }: Profile): number[] {
  if (kind === "numbers") return numbers;
  const meanings = new Map([...new Set(cells)].map((cell) => [cell, meaningOf(String(cell))]));
  return cells.map((cell) => {
    const meaning = meanings.get(cell);
    return meaning ? (meaning.pole ?? 1) * (meaning.factor ?? 1) : Number.NaN;
  });
}
