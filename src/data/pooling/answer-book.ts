import { quote } from "../../common/errors.js";
import { annotationOf } from "../cells/numbers.js";
import type { ReadContext } from "../context.js";
import type { Cell } from "../formats/grid.js";
import { DATA_LIMITS } from "../limits.js";
import { ReadError, type ReadingChoice } from "../read-error.js";
import type { Layout } from "../roles/layout.js";
import { profileOf } from "../roles/profile.js";
import type { Scale } from "../series.js";
import type { RowFilter } from "../table/filter.js";
import type { Column, Table } from "../table/table.js";
import { detached, folded, listed } from "../wording.js";
import { isNonAnswer, isSummaryLine, meaningOf } from "../words/answers.js";
import { doubtOfMiddle, unchosenAnswers } from "../words/opposites.js";
import { doubtOf, isSettled, type Order, orderOf, strayEnd, withoutHesitations } from "../words/order.js";
import { isSizeName, likeliestSize } from "../words/phrases.js";
import { questionsApart } from "./questions.js";

/** What a cell is, if not one of the answers. */
export type NoAnswer = "non-answer" | "summary" | "unlisted";

/** Stands in place of an answer's number. */
export const SIZE_LINE = -1;

/** Of the commonest answer's rows. */
const RARE = 0.1;

/** A full stop or marks of emphasis make no other answer. */
function keyOf(answer: string): string {
  return folded(answer).replace(/^\*+(?=\p{L})|(?<=\p{L})[.*]+$/gu, "");
}

/** What to offer where the words do not settle the order. An order that rests on the rows' is no advice. */
function likelyOrders({ basis }: Order, levels: string[]): string[][] {
  if (basis === "degrees") return [levels, levels.toReversed()];
  return basis === "some words" && levels.every((name) => meaningOf(name)?.pole !== undefined) ? [levels] : [];
}

/** Numbers a column's answers as they come, and puts them in order at the end, unless --levels has. */
export class AnswerBook {
  private readonly table: Table;
  private readonly column: Column;
  private readonly filter: RowFilter;
  private readonly names: string[];
  private readonly isGiven: boolean;
  /** The file's order means something: it is that of the codes, or of the rows of a poll. */
  private readonly isListed: boolean;
  /** The line of a long table that gives the sample size, such as "Base". */
  private readonly sizeLine?: string;
  private readonly known = new Map<Cell, number | NoAnswer>();
  /** How many have each answer. */
  private readonly rows: number[] = [];

  constructor({ table, filter, values: [column], amount, count }: Layout, levels: string[] | undefined) {
    this.table = table;
    this.column = column;
    this.filter = filter;
    this.isGiven = levels !== undefined;
    this.isListed = column.labels !== undefined || amount !== undefined;
    const { texts } = profileOf(table, column);
    if (amount && !count) this.sizeLine = likeliestSize(texts.filter(isSizeName), (text) => text);
    const coded = [...(column.labels ?? [])].filter(([code]) => filter.allows(column, String(code)));
    const written = column.labels
      ? coded.sort(([a], [b]) => Number(a) - Number(b)).map(([, label]) => folded(label))
      : texts;
    const keys = written.map(keyOf);
    const distinct = written.filter((_, index) => keys.indexOf(keys[index]) === index);
    const answers = distinct.filter((text) => !isNonAnswer(text, distinct) && !isSummaryLine(text));
    this.names = levels ?? withoutHesitations(answers, this.isListed);
  }

  /** "None" is an empty cell, except beside answers such as "some" and "a lot". */
  admits(blank: Cell): boolean {
    const text = folded(String(blank));
    if (this.isGiven) return this.names.some((name) => folded(name) === text);
    return text === "none" && this.names.every((name) => meaningOf(name)?.isAmount);
  }

  numberOf(cell: Cell): number | NoAnswer {
    let number = this.known.get(cell);
    if (number === undefined) {
      number = this.learn(cell);
      this.known.set(typeof cell === "string" ? detached(cell) : cell, number);
    }
    if (typeof number === "number" && number !== SIZE_LINE) this.rows[number] = (this.rows[number] ?? 0) + 1;
    return number;
  }

