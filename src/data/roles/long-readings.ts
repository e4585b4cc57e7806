import { textAt } from "../table/table.js";
import { isCalled, isSizeName, mentions } from "../words/phrases.js";
import type { Candidate, Evidence } from "./candidate.js";
import { canBeAmounts, isIdentifier, type Profile } from "./profile.js";
import { answersIn, graspOf, isOnPoints, pointsAsAnswers } from "./score-readings.js";
import { areNearlyWhole, misfitToWhole } from "./totals.js";
import { pointsFor } from "./weigh.js";

/** The sample seen as polls, each of which gives every answer once. */
interface Tabulation {
  /** The rows of the polls that have most answers. */
  polls: number[][];
  /** Nearly all do. */
  isComplete: boolean;
  /** On nearly every occasion, all answers come equally often. */
  isEven: boolean;
  pollsPerOccasion: number;
}

const NEARLY_ALL = 0.8;
const MOST_ANSWERS = 21;
/** With more polls than this to a date, uneven rows are people. */
const FEW_POLLS = 4;

/** The readings in which each row has one answer of a poll, in one of the `keys`, and its count or share. */
export function longReadings(evidence: Evidence, keys: Profile[]): Candidate[] {
  const { weight, amount } = evidence.settings;
  if (weight || amount !== undefined) return [];
  return keys
    .filter((key) => key.texts.length > 1 && key.texts.length <= MOST_ANSWERS && (answersIn(key) || isOnPoints(key)))
    .flatMap((key) => readingsBy(key, evidence));
}

function readingsBy(key: Profile, evidence: Evidence): Candidate[] {
  const isWorded = answersIn(key) !== undefined;
  const isNamed = isWorded ? ["full", "part"].includes(graspOf(key)) : mentions(key.heading, "score", "verdict");
  const { polls, isComplete, isEven, pollsPerOccasion } = tabulate(evidence, key);
  const isTable = isNamed && isComplete && isEven;
  // A ragged table, perhaps of several questions, must not pass for single people's answers.
  const mayBeRagged = isWorded && isNamed && pollsPerOccasion <= FEW_POLLS;
  if (!isComplete && !mayBeRagged) return [];
  const reading = { shape: isWorded ? "answers" : "scores", values: [key.column] } satisfies Partial<Candidate>;
  const varies = ({ numbers }: Profile): boolean =>
    polls.some((rows) => new Set(rows.map((row) => numbers[row])).size > 1);
  const numeric = evidence.free.filter(
    (each) => each !== key && each.kind === "numbers" && canBeAmounts(each) && varies(each),
  );

  // A count of people makes the rows records that stand for many.
  if (numeric.some(({ heading }) => isSizeName(heading)) || (evidence.count && varies(evidence.count))) {
    return isTable && evidence.settings.count !== null ? [{ ...reading, points: 14 }] : [];
  }
  return numeric.filter(canBeAmount).flatMap(({ column: amount, heading, numbers }) => {
    const isCalledAmount = mentions(heading, "share", "tally");
    const sums = polls.map((rows) => rows.reduce((sum, row) => sum + numbers[row], 0));
    const isWhole = isComplete && (isNamed || isCalledAmount ? areNearlyWhole(sums) : misfitToWhole(sums) < Infinity);
    if (isWhole || (isTable && (isCalledAmount || !mentions(heading, "score", "verdict", "confidence")))) {
      const points = pointsFor([isNamed || isWorded, 3], [isTable, 6], [isWhole, 3], [isCalledAmount, 2]);
      return [{ ...reading, amount, points }];
    }
    return mayBeRagged && isCalledAmount ? [{ ...reading, amount, points: pointsAsAnswers(key) }] : [];
  });
}

function canBeAmount(profile: Profile): boolean {
  const { heading } = profile;
  if (isCalled(heading, "tally", "share")) return true;
  return !mentions(heading, "aside", "bound", "reaction", "summary") && !isIdentifier(profile);
}

/** On each occasion, an answer that comes again starts the next poll. */
function tabulate({ table, occasions }: Evidence, key: Profile): Tabulation {
  const byOccasion = new Map<string, { polls: number[][]; repeats: Map<string, number> }>();
  for (const [row, name] of occasions.entries()) {
    const occasion = byOccasion.get(name) ?? { polls: [] as number[][], repeats: new Map<string, number>() };
    byOccasion.set(name, occasion);
    const answer = textAt(table.sample[row], key.column);
    const repeat = occasion.repeats.get(answer) ?? 0;
    occasion.repeats.set(answer, repeat + 1);
    occasion.polls[repeat] = [...(occasion.polls[repeat] ?? []), row];
  }
  const all = [...byOccasion.values()].flatMap(({ polls }) => polls);
  const polls = all.filter(({ length }) => length >= Math.max(2, key.texts.length / 2));
  const even = [...byOccasion.values()].filter(({ repeats }) => new Set(repeats.values()).size === 1);
  return {
    polls,
    isComplete: polls.length > 1 && polls.length >= NEARLY_ALL * all.length,
    isEven: even.length >= NEARLY_ALL * byOccasion.size,
    pollsPerOccasion: all.length / byOccasion.size,
  };
}
