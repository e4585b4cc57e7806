import { extent, usualRange } from "../../cells/ranges.js";
import { isNonAnswer, meaningOf, pointOf } from "../../words/answers.js";
import { apartFrom, isCalled, isSizeName, mentions, wordsOf } from "../../words/phrases.js";
import { type Candidate, isOfPolls } from "../candidate.js";
import { TABLE } from "../long-tables.js";
import { NOT_QUESTIONS } from "../named-sets.js";
import { type Profile, SMALL_POLL, says, withoutCodes } from "../profile.js";
import { agreement, followsFrom } from "../relations.js";
import { sumsOf } from "../totals.js";

/** Correlations below and above which two columns are about different things, or about the same. */
const [UNRELATED, RELATED] = [0.25, 0.6];
const HIGHEST_POINT = 10;
/** What people weigh, in kilograms or pounds. */
const [LIGHTEST, HEAVIEST] = [40, 300];

const isOpinion = says("score", "verdict");
const isBookkeeping = (it: Profile): boolean => it.isIdentifier || says("aside", "reaction", "group")(it);
const others = (it: Profile, { sample }: Candidate): Profile[] => sample.free.filter((each) => each !== it);
export const isSecondScore = ({ heading }: Profile): boolean => isCalled(heading, "secondScore");
/** A verdict in two or three numbered classes. */
const isClass = (it: Profile): boolean =>
  it.areWhole && it.least >= -1 && it.most <= 2 && it.most > it.least && isOpinion(it);

/** A probability that is called a score, such as "toxicity_score", need not be one of sentiment. */
function isOtherOdds(it: Profile): boolean {
  const subject = apartFrom(it.heading, "mark");
  return says("mark")(it) && subject !== "" && !mentions(subject, "score", "verdict") && it.areFractions;
}

/** "Negative sentiment" and "5 stars" are levels, though each sounds like a score. A lone "help_rating" is not. */
function hasScoreName(it: Profile, reading: Candidate): boolean {
  const isPoint = pointOf(it.heading) !== undefined && says("star")(it);
  if (it.kind !== "numbers" || !says("score")(it) || isOtherOdds(it) || isPoint) return false;
  const isSide = (each: Profile): boolean =>
    each.kind === "numbers" && Boolean(each.meaning?.pole) && !isBookkeeping(each);
  return (
    it.meaning?.pole === undefined ||
    says("verdict", "summary")(it) ||
    (it.isOnPoints && !others(it, reading).some(isSide))
  );
}

