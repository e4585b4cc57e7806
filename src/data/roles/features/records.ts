import { extent, usualRange } from "../../cells/ranges.js";
import { isNonAnswer, meaningOf, pointOf } from "../../words/answers.js";
import { apartFrom, isCalled, mentions, wordsOf } from "../../words/phrases.js";
import type { Candidate } from "../candidate.js";
import {
  areFractions,
  isOnPoints,
  isSigned,
  least,
  median,
  most,
  type Profile,
  says,
  withoutCodes,
} from "../profile.js";
import { agreement, followsFrom } from "../relations.js";

// The features of a column that gives each row an answer, a score or a post.

/** Correlations below and above which two columns are about different things, or about the same. */
const [UNRELATED, RELATED] = [0.25, 0.6];
const HIGHEST_POINT = 10;

const isSecond = ({ heading }: Profile): boolean => isCalled(heading, "secondScore");
const isOpinion = says("score", "verdict");
const othersOf = (it: Profile, { sample }: Candidate): Profile[] => sample.free.filter((each) => each !== it);

export const isGrasped =
  (grasp: Profile["grasp"]) =>
  (it: Profile): boolean =>
    it.grasp === grasp;
export const isVerdict = (it: Profile): boolean => !says("score")(it) && says("verdict")(it) && it.grasp !== "none";
export const isBareScore = (it: Profile, reading: Candidate): boolean =>
  isNamedScore(it, reading) && isCalled(it.heading, "score");
export const isNamedConfidence = (it: Profile, reading: Candidate): boolean =>
  isNamedScore(it, reading) && says("confidence")(it);
export const isNamedPosts = (it: Profile): boolean => it.prose === "posts";

/** Over understood answers, "The course was useful" is a question, and "review type" no free text. */
export function isAsideAnswer(it: Profile): boolean {
  if (isOpinion(it)) return false;
  if (it.grasp !== "full") return says("aside", "reaction", "group", "text")(it);
  return says("aside", "reaction", "group")(it) && wordsOf(it.heading).split(" ").length <= 2;
}

/** "Negative sentiment" and "5 stars" are levels, though each sounds like a score. A lone "help_rating" is not. */
export function isNamedScore(it: Profile, reading: Candidate): boolean {
  if (!says("score")(it) || isOtherOdds(it) || (pointOf(it.heading) !== undefined && says("star")(it))) return false;
  if (it.meaning?.pole === undefined || says("verdict", "summary")(it)) return true;
  return (
    isOnPoints(it) &&
    !othersOf(it, reading).some(
      (each) => each.meaning?.pole && each.kind === "numbers" && !says("aside", "reaction")(each),
    )
  );
}

/** A probability that is called a score, such as "toxicity_score", need not be one of sentiment. */
function isOtherOdds(it: Profile): boolean {
  const subject = apartFrom(it.heading, "mark");
  return says("mark")(it) && subject !== "" && !mentions(subject, "score", "verdict") && areFractions(it);
}

export function hintsAtScore(it: Profile, reading: Candidate): boolean {
  const asksOpinion = it.heading.endsWith("?") && Boolean(it.meaning?.pole) && !it.meaning?.isWeak;
  const hasAnchors = [...it.labels.values()].some((label) => !isNonAnswer(label) && meaningOf(label));
  return !isNamedScore(it, reading) && (says("verdict")(it) || isOtherOdds(it) || asksOpinion || hasAnchors);
}

export function fitsScale(it: Profile, { sample: { settings } }: Candidate): boolean {
  const holds = ([low, high]: number[]): boolean =>
    withoutCodes(it, [low, high]).every((value) => value >= low && value <= high);
  return (
    settings.range?.map(extent).some(holds) ??
    (isSigned(it) || isOnPoints(it) || isClass(it) || usualRange(it.sorted) !== undefined)
  );
}

/** Outside the given range, past any usual one, or mostly small with a long tail, as votes for posts are. */
export function fitsNoScale(it: Profile, reading: Candidate): boolean {
  const isUnbounded = most(it) > 100 || least(it) < -100 || (most(it) > HIGHEST_POINT && median(it) < 0.15 * most(it));
  return (
    !fitsScale(it, reading) && (reading.sample.settings.range !== undefined || (isUnbounded && !it.arePercentages))
  );
}

