import { textAt } from "../table/table.js";
import { isCalled, isSizeName, mentions } from "../words/phrases.js";
import type { Candidate, Evidence } from "./candidate.js";
import { canBeAmounts, isIdentifier, type Profile } from "./profile.js";
import { answersIn, graspOf, isOnPoints } from "./score-readings.js";
import { areNearlyWhole, misfitToWhole } from "./totals.js";
import { pointsFor } from "./weigh.js";

/** The part of the polls that must have nearly every answer. */
const COMPLETE = 0.8;
const MOST_ANSWERS = 15;

/** The rows of the sample as polls: on each occasion, an answer that comes again starts the next poll. */
function pollsOf({ table, occasions }: Evidence, answers: Profile): { polls: number[][]; areEven: boolean } {
  const seen = new Map<string, number>();
  const polls = new Map<string, number[]>();
  for (const [row, occasion] of occasions.entries()) {
    const answer = `${occasion}\n${textAt(table.sample[row], answers.column)}`;
    const repeat = seen.get(answer) ?? 0;
    seen.set(answer, repeat + 1);
    polls.set(`${occasion}\n${repeat}`, [...(polls.get(`${occasion}\n${repeat}`) ?? []), row]);
  }
  const rowsByOccasion = new Map<string, Set<number>>();
  for (const [answer, count] of seen) {
    const occasion = answer.slice(0, answer.lastIndexOf("\n"));
    rowsByOccasion.set(occasion, (rowsByOccasion.get(occasion) ?? new Set()).add(count));
  }
  const even = [...rowsByOccasion.values()].filter(({ size }) => size === 1).length;
  return { polls: [...polls.values()], areEven: even >= COMPLETE * rowsByOccasion.size };
}

/** The readings in which each row has one answer of a poll, and its count or share. */
export function longReadings(evidence: Evidence, keys: Profile[]): Candidate[] {
  const { free, settings } = evidence;
  if (settings.weight || settings.amount !== undefined) return [];
  return keys.flatMap((key) => {
    const isWorded = answersIn(key) !== undefined;
    if (key.texts.length < 2 || key.texts.length > MOST_ANSWERS || !(isWorded || isOnPoints(key))) return [];
    const { polls, areEven } = pollsOf(evidence, key);
    const complete = polls.filter(({ length }) => length >= Math.max(2, 0.6 * key.texts.length));
    if (complete.length < COMPLETE * polls.length) return [];
    const isNamed = isWorded ? ["full", "part"].includes(graspOf(key)) : mentions(key.column.name, "score", "verdict");
    const variesInPolls = ({ numbers }: Profile): boolean =>
      complete.some((rows) => new Set(rows.map((row) => numbers[row])).size > 1);
    const numeric = free.filter(
      (each) => each !== key && each.kind === "numbers" && canBeAmounts(each) && variesInPolls(each),
    );
    const shape = isWorded ? "answers" : "scores";
    const isTabulated = isNamed && areEven && complete.length > 1;

    // A count of people makes the rows records that stand for many.
    const counts =
      numeric.some(({ column }) => isSizeName(column.name)) || (evidence.count && variesInPolls(evidence.count));
    if (counts) return isTabulated && settings.count !== null ? [{ shape, values: [key.column], points: 14 }] : [];
    return numeric.flatMap((amount): Candidate[] => {
      const { name } = amount.column;
      const sums = complete.map((rows) => rows.reduce((sum, row) => sum + amount.numbers[row], 0));
      const isAmountName = mentions(name, "share", "tally");
      const isWhole = isNamed || isAmountName ? areNearlyWhole(sums) : misfitToWhole(sums) < Infinity;
      const isAside =
        mentions(name, "aside", "bound") ||
        (mentions(name, "reaction", "summary") && !isCalled(name, "tally", "share"));
      const isOther = mentions(name, "score", "verdict", "confidence") && !isAmountName;
      if (isAside || isIdentifier(amount) || !((isWhole && complete.length > 1) || (isTabulated && !isOther)))
        return [];
      const points = pointsFor(
        [true, 3],
        [isTabulated, 6],
        [isWhole, 3],
        [isAmountName, 2],
        [!isNamed && !isWorded, -3],
      );
      return [{ shape, values: [key.column], amount: amount.column, points }];
    });
  });
}