export const COLUMN = {
  ...TABLE,
  alone: (it, reading) =>
    others(it, reading).every(
      (each) => isBookkeeping(each) || (!each.prose && !each.answers && each.kind !== "numbers"),
    ),
  constant: (it) => it.isConstant,
  summary: says("summary", "bound"),
  prose: (it) => it.prose,
  posts: (it) => it.prose === "posts",
  besideQuestion: (_, { sample }) =>
    sample.free.some((it) => it.answers && (it.meaning?.pole || /^q\d|\?$/i.test(it.heading))),

  understood: (it) => it.grasp === "full",
  partlyUnderstood: (it) => it.grasp === "part",
  weakWords: (it) => it.grasp === "weak",
  unknownWords: (it) => it.grasp === "none",
  /** Over understood answers, "The course was useful" is a question, and "review type" no free text. */
  aside: (it) =>
    !isOpinion(it) &&
    (it.grasp === "full"
      ? isBookkeeping(it) && wordsOf(it.heading).split(" ").length <= 2
      : isBookkeeping(it) || says("text")(it)),

  scoreName: hasScoreName,
  scoreHint(it) {
    const asksOpinion = it.heading.endsWith("?") && it.meaning?.pole && !it.meaning.isWeak;
    const hasAnchors = [...it.labels.values()].some((label) => !isNonAnswer(label) && meaningOf(label));
    return says("verdict")(it) || isOtherOdds(it) || hasAnchors || Boolean(asksOpinion);
  },
  onScale: (it, { sample }) =>
    sample.settings.range
      ?.map(extent)
      .some((ends) => withoutCodes(it.sorted, ends).every((value) => value >= ends[0] && value <= ends[1])) ??
    (it.isSigned || it.isOnPoints || isClass(it) || usualRange(it.sorted)),
  /** Past any usual scale, or mostly small with a long tail, as votes for posts are. Any is, off a given range. */
  unbounded(it, { sample }) {
    const hasTail = it.most > HIGHEST_POINT && it.median < 0.15 * it.most && !it.isOnPoints;
    return sample.settings.range || (!it.arePercentages && (it.most > 100 || it.least < -100 || hasTail));
  },
  /** A probability beside a verdict. The class that a classifier picks is at least as likely as any other. */
  confidenceInLabel(it, reading) {
    const isPicked = (other: Profile): boolean =>
      isClass(other) && it.most <= 1 && it.least >= 1 / (other.most - other.least + 1) - 0.01;
    const isLabel = (other: Profile): unknown =>
      isOpinion(other) ? other.answers || other.isOnPoints || isPicked(other) : other.grasp === "full";
    const isProbability = it.areFractions || (it.least >= 30 && it.most <= 100);
    return isProbability && !reading.sample.settings.range && others(it, reading).some(isLabel);
  },
  /** Such as "approve" or "pct": what is left of a table whose other levels, or whose answers, are not there. */
  oneShare: (it) =>
    (it.meaning?.rest === "" || isCalled(it.heading, "share")) && !it.arePercentages && it.most > HIGHEST_POINT,
  codeOfOther: (it, reading) =>
    others(it, reading).some(
      (other) =>
        (other.grasp === "full" || (other.texts.length > it.texts.length && other.isOnPoints)) &&
        followsFrom(it, other),
    ),
  /** As a post's votes, or the mark for a quiz, are to the sentiment beside them. */
  unrelated(it, reading) {
    const rivals = others(it, reading).filter(
      (each) => each.grasp === "full" || (each.isSigned && !isSecondScore(each)),
    );
    const isMark = it.areWhole && !it.isSigned && !reading.sample.settings.range;
    return isMark && rivals.length > 0 && rivals.every((rival) => agreement(it, rival) < UNRELATED);
  },
  /** Scores on unlike scales, or that agree, are two measures of one thing. Beside a third, they are questions. */
  secondDimension(second, reading) {
    const [[first], { range = [], bins = [] }] = [reading.values, reading.sample.settings];
    if (Math.max(range.length, bins.length) === 2 || isSecondScore(second) || !hasScoreName(second, reading))
      return true;
    const areAlike = first.isSigned === second.isSigned && (first.isSigned || first.areWhole === second.areWhole);
    const third = others(second, reading).find(
      (it) => it !== first && it.kind === "numbers" && !isBookkeeping(it) && !isSizeName(it.heading),
    );
    return areAlike && !(agreement(first, second) > RELATED) && !third;
  },

  readAsPolls: (_, reading) => isOfPolls(reading),
  sureSize: (it) => it.isSureSize,
  /** They have their own words or names, or repeat an answer that a table would give once. */
  rowsArePeople(_, { values, sample: { free, occasions } }) {
    const keys = [...values, ...free.filter((it) => it.isGrouping)];
    const kinds = new Set(occasions.map((occasion, row) => `${occasion}${keys.map(({ cells }) => cells[row])}`));
    return (
      kinds.size < occasions.length / 2 ||
      free.some((it) => it.prose === "posts" || (says("person")(it) && it.texts.length === it.cells.length))
    );
  },
  declaredWeight: ({ column }) => column.isWeight,
  /** An aggregator's weights are about 1. A poll's weight counts only in place of its size. */
  onlySize: (it, { sample }) => it.median >= SMALL_POLL && !sample.settings.count,
  bodyWeight: (it, { sample }) =>
    it.median >= LIGHTEST &&
    it.median <= HEAVIEST &&
    !wordsOf(it.heading).includes(" ") &&
    sample.free.some((each) => each.prose === "posts" || isCalled(each.heading, "measure")),

  likeLevel: (it, { leftOut }) => leftOut?.includes(it),
  namedLevel: (it, { sample }) =>
    sample.named.some((set) => set.members.includes(it) && !set.order.isWeak && !mentions(set.topic, ...NOT_QUESTIONS)),
  besideNamedLevels: (_, { sample }) => sample.named.length > 0,
  besideLevels: (_, { sample }) => sample.named.length > 0 || sample.plain.length > 1,
  pollsReadAsPeople: (_, reading) => reading.sample.arePolls && !isOfPolls(reading),
  peopleReadAsPolls: (_, { sample, shape }) => !sample.arePolls && shape === "levels",
  /** The share of rows that have an empty cell, or 0 at every level, if they are the most. */
  mostlyLeftOut(it, { shape, values }) {
    const kept = shape === "levels" ? sumsOf(values).filter((sum) => sum > 0).length / it.cells.length : it.filled;
    return kept < 0.5 && 1 - kept;
  },
} satisfies Record<string, (it: Profile, reading: Candidate) => unknown>;
