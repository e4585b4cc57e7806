import { quote } from "../common/errors.js";
import { looksLikeDate } from "./cells/dates.js";
import { isMissing, looksLikeNumber, roughNumber } from "./cells/numbers.js";
import { isBookkeepingName, isDateName, isScoreName, isSecondScoreName, standingOf } from "./column-names.js";
import type { Cell } from "./formats/grid.js";
import { ReadError } from "./read-error.js";
import { type Column, cellAt, namesOf, type Table } from "./table.js";
import { folded, listed } from "./wording.js";

/** The columns that hold the sentiment. */
export interface Sentiment {
  /** Records with numeric scores, records with worded answers, or one column per level. */
  shape: "scores" | "answers" | "levels";
  values: Column[];
}

/** How many of a column's first filled cells tell its kind. */
const KIND_SAMPLE = 50;

export function findDate(table: Table): Column {
  const dated = table.columns.filter((column) => mostly(table, column, looksLikeDate));
  const named = (dated.length > 0 ? dated : table.columns).filter(({ name }) => isDateName(name));
  const exact = table.columns.filter(({ name }) => folded(name) === "date");
  const found = [exact, named, dated].find((columns) => columns.length > 0);
  if (found?.length === 1) return found[0];
  const problem = found
    ? `several columns may hold the date: ${listed(namesOf(found))}`
    : `none of the columns ${listed(namesOf(table.columns))} holds dates such as 2024-03-31`;
  throw new ReadError(`${problem}. Name the date column with --date.`, "date");
}

export function findSentiment(table: Table, columns: Column[]): Sentiment {
  const ratesAverage = columns.some(({ name }) => /(above|below).?average/i.test(name));
  const isBookkeeping = (name: string): boolean =>
    isBookkeepingName(name) && !(ratesAverage && folded(name) === "average");
  const candidates = columns.filter((column) => !isBookkeeping(column.name) && !isRowNumber(table, column));
  const numeric = candidates.filter((column) => isNumeric(table, column));
  // "1 star" to "5 stars", or "negative sentiment", are levels, though each sounds like a score.
  const named = numeric.filter(({ name }) => isScoreName(name) && standingOf(name) === undefined);
  const scores = named.length > 2 ? [] : named;
  const signed = numeric.filter((column) => isSigned(table, column));
  const worded = candidates.filter((column) => isScoreName(column.name) && isWorded(table, column));

  if (scores.length === 1) {
    const second = numeric.filter(
      (each) => each !== scores[0] && (isSecondScoreName(each.name) || signed.includes(each)),
    );
    return { shape: "scores", values: second.length === 1 ? [...scores, ...second] : scores };
  }
  if (numeric.length === 2 && (scores.length === 2 || signed.length > 0)) return { shape: "scores", values: numeric };
  if (scores.length === 0 && worded.length === 1) return { shape: "answers", values: worded };
  const levels = withFaultyLevels(table, candidates, numeric);
  if (scores.length === 0 && levels.length > 1) return { shape: "levels", values: levels };
  const only = [numeric, candidates].find((found) => found.length === 1);
  if (only) return recordsIn(table, only);
  throw new ReadError(
    `it is not clear which of the columns ${listed(namesOf(table.columns))} hold the sentiment. ` +
      "Name a column of scores with --score, or the columns of counts or shares with --levels.",
    "score",
  );
}

export function recordsIn(table: Table, values: Column[]): Sentiment {
  return { shape: values.length === 1 && isWorded(table, values[0]) ? "answers" : "scores", values };
}

/** A level that is empty or garbled must be reported, not passed over: its name or its place amid the others tells it. */
function withFaultyLevels(table: Table, candidates: Column[], numeric: Column[]): Column[] {
  const isAmid = ({ index }: Column): boolean =>
    numeric.some((each) => each.index < index) && numeric.some((each) => each.index > index);
  return candidates.filter((column) => {
    if (numeric.includes(column)) return true;
    const cells = filledCells(table, column);
    if (standingOf(column.name) !== undefined) return cells.length === 0 || cells.some(looksLikeNumber);
    return isAmid(column) && cells.some(looksLikeNumber);
  });
}

/** The columns that hold these levels as their cells, if no column bears the name of one. */
export function answerColumns(table: Table, levels: string[]): Column[] {
  const answers = new Set(levels.map(folded));
  if (table.columns.some(({ name }) => answers.has(folded(name)))) return [];
  return table.columns.filter((column) => mostly(table, column, (cell) => answers.has(folded(String(cell)))));
}

/** Answers whose words give their order, such as negative, neutral and positive. */
export function orderedAnswers(table: Table, column: Column): string[] {
  const answers = [...new Set(filledCells(table, column).map((cell) => folded(String(cell))))];
  const standings = new Set(answers.map(standingOf));
  if (answers.length > 1 && standings.size === answers.length && !standings.has(undefined)) {
    return answers.sort((a, b) => Number(standingOf(a)) - Number(standingOf(b)));
  }
  throw new ReadError(
    `column ${quote(column.name)} holds words, not numbers: ${listed(answers)}. ` +
      "List them with --levels, most negative first.",
    "levels",
  );
}

export function filledCells({ sample }: Table, column: Column): Cell[] {
  return sample.map((row) => cellAt(row, column)).filter((cell) => !isMissing(cell));
}

function mostly(table: Table, column: Column, test: (cell: Cell) => boolean): boolean {
  const cells = filledCells(table, column).slice(0, KIND_SAMPLE);
  return 2 * cells.filter(test).length > cells.length;
}

export function isNumeric(table: Table, column: Column): boolean {
  return mostly(table, column, looksLikeNumber);
}

export function isWorded(table: Table, column: Column): boolean {
  return mostly(table, column, (cell) => !looksLikeNumber(cell));
}

/** Numbers from −1 to 1, some of them negative: scores, and surely not counts or shares. */
function isSigned(table: Table, column: Column): boolean {
  const numbers = filledCells(table, column).map(roughNumber);
  return numbers.some((value) => value < 0) && !numbers.some((value) => Math.abs(value) > 1);
}

/** The unnamed first column that pandas and R write. */
function isRowNumber(table: Table, column: Column): boolean {
  const cells = filledCells(table, column).map(String);
  return (
    column.name === "column 1" && new Set(cells).size === cells.length && cells.every((cell) => /^\d+$/.test(cell))
  );
}