  private learn(cell: Cell): number | NoAnswer {
    const text = folded(this.column.labels?.get(cell) ?? String(cell));
    const { number = "", words = "" } = (this.isGiven && annotationOf(cell)) || {};
    const names = this.names.map(keyOf);
    const found = [text, String(cell), number, words]
      .map((each) => names.indexOf(keyOf(each)))
      .find((index) => index >= 0);
    if (found !== undefined) return found;
    if (isNonAnswer(text, this.isGiven ? [] : this.names) || meaningOf(text)?.isHesitant) return "non-answer";
    if (text === this.sizeLine) return SIZE_LINE;
    if (isSummaryLine(text)) return "summary";
    if (this.isGiven) return "unlisted";
    if (this.names.length >= DATA_LIMITS.levels) throw this.unordered(this.names);
    return this.names.push(detached(text)) - 1;
  }

  scale({ settings, notes, warnings }: ReadContext): Scale {
    const levels = this.isGiven ? this.names : this.completed(this.ordered(warnings, settings.where ?? []), warnings);
    settings.levels = levels;
    notes.push(`The answers in ${quote(this.column.name)}, most negative first, are ${listed(levels)} (--levels).`);
    const places = this.names.map((name) => levels.indexOf(name));
    return { name: this.column.name, levels, levelOf: (number) => places[number] };
  }

  /** Rows show only the answers that somebody gave, but the others have their places on the scale too. */
  private completed(levels: string[], warnings: string[]): string[] {
    if (this.column.labels || this.filter.names(this.column)) return levels;
    const unchosen = unchosenAnswers(levels);
    const all = [...levels, ...unchosen];
    if (unchosen.length === 0) warnings.push(...doubtOfMiddle(levels));
    else
      warnings.push(
        `No row has ${listed(unchosen)}, which the scale must also have offered. If it did not, list its answers (--levels).`,
      );
    return unchosen.length === 0 ? levels : orderOf(all).positions.map((position) => all[position]);
  }

  private ordered(warnings: string[], where: string[]): string[] {
    this.checkSpellings(where);
    // A label that nobody chose is a level all the same, if it is understood.
    const names = isSettled(orderOf(this.names)) ? this.names : this.names.filter((_, number) => this.rows[number] > 0);
    const order = orderOf(names);
    const levels = order.positions.map((position) => names[position]);
    // Answers that are all understood and yet tie are those of several questions.
    const isDoubtful = order.basis === "conflict" || (order.basis === "some words" && names.every(meaningOf));
    const stray = isSettled(order) || !this.isListed ? undefined : strayEnd(levels);
    if (stray) throw this.notUnderstood(stray, "which is not understood", where);
    if (levels.length === 1 && unchosenAnswers(levels).length > 0) return levels;
    if (levels.length < 2 || !(isSettled(order) || (this.isListed && !isDoubtful))) {
      const questions = questionsApart(this.table, this.column, levels, where);
      throw this.unordered(levels, questions.length > 0 ? questions : this.orderChoices(likelyOrders(order, levels)));
    }
    warnings.push(...doubtOf(order, levels));
    return levels;
  }

  /** "Stongly agree" would pass for a level of its own: it is rare, and unlike the others has a word that is not known. */
  private checkSpellings(where: string[]): void {
    const odd = this.names.filter((name) => meaningOf(name)?.rest !== "");
    const most = Math.max(...Object.values(this.rows));
    const slip = odd.find((name) => this.rows[this.names.indexOf(name)] < RARE * most);
    if (this.column.labels || slip === undefined || 2 * odd.length > this.names.length) return;
    throw this.notUnderstood(slip, "which is rare and not understood", where);
  }

  private notUnderstood(slip: string, remark: string, where: string[]): ReadError {
    const { name } = this.column;
    return new ReadError(
      `column ${quote(name)} holds ${quote(slip)}, ${remark}, among ${listed(this.names)}. ` +
        "Correct it, leave it out, or list all answers, most negative first (--levels).",
      "levels",
      [{ description: `Without ${quote(slip)}`, options: { where: [...where, `${name}!=${slip}`] } }],
    );
  }

  private orderChoices(orders: string[][]): ReadingChoice[] {
    return orders.map((levels) => ({
      description: `With ${quote(levels[0])} as the most negative`,
      options: { score: [this.column.name], levels },
    }));
  }

  private unordered(answers: string[], choices: ReadingChoice[] = []): ReadError {
    return new ReadError(
      `column ${quote(this.column.name)} holds words whose order is not known: ${listed(answers)}. ` +
        "List them, most negative first (--levels), or keep one question (--where).",
      "levels",
      choices,
    );
  }
}
