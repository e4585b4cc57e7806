import { textAt } from "../table/table.js";
import { apartFrom, isCalled, isSizeName, likeliestSize, mentions } from "../words/phrases.js";
import type { Candidate, Sample } from "./candidate.js";
import { canBeAmounts, isOnPoints, isSigned, type Profile, says, TELLING_ROWS } from "./profile.js";
import { followsFrom } from "./relations.js";
import { areNearlyWhole, misfitToWhole } from "./totals.js";

// A long table has a row for each answer of a poll: the answer in one column, its key, and its amount in another.

/** The sample seen as polls, each of which gives every answer in the key once. */
interface Tabulation {
  /** The rows of the polls that have most answers. */
  polls: number[][];
  /** Nearly all do. */
  isComplete: boolean;
  /** Also the key is known for one, and on nearly every occasion all answers come equally often. */
  isRegular: boolean;
  /** So on many occasions, each with few polls: people do not answer like that. */
  isStrict: boolean;
  /** Understood answers come a few times an occasion, as in a table with holes or with several questions. */
  mayBeRagged: boolean;
}

const NEARLY_ALL = 0.8;
const MOST_ANSWERS = 101;
/** With more polls than this to a date, uneven rows are people. */
const FEW_POLLS = 4;
/** How far whole per cents, once rescaled, may be from the counts that they came from. */
const SHARE_ROUNDING = 0.015;

const tabulations = new WeakMap<Profile, Tabulation>();
const isKnownKey = (key: Profile): boolean =>
  key.answers ? ["full", "part"].includes(key.grasp) : says("score", "verdict")(key);
const tableOf = ({ values: [key], sample }: Candidate): Tabulation => tabulate(key, sample);
const sumsOf = ({ numbers }: Profile, { polls }: Tabulation): number[] =>
  polls.map((rows) => rows.reduce((sum, row) => sum + numbers[row], 0));

