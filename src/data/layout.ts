import { quote } from "../common/errors.js";
import { looksLikeDate } from "./cells/dates.js";
import { isMissing, looksLikeNumber, roughNumber } from "./cells/numbers.js";
import {
  isBookkeepingName,
  isCountName,
  isDateName,
  isScoreName,
  isSecondScoreName,
  isWeightName,
  standingOf,
} from "./column-names.js";
import type { ReadContext } from "./context.js";
import type { Cell } from "./formats/grid.js";
import { DATA_LIMITS } from "./limits.js";
import { ReadError } from "./read-error.js";
import { type Column, cellAt, columnNamed, type Table } from "./table.js";
import { folded, listed } from "./wording.js";

/** The role of each column that is read. */
export interface Layout {
  /** Records with numeric scores, records with worded answers, or one column per level. */
  shape: "scores" | "answers" | "levels";
  date: Column;
  values: Column[];
  weight?: Column;
  count?: Column;
}

type Sentiment = Pick<Layout, "shape" | "values">;

export function chooseLayout(table: Table, context: ReadContext): Layout {
  const { settings, notes } = context;
  const date = settings.date === undefined ? findDate(table) : columnNamed(table, settings.date, "date");
  settings.date = date.name;
  const given = givenSentiment(table, context);
  const free = table.columns.filter((column) => column !== date && !given?.values.includes(column));
  const numeric = free.filter((column) => mostly(table, column, looksLikeNumber));
  const [weight, count] = (["weight", "count"] as const).map((option) => {
    const name = settings[option];
    if (name !== undefined) return name === null ? undefined : columnNamed(table, name, option);
    const fits = option === "weight" ? isWeightName : isCountName;
    return numeric.find(
      (column) => fits(column.name) && column.name !== settings.weight && column.name !== settings.count,
    );
  });
  const candidates = free.filter((column) => column !== weight && column !== count);
  const { shape, values } = given ?? findSentiment(table, candidates);

  settings[shape === "levels" ? "levels" : "score"] = namesOf(values);
  if (shape === "answers") settings.levels ??= orderedAnswers(table, values[0]);
  if (weight) settings.weight = weight.name;
  if (count) settings.count = count.name;
  refuseIdleOptions(shape, values, context);
  const unused = candidates.filter((column) => !values.includes(column) && filledCells(table, column).length > 0);
  if (unused.length > 0) notes.push(`Columns not read as sentiment: ${listed(namesOf(unused))}.`);
  return { shape, date, values, weight, count };
}

function findDate(table: Table): Column {
  const dated = table.columns.filter((column) => mostly(table, column, looksLikeDate));
  const named = (dated.length > 0 ? dated : table.columns).filter(({ name }) => isDateName(name));
  const exact = named.filter(({ name }) => folded(name) === "date");
  const found = [exact, named, dated].find((columns) => columns.length > 0);
  if (found?.length === 1) return found[0];
  const problem = found
    ? `several columns may hold the date: ${listed(namesOf(found))}`
    : `none of the columns ${listed(namesOf(table.columns))} holds dates such as 2024-03-31`;
  throw new ReadError(`${problem}. Name the date column with --date.`, "date");
}

function givenSentiment(table: Table, { settings: { score, levels } }: ReadContext): Sentiment | undefined {
  if (!score) return levels && { shape: "levels", values: levels.map((name) => columnNamed(table, name, "levels")) };
  const values = score.map((name) => columnNamed(table, name, "score"));
  const worded = levels !== undefined || (values.length === 1 && isWorded(table, values[0]));
  return { shape: worded ? "answers" : "scores", values };
}

