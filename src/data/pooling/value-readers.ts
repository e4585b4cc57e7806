import { quote } from "../../common/errors.js";
import { isMissing, isTrace, looksLikeNumber } from "../cells/numbers.js";
import { isMissingCode } from "../cells/ranges.js";
import type { ReadContext } from "../context.js";
import type { Cell, Row } from "../formats/grid.js";
import type { Layout } from "../roles/layout.js";
import { profileOf, wordedEnds } from "../roles/profile.js";
import { type Column, cellAt, cellError, textAt } from "../table/table.js";
import { detached, folded, listed } from "../wording.js";
import { isNonAnswer } from "../words/answers.js";
import { mentions } from "../words/phrases.js";
import type { AnswerBook } from "./answer-book.js";
import { finiteReader, sizeReader } from "./cell-readers.js";
import { type Omission, REMARKS } from "./left-out.js";

type NumberReader = (row: Row, column: Column) => number;
/** Gives a cell's value, or why its row is left out. */
type ValueReader = (row: Row, column: Column) => number | Omission;

/** How the cells of each role are read. */
export interface ValueReaders {
  isBlank(row: Row, column: Column): boolean;
  value: ValueReader;
  /** A count or share. */
  amount: NumberReader;
  /** A weight or a number of people. */
  size: NumberReader;
}

export function valueReaders(
  layout: Layout,
  { book, scorePost }: { book?: AnswerBook; scorePost?: NumberReader },
  context: ReadContext,
): ValueReaders {
  const { table, shape, values, amount, weight, count, arePolls } = layout;
  const numeric = [...(book || scorePost ? [] : values), weight, count, amount].filter((each) => each !== undefined);
  const readNumber = finiteReader(table, numeric, context);
  function unsigned(row: Row, column: Column, ifBlank: number): number {
    const value = isMissing(cellAt(row, column)) ? ifBlank : readNumber(row, column);
    if (!(value < 0)) return value;
    const complaint = "is negative, which a count, share or weight cannot be. If these are scores, say so (--score).";
    throw cellError(table, row, column, complaint, "score");
  }
  function readAmount(row: Row, column: Column): number {
    if (!isTrace(cellAt(row, column)))
      return unsigned(row, column, context.settings.missing === "zero" ? 0 : Number.NaN);
    const note = `Read ${quote(cellAt(row, column))}, a share too small to show, as 0.`;
    if (!context.notes.includes(note)) context.notes.push(note);
    return 0;
  }
  const readOddSize = arePolls && count ? sizeReader(table, count, context) : undefined;
  return {
    isBlank(row, column) {
      const cell = cellAt(row, column);
      return isMissing(cell) && !(book && column === values[0] && book.admits(cell));
    },
    value:
      scorePost ??
      (book
        ? answerReader(layout, book, context)
        : shape === "levels"
          ? readAmount
          : scoreReader(layout, readNumber, context)),
    amount: readAmount,
    size(row, column) {
      // In place of its size a poll may have "TBA", or only "LV".
      if (arePolls && !/\d/.test(String(cellAt(row, column)))) return Number.NaN;
      return (column === count ? readOddSize?.(row) : undefined) ?? unsigned(row, column, Number.NaN);
    },
  };
}

/** Whoever was never asked is not among those who gave no answer. */
function nonAnswer(text: string): Omission {
  return { reason: `with the non-answer ${quote(text)}`, kind: mentions(text, "notAsked") ? "meant" : "declined" };
}

function answerReader({ table }: Layout, book: AnswerBook, { settings }: ReadContext): ValueReader {
  const { levels = [], where = [] } = settings;
  return (row, column) => {
    const number = book.numberOf(cellAt(row, column));
    if (typeof number === "number") return number;
    const text = textAt(row, column);
    if (number !== "unlisted") return number === "summary" ? REMARKS : nonAnswer(text);
    const complaint = `is not one of the levels ${listed(levels)}. Add it to them (--levels), or leave it out.`;
    const without = {
      description: `Without ${quote(text)}`,
      options: { where: [...where, `${column.name}!=${text}`] },
    };
    throw cellError(table, row, column, complaint, "levels", [without]);
  };
}

/** A non-answer amid scores is words, a code with such a label, or a usual code outside a stated range. */
function scoreReader(
  { table, values }: Layout,
  readNumber: NumberReader,
  { settings: { range } }: ReadContext,
): ValueReader {
  const profiles = values.map((column) => profileOf(table, column));
  const ends = range && values.length === 1 ? wordedEnds(profiles[0].texts) : undefined;
  const answers = profiles.flatMap(({ labels }) => [...labels.values(), ...(ends ?? [])]);
  const known = new Map<string, boolean>();
  function declines(text: string): boolean {
    if (!known.has(text)) known.set(detached(text), isNonAnswer(text, answers));
    return known.get(text) === true;
  }
  const wordsIn = (cell: Cell, { labels }: Column): string | undefined =>
    labels?.get(cell) ?? (typeof cell === "string" && /[a-z]/i.test(cell) && !looksLikeNumber(cell) ? cell : undefined);
  return (row, column) => {
    const words = wordsIn(cellAt(row, column), column);
    if (words !== undefined && declines(words)) return nonAnswer(words);
    const stated = range && (range[values.indexOf(column)] ?? range[0]);
    const end = words === undefined || !ends ? undefined : stated?.[ends.indexOf(folded(words))];
    const score = end ?? readNumber(row, column);
    if (!stated || !isMissingCode(score, stated)) return score;
    return { reason: `with the code ${score}, which is outside the scale`, kind: "declined" };
  };
}
