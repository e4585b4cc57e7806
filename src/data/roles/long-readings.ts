import { textAt } from "../table/table.js";
import { apartFrom, isCalled, isSizeName, likeliestSize, mentions } from "../words/phrases.js";
import type { Candidate, Evidence } from "./candidate.js";
import { isFreeText } from "./evidence.js";
import { canBeAmounts, isIdentifier, type Profile, TELLING_ROWS } from "./profile.js";
import { followsFrom } from "./relations.js";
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
  /** Complete and even on so many occasions that it is no chance, and without anyone's own words. */
  isStrict: boolean;
}

const NEARLY_ALL = 0.8;
const MOST_ANSWERS = 21;
/** With more polls than this to a date, uneven rows are people. */
const FEW_POLLS = 4;
/** How far whole per cents, once rescaled, may be from the counts that they came from. */
const SHARE_ROUNDING = 0.015;

/** The readings in which each row has one answer of a poll, in one of the `keys`, and its count or share. */
export function longReadings(evidence: Evidence, keys: Profile[]): Candidate[] {
  const { weight, amount } = evidence.settings;
  if (weight || amount !== undefined) return [];
  const understood = keys.filter((key) => graspOf(key) === "full");
  const isCode = (key: Profile): boolean =>
    !understood.includes(key) && understood.some((words) => followsFrom(key, words));
  return keys
    .filter((key) => !isCode(key))
    .filter((key) => key.texts.length > 1 && key.texts.length <= MOST_ANSWERS && (answersIn(key) || isOnPoints(key)))
    .flatMap((key) => readingsBy(key, evidence));
}

function readingsBy(key: Profile, evidence: Evidence): Candidate[] {
  const isWorded = answersIn(key) !== undefined;
  const grasp = graspOf(key);
  const isNamed = isWorded ? ["full", "part"].includes(grasp) : mentions(key.heading, "score", "verdict");
  const { polls, isComplete, isEven, pollsPerOccasion, isStrict } = tabulate(evidence, key);
  const isTable = (isNamed && isComplete && isEven) || (grasp === "weak" && isStrict);
  // A ragged table, perhaps of several questions, must not pass for single people's answers.
  const mayBeRagged = isWorded && isNamed && pollsPerOccasion <= FEW_POLLS;
  if (!isComplete && !mayBeRagged) return [];
  const reading = { shape: isWorded ? "answers" : "scores", values: [key.column] } satisfies Partial<Candidate>;
  const varies = ({ numbers }: Profile): boolean =>
    polls.some((rows) => new Set(rows.map((row) => numbers[row])).size > 1);
  const sumsOf = ({ numbers }: Profile): number[] =>
    polls.map((rows) => rows.reduce((sum, row) => sum + numbers[row], 0));
  const numeric = evidence.free.filter(
    (each) => each !== key && each.kind === "numbers" && canBeAmounts(each) && varies(each),
  );

  // A count of people makes the rows records that stand for many, unless weighted shares tell another story.
  const sizes = numeric.filter(({ heading }) => isSizeName(heading));
  const count =
    evidence.count && varies(evidence.count) ? evidence.count : likeliestSize(sizes, ({ heading }) => heading);
  const differ = (shares: Profile, people: Profile): boolean => {
    const [own, counted] = [shares, people].map((each) => {
      const sums = sumsOf(each);
      return polls.flatMap((rows, poll) => rows.map((row) => each.numbers[row] / sums[poll]));
    });
    return own.some((share, index) => Math.abs(share - counted[index]) > SHARE_ROUNDING);
  };
  const isReweighted = (shares: Profile, people: Profile): boolean =>
    mentions(shares.heading, "share") &&
    areNearlyWhole(sumsOf(shares)) &&
    (mentions(shares.heading, "weighted") || differ(shares, people));
  if (count && (evidence.count || !numeric.some((each) => isReweighted(each, count)))) {
    return isTable && evidence.settings.count !== null ? [{ ...reading, points: 14 }] : [];
  }
  return numeric.flatMap((profile): Candidate[] => {
    const { column: amount, heading } = profile;
    const isPlain = isPlainAmount(profile);
    const lastResort = isTable && isStrict ? [{ ...reading, amount, points: 2, isDoubtful: true }] : [];
    if (profile === count || !(isPlain || (isTable && canBeAmount(profile)))) return lastResort;
    const isCalledAmount = mentions(heading, "share", "tally");
    const sums = sumsOf(profile);
    const isWhole = isComplete && (isNamed || isCalledAmount ? areNearlyWhole(sums) : misfitToWhole(sums) < Infinity);
    const isReaction = !isPlain && mentions(heading, "reaction");
    const isFigure = mentions(heading, "score", "verdict", "confidence", "summary");
    if (isWhole || (isTable && (isCalledAmount || !isFigure) && (!isReaction || isStrict))) {
      const points = pointsFor(
        [isNamed || isWorded, 3],
        [isTable, 6],
        [isWhole, 3],
        [isCalledAmount, isTable ? 4 : 2],
        [isReaction, -2],
        [!isPlain && !isCalledAmount && !isReaction, -2],
      );
      return [{ ...reading, amount, points }];
    }
    if (lastResort.length > 0) return lastResort;
    return mayBeRagged && isPlain && isCalledAmount ? [{ ...reading, amount, points: pointsAsAnswers(key) }] : [];
  });
}

/** Each answer comes once on every date, and there are figures beside it: people do not answer so. */
export function isTabulatedBy(key: Profile, evidence: Evidence): boolean {
  const hasFigures = ({ texts }: Profile): boolean => texts.length > 1 && texts.every((text) => /^\W?\d/.test(text));
  return (
    evidence.settings.amount === undefined &&
    !evidence.settings.weight &&
    !evidence.count &&
    key.texts.length <= MOST_ANSWERS &&
    evidence.free.some((each) => each !== key && each.kind !== "dates" && hasFigures(each) && !isIdentifier(each)) &&
    !evidence.free.some(({ heading }) => isCalled(heading, "weight") || isSizeName(heading)) &&
    tabulate(evidence, key).isStrict
  );
}

function canBeAmount(profile: Profile): boolean {
  // A pivot table counts its ids.
  const words = mentions(profile.heading, "headcount") ? apartFrom(profile.heading, "key") : profile.heading;
  return !mentions(words, "aside", "bound") && !isIdentifier(profile);
}

/** "Tweet count", "comments" and "mean" are amounts only in what is surely a table. */
function isPlainAmount(profile: Profile): boolean {
  const { heading } = profile;
  return (
    isCalled(heading, "tally", "share") || (canBeAmount(profile) && !mentions(heading, "key", "reaction", "summary"))
  );
}

/** On each occasion, an answer that comes again starts the next poll. */
function tabulate({ table, free, occasions }: Evidence, key: Profile): Tabulation {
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
  const isComplete = polls.length > 1 && polls.length >= NEARLY_ALL * all.length;
  const isEven = even.length >= NEARLY_ALL * byOccasion.size;
  const pollsPerOccasion = all.length / byOccasion.size;
  const isStrict =
    isComplete && isEven && pollsPerOccasion <= FEW_POLLS && byOccasion.size >= TELLING_ROWS && !free.some(isFreeText);
  return { polls, isComplete, isEven, pollsPerOccasion, isStrict };
}