function findSentiment(table: Table, columns: Column[]): Sentiment {
  const candidates = columns.filter((column) => !isBookkeepingName(column.name) && !isRowNumber(table, column));
  const numeric = candidates.filter((column) => mostly(table, column, looksLikeNumber));
  const numbersIn = (column: Column): number[] => filledCells(table, column).map(roughNumber);
  const isSigned = (column: Column): boolean =>
    numbersIn(column).some((value) => value < 0) && !numbersIn(column).some((value) => Math.abs(value) > 1);
  // "1 star" to "5 stars" are levels, though each sounds like a score.
  const named = numeric.filter(({ name }) => isScoreName(name));
  const scores = named.length > 2 ? [] : named;

  if (scores.length === 1) {
    const second = numeric.filter((each) => each !== scores[0] && (isSecondScoreName(each.name) || isSigned(each)));
    return { shape: "scores", values: second.length === 1 ? [...scores, ...second] : scores };
  }
  if (numeric.length === 2 && (scores.length === 2 || numeric.some(isSigned)))
    return { shape: "scores", values: numeric };
  const worded = candidates.filter((column) => isScoreName(column.name) && isWorded(table, column));
  if (worded.length === 1 && scores.length === 0) return { shape: "answers", values: worded };
  if (numeric.length === 1) return { shape: "scores", values: numeric };
  if (numeric.length > 1 && scores.length === 0) return { shape: "levels", values: withDamagedLevels(table, numeric) };
  if (candidates.length === 1)
    return { shape: isWorded(table, candidates[0]) ? "answers" : "scores", values: candidates };
  throw new ReadError(
    `it is not clear which of the columns ${listed(namesOf(table.columns))} hold the sentiment. ` +
      "Name a column of scores with --score, or the columns of counts or shares with --levels.",
    "score",
  );
}

/** A column amid the levels that holds any number is a level too: its faults must be reported, not passed over. */
function withDamagedLevels(table: Table, levels: Column[]): Column[] {
  if (levels.length > DATA_LIMITS.levels) {
    throw new ReadError(`there are ${levels.length} level columns; the limit is ${DATA_LIMITS.levels}.`, "levels");
  }
  const isDamaged = (column: Column): boolean =>
    standingOf(column.name) !== undefined && filledCells(table, column).some(looksLikeNumber);
  return table.columns.filter((column) => levels.includes(column) || isDamaged(column));
}

/** Answers whose words give their order, such as negative, neutral and positive. */
function orderedAnswers(table: Table, column: Column): string[] {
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

function refuseIdleOptions(shape: Layout["shape"], values: Column[], { settings }: ReadContext): void {
  if (shape === "answers" && values.length > 1) {
    throw new ReadError("--levels lists the answers of one --score column, not of two.", "levels");
  }
  for (const option of ["range", "bins"] as const) {
    const given = settings[option]?.length ?? 0;
    if (given > 0 && shape !== "scores") {
      throw new ReadError(`--${option} is for numeric scores, but this file is read by level. See --score.`, option);
    }
    if (given > values.length)
      throw new ReadError(`--${option} is given for two score columns, but there is one.`, option);
  }
  if (settings.values && shape !== "levels") {
    throw new ReadError("--values is for level columns, but this file is read as records. See --levels.", "values");
  }
}

function filledCells({ sample }: Table, column: Column): Cell[] {
  return sample.map((row) => cellAt(row, column)).filter((cell) => !isMissing(cell));
}

const KIND_SAMPLE = 50;

function mostly(table: Table, column: Column, test: (cell: Cell) => boolean): boolean {
  const cells = filledCells(table, column).slice(0, KIND_SAMPLE);
  return 2 * cells.filter(test).length > cells.length;
}

function isWorded(table: Table, column: Column): boolean {
  return mostly(table, column, (cell) => !looksLikeNumber(cell));
}

/** The unnamed first column that pandas and R write. */
function isRowNumber(table: Table, column: Column): boolean {
  const cells = filledCells(table, column);
  return (
    column.name === "column 1" && new Set(cells).size === cells.length && cells.every((cell) => /^\d+$/.test(`${cell}`))
  );
}

function namesOf(columns: Column[]): string[] {
  return columns.map(({ name }) => name);
}
