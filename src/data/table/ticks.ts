import { quote } from "../../common/errors.js";
import { looksLikeNumber } from "../cells/numbers.js";
import type { Cell, Row } from "../formats/grid.js";
import { ReadError } from "../read-error.js";
import { listed } from "../wording.js";
import { type Column, cellAt, columnsNamed, filledCells, type Table } from "./table.js";

/** With fewer ticks, it may be chance that no row has two. */
const TELLING_TICKS = 30;

/** A heading in the header's upper tier, and the columns that it spans. */
interface Question {
  heading: Cell;
  columns: Column[];
}

/** Survey tools may give each answer a column, and tick one of them. Such a question becomes one column of answers. */
export function gatherTicks(table: Table, upperTier: Cell[], notes: string[]): Table {
  const spans = questionsIn(table, upperTier);
  const ticked = spans.filter((question) => isTicked(table, question));
  if (ticked.length === 0) return table;
  const questions = spans.flatMap((question) =>
    ticked.includes(question) ? question : question.columns.map((each) => ({ heading: each.heading, columns: [each] })),
  );
  for (const { heading, columns } of ticked) {
    notes.push(`The ticks in ${columns.length} columns are the answers to ${quote(heading)}.`);
  }
  function* gather(rows: Iterable<Row>): Generator<Row> {
    for (const row of rows) {
      const cells = questions.map((question) => answerTo(question, row, table));
      yield { ...row, cells: [...cells, ...row.cells.slice(table.columns.length)] };
    }
  }
  const columns = columnsNamed(questions.map(({ heading }) => heading)).map((column) => ({
    ...column,
    isFrom1904: table.columns[0].isFrom1904,
    labels: offeredAnswers(questions[column.index]),
  }));
  return { ...table, columns, rows: () => gather(table.rows()), sample: [...gather(table.sample)] };
}

function questionsIn({ columns }: Table, upperTier: Cell[]): Question[] {
  const questions: Question[] = [];
  for (const column of columns) {
    const heading = upperTier[column.index] ?? "";
    if (heading !== "" || questions.length === 0) questions.push({ heading, columns: [] });
    questions[questions.length - 1].columns.push(column);
  }
  return questions;
}

function ticksIn(row: Row, columns: Column[]): Column[] {
  return columns.filter((column) => cellAt(row, column) !== "");
}

/** No row has two ticks, and a column's tick never varies: the answer, its code, or a mark. Unnamed ones are empty. */
function isTicked(table: Table, { heading, columns }: Question): boolean {
  if (heading === "" || columns.length < 2) return false;
  const ticks = table.sample.map((row) => ticksIn(row, columns).length);
  return (
    ticks.filter((count) => count === 1).length >= Math.min(TELLING_TICKS, ticks.length / 2) &&
    ticks.every((count) => count <= 1) &&
    columns.every((column) => new Set(filledCells(table, column)).size <= Number(column.heading !== ""))
  );
}

function answerTo({ heading, columns }: Question, row: Row, table: Table): Cell {
  if (columns.length === 1) return cellAt(row, columns[0]);
  const answers = ticksIn(row, columns).map((column) => column.heading);
  if (answers.length <= 1) return answers[0] ?? "";
  throw new ReadError(`${table.placeOf(row.line)}: ${quote(heading)} has several answers, ${listed(answers)}.`);
}

/** Worded answers, in the questionnaire's order and with those that nobody chose. */
function offeredAnswers({ columns }: Question): Column["labels"] {
  const answers = columns.flatMap(({ heading }) => heading || []);
  return answers.length > 1 && !answers.some(looksLikeNumber)
    ? new Map(answers.map((answer) => [answer, answer]))
    : undefined;
}
