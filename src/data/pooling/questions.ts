import { quote } from "../../common/errors.js";
import type { ReadingChoice } from "../read-error.js";
import { type Column, type Table, textAt } from "../table/table.js";
import { folded } from "../wording.js";
import { isSettled, orderOf } from "../words/order.js";

const MOST_QUESTIONS = 8;

/** Answers that make no scale together may make one for each value of another column: the question. */
export function questionsApart(table: Table, answer: Column, answers: string[], where: string[]): ReadingChoice[] {
  for (const column of table.columns.filter((each) => each !== answer)) {
    const asked = new Map<string, Set<string>>();
    for (const row of table.sample) {
      const [question, text] = [textAt(row, column), folded(textAt(row, answer))];
      if (answers.includes(text)) asked.set(question, (asked.get(question) ?? new Set<string>()).add(text));
    }
    if (asked.size < 2 || asked.size > MOST_QUESTIONS) continue;
    if (![...asked.values()].every((own) => own.size > 1 && isSettled(orderOf([...own])))) continue;
    return [...asked.keys()].map((question) => ({
      description: `Only ${quote(question)}`,
      options: { where: [...where, `${column.name}=${question}`] },
    }));
  }
  return [];
}
