import { mentions } from "../../words/phrases.js";
import { type Candidate, isLevelSet, type LevelSet } from "../candidate.js";
import { areMixed, isAlike, isAmid, isRating, numberedInTurn } from "../level-sets.js";
import { NOT_QUESTIONS } from "../named-sets.js";
import { isConstant, most, type Profile, says } from "../profile.js";
import { areNearlyWhole, areProportional, isSumOf, mean, ROUNDING, subsetsWhere, sumsOf } from "../totals.js";

const isFlag = (profile: Profile): boolean => profile.areWhole && most(profile) <= 1;
const isGuess = (set: LevelSet): boolean => !set.named && set.misfit === Infinity;
const otherSets = ({ sample, named }: LevelSet) => (named ? sample.named.filter((other) => other !== named) : []);

export const areUnderstood = ({ order }: LevelSet): boolean => ["words", "numbers", "degrees"].includes(order.basis);
export const arePartlyUnderstood = ({ order }: LevelSet): boolean => order.basis === "some words";
export const areWeaklyWorded = (set: LevelSet): boolean =>
  areUnderstood(set) && set.order.isWeak && set.order.basis !== "degrees";
export const areNumberedInTurn = (set: LevelSet): boolean =>
  set.sample.arePolls &&
  !set.named &&
  numberedInTurn(set.sample.plain).some((run) => run.length === set.values.length && run[0] === set.values[0]);
export const nearnessToWhole = ({ misfit }: LevelSet): number => Math.max(0, 1 - misfit / ROUNDING);
export const isLikeUnnamedLevel = (it: Profile, set: Candidate): boolean =>
  isLikeLevel(it, set) && set.sample.named.length === 0;
export const mixQuestions = (set: LevelSet): boolean =>
  isGuess(set) && (set.sample.named.length > 1 || set.order.basis === "conflict");
export const mixUnits = (set: LevelSet): boolean =>
  !set.named &&
  (areMixed(set.values) || (set.values.length > 2 && set.values.filter(({ areWhole }) => !areWhole).length === 1));
export const areReactions = (set: LevelSet): boolean =>
  areWeaklyWorded(set) && !set.sample.arePolls && set.values.some(says("reaction"));
export const areNoQuestion = ({ named }: LevelSet): boolean => mentions(named?.topic ?? "", ...NOT_QUESTIONS);
export const lackSide = (set: LevelSet): boolean =>
  set.named !== undefined && set.order.isOneSided && leftOutBy(set).length > 0;

export const makeNearlyWhole = (set: LevelSet): boolean =>
  set.misfit < Infinity || (areUnderstood(set) && areNearlyWhole(sumsOf(set.values)));

/** How many unknown names it adds to a scale that is understood, with no whole to show for it. */
export function strangers(set: LevelSet): number {
  const addsToNamed = isGuess(set) && arePartlyUnderstood(set) && set.sample.named.length > 0;
  return addsToNamed ? set.values.filter((each) => set.sample.plain.includes(each)).length : 0;
}

/** A scale that lacks an end, or has a stranger in its midst, may have a level whose name is not understood. */
export function mayLackLevel(set: LevelSet): boolean {
  return set.named !== undefined && leftOutBy(set).some((each) => !set.order.isBalanced || isAmid(each, set.values));
}

export function arePeoplesFacts(set: LevelSet): boolean {
  const isFact = (each: Profile): boolean => isRating(each) || isFlag(each) || each.isIdentifier;
  return isGuess(set) && !set.sample.arePolls && set.values.some(isFact);
}

/** Noughts and ones that keep the books of a survey. As levels, each would be used, and each row would have one 1. */
export function areFlags({ named, sample, values }: LevelSet): boolean {
  if (named || sample.arePolls || !values.every(isFlag)) return false;
  return values.some(isConstant) || sumsOf(values).some((sum) => sum !== 1);
}

/** A file may give one question twice. Its counts also give the sample size. */
export function areCountsOfShares(set: LevelSet): boolean {
  const members = set.named?.members ?? [];
  const hasTwin = otherSets(set).some(
    (other) => other.topic === set.named?.topic && areProportional(members, other.members),
  );
  return hasTwin && members.every(({ areWhole }) => areWhole) && !areNearlyWhole(sumsOf(members));
}

/** Such as "adjusted_approve" beside "approve". */
export function repeatPlainSet(set: LevelSet): boolean {
  const isIn = (plain: Profile[], { meaning }: Profile): boolean =>
    plain.some((each) => each.meaning?.pole === meaning?.pole && each.meaning?.factor === meaning?.factor);
  const plain = otherSets(set).filter(({ topic }) => topic === "" && set.named?.topic !== "");
  return plain.some(({ members }) => set.values.every((each) => isIn(members, each)));
}

export function sumUpFinerSet(set: LevelSet): boolean {
  const finer = otherSets(set).filter(({ members }) => members.length > set.values.length);
  return finer.some(({ members }) =>
    set.values.some((each) => subsetsWhere(members, (_, parts) => isSumOf(each, parts)).length > 0),
  );
}

/** The columns that could be levels as well as those that it takes. */
export function leftOutBy(set: LevelSet): Profile[] {
  return set.sample.plain.filter((each) => !set.values.includes(each) && isLikeLevel(each, set));
}

export function isLikeLevel(column: Profile, set: Candidate): boolean {
  if (!isLevelSet(set) || !set.sample.plain.includes(column) || !isAlike(column, set.values)) return false;
  // A whole leaves room only for what its rounding could hide.
  return (
    set.misfit === Infinity || mean(column.sorted) <= 3 * set.misfit * mean(sumsOf(set.values).filter((sum) => sum > 0))
  );
}

/** Beside a table of polls, a score is only a summary of them. */
export function isNamedLevelOfPolls(column: Profile, { sample, shape, amount }: Candidate): boolean {
  const isLevel = sample.named.some(
    ({ members, topic, order }) => members.includes(column) && !order.isWeak && !mentions(topic, ...NOT_QUESTIONS),
  );
  return sample.arePolls && shape !== "levels" && !amount && isLevel;
}

export function arePollsReadAsPeople({ sample, shape, amount }: Candidate): boolean {
  return sample.arePolls && shape !== "levels" && !amount && (sample.plain.length > 1 || sample.named.length > 0);
}
