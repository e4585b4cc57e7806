import { textAt } from "../table/table.js";
import { apartFrom, isCalled, isSizeName, likeliestSize, mentions } from "../words/phrases.js";
import type { Candidate } from "./candidate.js";
import { partedBy } from "./named-sets.js";
import { type Profile, says, TELLING_ROWS } from "./profile.js";
import { followsFrom } from "./relations.js";
import { areNearlyWhole, misfitToWhole } from "./totals.js";

// A long table has a row for each answer of a poll: the answer in one column, its key, and its amount in another.

const NEARLY_ALL = 0.8;
/** With more polls than this to a date, uneven rows are people. */
const FEW_POLLS = 4;
/** How far whole per cents, once rescaled, may be from the counts that they came from. */
const SHARE_ROUNDING = 0.015;

const isKnownKey = (key: Profile): boolean =>
  key.answers ? ["full", "part"].includes(key.grasp) : says("score", "verdict")(key);
const hasAmountName = says("share", "tally");
/** A pivot table counts its ids. */
const canBeAmount = (it: Profile): boolean =>
  !mentions(says("headcount")(it) ? apartFrom(it.heading, "key") : it.heading, "aside", "bound") && !it.isIdentifier;
/** "Tweet count", "comments" and "mean" are amounts only in what is surely a table. */
const isPlainAmount = (it: Profile): boolean =>
  isCalled(it.heading, "tally", "share") || (canBeAmount(it) && !says("key", "reaction", "summary")(it));

/** The sample seen as polls, each of which gives every answer in the key once. */
class Tabulation {
  /** The rows of the polls that have most answers. */
  private readonly polls: number[][];
  private readonly isComplete: boolean;
  /** The key is known for one, and on nearly every occasion all its answers come equally often. */
  readonly isRegular: boolean;
  /** So on many occasions, each with few polls: people do not answer like that. */
  readonly isStrict: boolean;
  /** The column that counts the people who gave each answer, unless weighted shares depart from it. */
  readonly count?: Profile;
  /** The columns that may be its amounts. */
  readonly amounts: Profile[];

  constructor(
    private readonly key: Profile,
    { table, free, occasions, settings, count: given }: Candidate["sample"],
  ) {
    const answerAt = (row: number): string => textAt(table.sample[row], key.column);
    const answers = partedBy([...occasions.keys()], (row) => occasions[row]).map((rows) => partedBy(rows, answerAt));
    // An answer that comes again starts the next poll.
    const all = answers.flatMap((own) =>
      own.reduce((a, b) => (b.length > a.length ? b : a)).map((_, poll) => own.flatMap((rows) => rows[poll] ?? [])),
    );
    this.polls = all.filter(({ length }) => length >= Math.max(2, key.texts.length / 2));
    this.isComplete = this.polls.length > 1 && this.polls.length >= NEARLY_ALL * all.length;
    const even = answers.filter((own) => own.every(({ length }) => length === own[0].length));
    const [isEven, areFew] = [
      this.isComplete && even.length >= NEARLY_ALL * answers.length,
      all.length <= FEW_POLLS * answers.length,
    ];
    this.isStrict = isEven && areFew && answers.length >= TELLING_ROWS && !free.some(({ prose }) => prose === "posts");
    this.isRegular = (isEven && isKnownKey(key)) || (this.isStrict && key.grasp === "weak");

    const varies = ({ numbers }: Profile): boolean =>
      this.polls.some((rows) => new Set(rows.map((row) => numbers[row])).size > 1);
    const isCode = key.grasp !== "full" && free.some((words) => words.grasp === "full" && followsFrom(key, words));
    const isKey = key.answers || key.isOnPoints || (key.isSigned && isKnownKey(key));
    const isOpen = isKey && !isCode && !settings.weight && settings.amount === undefined;
    const figures = free.filter((it) => isOpen && it !== key && it.canBeAmounts && varies(it));
    const count =
      isOpen && given && varies(given)
        ? given
        : likeliestSize(
            figures.filter((it) => isSizeName(it.heading)),
            (it) => it.heading,
          );
    this.count = count && (given || !figures.some((it) => this.departsFrom(it, count))) ? count : undefined;
    // A ragged table, perhaps of several questions, must not pass for single people's answers.
    const mayBeRagged = areFew && key.answers !== undefined && isKnownKey(key);
    const isPossible = (it: Profile): boolean =>
      this.isUnfit(it)
        ? this.isRegular && this.isStrict
        : this.isRegular || (isPlainAmount(it) && (this.addsUp(it) || (mayBeRagged && hasAmountName(it))));
    this.amounts = this.count ? [] : figures.filter((it) => it !== count && isPossible(it));
  }