/** On each occasion, an answer that comes again starts the next poll. */
function tabulate(key: Profile, { table, free, occasions }: Sample): Tabulation {
  const known = tabulations.get(key);
  if (known) return known;
  const byOccasion = new Map<string, { polls: number[][]; repeats: Map<string, number> }>();
  for (const [row, name] of key.texts.length <= MOST_ANSWERS ? occasions.entries() : []) {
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
  const isEven = isComplete && even.length >= NEARLY_ALL * byOccasion.size;
  const areFew = all.length <= FEW_POLLS * byOccasion.size;
  const isStrict = isEven && areFew && byOccasion.size >= TELLING_ROWS && !free.some(({ prose }) => prose === "posts");
  const isRegular = (isEven && isKnownKey(key)) || (isStrict && key.grasp === "weak");
  const tabulation = {
    polls,
    isComplete,
    isRegular,
    isStrict,
    mayBeRagged: areFew && key.answers !== undefined && isKnownKey(key),
  };
  tabulations.set(key, tabulation);
  return tabulation;
}

/** The columns that differ between the answers of a poll, and the one among them that counts people. */
function figuresBy(key: Profile, sample: Sample): { figures: Profile[]; count?: Profile } {
  const { polls } = tabulate(key, sample);
  const varies = ({ numbers }: Profile): boolean =>
    polls.some((rows) => new Set(rows.map((row) => numbers[row])).size > 1);
  const figures = sample.free.filter(
    (each) => each !== key && each.kind === "numbers" && canBeAmounts(each) && varies(each),
  );
  const sizes = figures.filter(({ heading }) => isSizeName(heading));
  return {
    figures,
    count: sample.count && varies(sample.count) ? sample.count : likeliestSize(sizes, ({ heading }) => heading),
  };
}

/** The readings of a key as a long table. A count of people makes its rows records, unless weighted shares depart from it. */
export function longTables(records: Candidate): Candidate[] {
  const { sample, values } = records;
  const [key] = values;
  const isCode = key.grasp !== "full" && sample.free.some((words) => words.grasp === "full" && followsFrom(key, words));
  const isKey =
    values.length === 1 &&
    key.texts.length > 1 &&
    (key.answers || isOnPoints(key) || (isSigned(key) && says("score")(key))) &&
    !isCode;
  if (!isKey || sample.settings.weight || sample.settings.amount !== undefined) return [];
  const table = tabulate(key, sample);
  const { figures, count } = figuresBy(key, sample);
  const sharesOf = (column: Profile): number[] =>
    sumsOf(column, table).flatMap((sum, poll) => table.polls[poll].map((row) => column.numbers[row] / sum));
  const counted = count ? sharesOf(count) : [];
  const isReweighted = (it: Profile): boolean =>
    says("share")(it) &&
    areNearlyWhole(sumsOf(it, table)) &&
    (says("weighted")(it) || sharesOf(it).some((share, index) => Math.abs(share - counted[index]) > SHARE_ROUNDING));
  if (count && (sample.count || !figures.some(isReweighted))) return [];
  const isPossible = (amount: Profile, reading: Candidate): boolean =>
    isUnfit(amount, reading)
      ? table.isRegular && table.isStrict
      : table.isRegular || (isPlain(amount) && makesWhole(amount, reading)) || isRagged(amount, reading);
  return figures.flatMap((amount) => (amount !== count && isPossible(amount, records) ? { ...records, amount } : []));
}

function canBeAmount(it: Profile): boolean {
  // A pivot table counts its ids.
  return (
    !mentions(says("headcount")(it) ? apartFrom(it.heading, "key") : it.heading, "aside", "bound") && !it.isIdentifier
  );
}

/** "Tweet count", "comments" and "mean" are amounts only in what is surely a table. */
const isPlain = (it: Profile): boolean =>
  isCalled(it.heading, "tally", "share") || (canBeAmount(it) && !says("key", "reaction", "summary")(it));
const isNamed = says("share", "tally");

export const hasAnswers = (_: Profile, { values: [key] }: Candidate): boolean =>
  key.answers !== undefined || isKnownKey(key);
export const isRegular = (_: Profile, reading: Candidate): boolean => tableOf(reading).isRegular;
export const isNamedInRegular = (it: Profile, reading: Candidate): boolean => isNamed(it) && isRegular(it, reading);
export const isOddlyNamed = (it: Profile): boolean => !isPlain(it) && (!isNamed(it) || says("reaction")(it));

export function makesWhole(it: Profile, reading: Candidate): boolean {
  const table = tableOf(reading);
  const sums = sumsOf(it, table);
  return (
    table.isComplete &&
    (isKnownKey(reading.values[0]) || isNamed(it) ? areNearlyWhole(sums) : misfitToWhole(sums) < Infinity)
  );
}

export function isUnfit(it: Profile, reading: Candidate): boolean {
  if (!isPlain(it) && !canBeAmount(it)) return true;
  const isFigure = !isNamed(it) && says("score", "verdict", "confidence", "summary")(it);
  return !makesWhole(it, reading) && (isFigure || (!isPlain(it) && says("reaction")(it) && !tableOf(reading).isStrict));
}

/** A ragged table, perhaps of several questions, must not pass for single people's answers. */
export function isRagged(it: Profile, reading: Candidate): boolean {
  const { mayBeRagged, isRegular } = tableOf(reading);
  return mayBeRagged && !isRegular && isPlain(it) && isNamed(it) && !makesWhole(it, reading);
}

/** The key of a regular table whose amounts count people. */
export function isCounted(key: Profile, { sample }: Candidate): boolean {
  const { count, weight, amount } = sample.settings;
  if (count === null || weight || amount !== undefined || !tabulate(key, sample).isRegular) return false;
  return (
    figuresBy(key, sample).count !== undefined && longTables({ sample, shape: "answers", values: [key] }).length === 0
  );
}

/** Rows that are read as people, although each answer comes once a date and has this figure beside it. */
export function isFigureOfTable(it: Profile, reading: Candidate): boolean {
  const { shape, values, amount, sample } = reading;
  const { settings, count, free } = sample;
  if (shape === "levels" || values.length > 1 || amount || count || settings.weight || settings.amount !== undefined)
    return false;
  const isFigure =
    it.kind !== "dates" && it.texts.length > 1 && it.texts.every((text) => /^\W?\d/.test(text)) && !it.isIdentifier;
  return (
    isFigure &&
    tableOf(reading).isStrict &&
    !free.some(({ heading }) => isCalled(heading, "weight") || isSizeName(heading))
  );
}

export function mayHeadTable(key: Profile, reading: Candidate): boolean {
  const hasFigure = reading.sample.free.some((each) => each !== key && isFigureOfTable(each, reading));
  return hasFigure || longTables(reading).some(({ amount }) => amount && isRagged(amount, reading));
}