/** A verdict in two or three numbered classes. */
function isClass(it: Profile): boolean {
  return it.areWhole && least(it) >= -1 && most(it) <= 2 && most(it) > least(it) && isOpinion(it);
}

/** A probability beside a verdict. The class that a classifier picks is at least as likely as any other. */
export function isConfidenceInLabel(it: Profile, reading: Candidate): boolean {
  const isProbability = areFractions(it) || (least(it) >= 30 && most(it) <= 100);
  const isLabel = (other: Profile): boolean =>
    isClass(other) && areFractions(it) && least(it) >= 1 / (most(other) - least(other) + 1) - 0.01
      ? true
      : isOpinion(other)
        ? other.answers !== undefined || isOnPoints(other)
        : other.grasp === "full";
  return isProbability && !reading.sample.settings.range && othersOf(it, reading).some(isLabel);
}

/** Such as "approve" or "pct": what is left of a table whose other levels, or whose answers, are not there. */
export function isOneShare(it: Profile, reading: Candidate): boolean {
  const isShare = it.meaning?.rest === "" || isCalled(it.heading, "share");
  return isShare && !it.arePercentages && most(it) > HIGHEST_POINT && !fitsScale(it, reading);
}

export function isCodeOfOther(it: Profile, reading: Candidate): boolean {
  const isFiner = (other: Profile): boolean =>
    other.grasp === "full" || (isOnPoints(other) && other.texts.length > it.texts.length);
  return !says("score")(it) && othersOf(it, reading).some((other) => isFiner(other) && followsFrom(it, other));
}

/** A bare "score" may be a post's votes or the mark for a quiz. It then has nothing to do with the sentiment beside it. */
export function isUnrelatedMark(it: Profile, reading: Candidate): boolean {
  if (!isCalled(it.heading, "mark") || !it.areWhole || isSigned(it) || reading.sample.settings.range) return false;
  const rivals = othersOf(it, reading).filter((each) => each.grasp === "full" || (isSigned(each) && !isSecond(each)));
  return rivals.length > 0 && rivals.every((rival) => agreement(it, rival) < UNRELATED);
}

/** Scores on unlike scales, or that agree, are two measures of one thing. Beside a third rating, they are questions. */
export function isSecondDimension(_: Profile, reading: Candidate): boolean {
  const { values, sample } = reading;
  const [first, second] = values;
  const { range = [], bins = [] } = sample.settings;
  if (
    Math.max(range.length, bins.length) === 2 ||
    values.some(isSecond) ||
    !values.every((each) => isNamedScore(each, reading))
  )
    return true;
  const areAlike = isSigned(first) === isSigned(second) && (isSigned(first) || first.areWhole === second.areWhole);
  const hasThird = sample.free.some(
    (each) =>
      !values.includes(each) && each.kind === "numbers" && !says("size", "weight", "key")(each) && !each.isIdentifier,
  );
  return areAlike && !(agreement(first, second) > RELATED) && !hasThird;
}

/** Beside people's own answers or scores, levels are a classifier's odds, or the votes on a post. */
export function isOpinionOfPerson(it: Profile, reading: Candidate): boolean {
  if (reading.shape !== "levels" || reading.sample.arePolls || says("summary", "bound", "confidence")(it)) return false;
  if (it.answers) return it.grasp === "full" ? !isAsideAnswer(it) : it.grasp !== "none" && isOpinion(it);
  return (
    it.kind === "numbers" &&
    (isNamedScore(it, reading) ? !fitsNoScale(it, reading) : hintsAtScore(it, reading) && fitsScale(it, reading))
  );
}

/** The share of the rows that have an empty cell, or 0 at every level, if they are the most. */
export function areMostlyLeftOut({ shape, values, sample }: Candidate): number {
  const share =
    shape === "levels" && sample.settings.missing !== "zero"
      ? values[0].numbers.filter((_, row) => !(values.reduce((sum, { numbers }) => sum + numbers[row], 0) > 0)).length /
        sample.occasions.length
      : 1 - values[0].filled;
  return share > 0.5 ? share : 0;
}
