import { looksLikeNumber } from "../cells/numbers.js";
import { isNonAnswer, pointOf } from "../words/answers.js";
import type { Order } from "../words/order.js";
import { apartFrom, isCalled, isSizeName, mentions } from "../words/phrases.js";
import { type NamedSet, namedSets, orderAmong } from "./named-sets.js";
import { canBeAmounts, isConstant, isIdentifier, least, median, most, type Profile, TELLING_ROWS } from "./profile.js";
import { areNearlyWhole, isDerivedFrom, misfitToWhole, subsetsWhere, sumsOf } from "./totals.js";

/** A set of columns that may be the levels of one scale. */
export interface LevelSet {
  members: Profile[];
  order: Order;
  /** Of their sum to a whole; Infinity if it makes none. */
  misfit: number;
  /** If their names alone picked them. */
  named?: NamedSet;
  /** Columns that a named set leaves out, although they could be levels too. */
  leftOut: Profile[];
}

interface SortedColumns {
  named: NamedSet[];
  /** Could be levels, but are in no named set. */
  unexplained: Profile[];
  /** Don't-knows and the like, which count towards the whole. */
  nonAnswers: Profile[];
}

const MOST_SETS = 8;
const MOST_TOTALS = 20;
const HIGHEST_RATING = 10;
/** A garbled level has few different cells, unlike a column of remarks with a number among them. */
const MOST_GARBLED = 3;

/** Puts forward each named set, alone and with the unexplained columns; and any of these that add up to a whole. */
export function levelSets(free: Profile[]): LevelSet[] {
  const numeric = free.filter(({ kind }) => kind === "numbers");
  const { named, unexplained, nonAnswers } = sortColumns(free, numeric);
  const totals = numeric.filter((each) => !named.some(({ members }) => members.includes(each))).slice(0, MOST_TOTALS);
  const declined = nonAnswers.length > 0 ? sumsOf(nonAnswers) : undefined;
  function misfitOf(sums: number[], members: Profile[]): number {
    // Of three unnamed columns, one that is the sum of the others may as well be a level beside a difference.
    const others = members.length > 2 || named.length > 0 ? totals.filter((each) => !members.includes(each)) : [];
    const withDeclined = declined && sums.map((sum, row) => sum + (declined[row] || 0));
    return Math.min(misfitToWhole(sums, others), withDeclined ? misfitToWhole(withDeclined, others) : Infinity);
  }
  const setOf = (members: Profile[]): LevelSet => ({
    members,
    order: orderAmong(members),
    misfit: misfitOf(sumsOf(members), members),
    leftOut: [],
  });
  const joined = (core: Profile[], others: Profile[]): Profile[] =>
    [...core, ...others].sort((a, b) => a.column.index - b.column.index);
  const wholesWith = (core: Profile[]): Profile[][] =>
    subsetsWhere(
      joined(core, unexplained),
      (sums, subset) => core.every((each) => subset.includes(each)) && misfitOf(sums, subset) < Infinity,
    ).slice(0, MOST_SETS);

  const cores = named.map((set) => ({
    ...setOf(set.members),
    named: set,
    leftOut: unexplained.filter((each) => isAlike(each, set.members)),
  }));
  const open = cores.filter(({ misfit }) => misfit > 1e-9).slice(0, MOST_SETS);
  const counts = areMixed(unexplained) ? unexplained.filter(({ areWhole }) => areWhole) : [];
  const wider =
    cores.length > 0
      ? open.flatMap(({ members, leftOut }) => [joined(members, leftOut), ...wholesWith(members)])
      : [unexplained, ...wholesWith([]), counts];
  const sets = [...cores, ...wider.filter(({ length }) => length > 1).map(setOf)];
  const keys = sets.map(({ members }) => members.map(({ column }) => column.index).join());
  return sets.filter((_, index) => keys.indexOf(keys[index]) === index);
}

function sortColumns(free: Profile[], numeric: Profile[]): SortedColumns {
  const amounts = free.filter((each) => (each.kind === "numbers" ? canBeAmounts(each) : isFaultyLevel(each, numeric)));
  const headings = amounts.map(({ heading }) => heading);
  const declined = amounts.filter(({ heading }) => isNonAnswer(heading, headings));
  const answers = amounts.filter((each) => !declined.includes(each) && !isSizeName(each.heading));
  const named = namedSets(answers, numeric);
  const levels = named.flatMap(({ members, overlapping }) => [...members, ...overlapping]);
  const others = answers.filter((each) => !levels.includes(each));
  const scales =
    named.length > 0 ? named.map(({ members }) => members) : [others.filter(({ meaning }) => meaning?.pole)];
  const lacksAsMiddle = (profile: Profile): boolean =>
    scales.some((scale) => isAmid(profile, scale) && !scale.some(({ meaning }) => meaning?.pole === 0));
  const unsure = others.filter((each) => scales[0].length > 1 && each.meaning?.isHesitant && !lacksAsMiddle(each));
  const rest = others.filter((each) => !unsure.includes(each) && !isAside(each));
  const varied = rest.filter(
    (each) => !isIdentifier(each) && !(isConstant(each) && most(each) > 0) && !isDerivedFrom(each, levels),
  );
  // Without them there would be no scale, so these columns only happen to be steady.
  const isTooFew = named.length === 0 && varied.length < 2;
  return {
    named,
    unexplained: isTooFew ? rest.filter(({ column }) => column.heading !== "" || column.index > 0) : varied,
    nonAnswers: [...declined, ...unsure],
  };
}

/** A level that is empty or garbled must be reported, not passed over: its name or its place amid the others tells it. */
function isFaultyLevel(profile: Profile, numeric: Profile[]): boolean {
  const { kind, texts, meaning } = profile;
  if (kind === "empty") return meaning?.rest === "" && !meaning.isWeak;
  return (
    texts.some(looksLikeNumber) && (meaning?.rest === "" || (isAmid(profile, numeric) && texts.length <= MOST_GARBLED))
  );
}

export function isAmid({ column: { index } }: Profile, others: Profile[]): boolean {
  return others.some(({ column }) => column.index < index) && others.some(({ column }) => column.index > index);
}

/** Its name, or its emptiness, says that it is no level. */
function isAside({ column, heading, meaning, filled }: Profile): boolean {
  if (column.heading === "") return filled < 0.5;
  const isAnswer =
    meaning?.rest === "" && !meaning.isWeak && !isCalled(heading, "summary") && !isCalled(heading, "reaction");
  if (isAnswer || pointOf(heading) !== undefined) return false;
  const words = apartFrom(heading, "tally") || heading;
  return mentions(words, "aside", "reaction", "summary", "bound", "confidence", "score", "date", "secondScore");
}

/** Counts are whole numbers, and a missing share is small. */
function isAlike(profile: Profile, levels: Profile[]): boolean {
  const sums = sumsOf(levels);
  if (areNearlyWhole(sums)) return median(profile) <= Math.max(...sums.filter((sum) => sum > 0)) / 2;
  return profile.areWhole || !levels.every(({ areWhole }) => areWhole);
}

/** Counts beside fractions, or beside ratings. */
export function areMixed(members: Profile[]): boolean {
  const isOdd = (each: Profile): boolean => !each.areWhole || (isRating(each) && each.texts.length > 3);
  const hasCounts = members.some((each) => each.areWhole && most(each) > 100 && each.sorted.length >= TELLING_ROWS);
  return hasCounts && members.some(isOdd);
}

export function isRating(profile: Profile): boolean {
  return profile.areWhole && least(profile) > 0 && most(profile) > 1 && most(profile) <= HIGHEST_RATING;
}