  addsUp(it: Profile): boolean {
    const isLoose = isKnownKey(this.key) || hasAmountName(it);
    return this.isComplete && (isLoose ? areNearlyWhole(this.sumsOf(it)) : misfitToWhole(this.sumsOf(it)) < Infinity);
  }

  isUnfit(it: Profile): boolean {
    const isFigure = !hasAmountName(it) && says("score", "verdict", "confidence", "summary")(it);
    if (isPlainAmount(it)) return isFigure && !this.addsUp(it);
    return !canBeAmount(it) || (!this.addsUp(it) && (isFigure || (says("reaction")(it) && !this.isStrict)));
  }

  private sumsOf({ numbers }: Profile): number[] {
    return this.polls.map((rows) => rows.reduce((sum, row) => sum + numbers[row], 0));
  }

  private departsFrom(shares: Profile, count: Profile): boolean {
    if (!says("share")(shares) || !areNearlyWhole(this.sumsOf(shares))) return false;
    const [own, counted] = [shares, count].map((it) =>
      this.sumsOf(it).flatMap((sum, poll) => this.polls[poll].map((row) => it.numbers[row] / sum)),
    );
    return says("weighted")(shares) || own.some((share, index) => Math.abs(share - counted[index]) > SHARE_ROUNDING);
  }
}

const tabulations = new WeakMap<Profile, Tabulation>();

export function tableOf({ values: [key], sample }: Candidate): Tabulation {
  if (!tabulations.has(key)) tabulations.set(key, new Tabulation(key, sample));
  return tabulations.get(key) as Tabulation;
}

/** The rows are read as people, although each answer comes once a date and has this figure beside it. */
function isFigureOfTable(it: Profile, reading: Candidate): boolean {
  const { settings, count, free } = reading.sample;
  const isOpen = !reading.amount && !count && !settings.weight && settings.amount === undefined;
  if (!isOpen || reading.values.length > 1 || it === reading.values[0] || !tableOf(reading).isStrict) return false;
  const isFigure = it.kind !== "dates" && it.texts.length > 1 && it.texts.every((text) => /^\W?\d/.test(text));
  return (
    isFigure && !it.isIdentifier && !free.some(({ heading }) => isCalled(heading, "weight") || isSizeName(heading))
  );
}

export const TABLE = {
  ofAnswers: (_, { values: [key] }) => key.answers || isKnownKey(key),
  inRegularTable: (_, reading) => tableOf(reading).isRegular,
  addsUp: (it, reading) => tableOf(reading).addsUp(it),
  amountName: hasAmountName,
  oddAmountName: (it) => !isPlainAmount(it) && (!hasAmountName(it) || says("reaction")(it)),
  unfitAmount: (it, reading) => tableOf(reading).isUnfit(it),
  countedTable: (_, reading) =>
    tableOf(reading).isRegular && tableOf(reading).count && reading.sample.settings.count !== null,
  figureOfTable: isFigureOfTable,
  mayHeadTable(_, reading) {
    const table = tableOf(reading);
    const isRagged = !table.isRegular && table.amounts.some((it) => !table.addsUp(it));
    return isRagged || reading.sample.free.some((it) => isFigureOfTable(it, reading));
  },
  /** The size of a poll is the same for each of its answers. */
  variesWithinPoll: ({ numbers }, { amount, sample: { occasions } }) =>
    amount && new Set(occasions.map((occasion, row) => `${occasion}${numbers[row]}`)).size > 0.75 * occasions.length,
} satisfies Record<string, (it: Profile, reading: Candidate) => unknown>;
