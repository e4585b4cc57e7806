import { extent, isMissingCode, STARS, usualRange } from "../cells/ranges.js";
import { DATA_LIMITS } from "../limits.js";
import type { Range } from "../options.js";
import { isNonAnswer, isSummaryLine, meaningOf, pointOf } from "../words/answers.js";
import { isSettled, orderOf, withoutHesitations } from "../words/order.js";
import { apartFrom, isCalled, isDateName, isSizeName, mentions, wordsOf } from "../words/phrases.js";
import type { Candidate, Evidence } from "./candidate.js";
import { areFractions, isConstant, isIdentifier, isSigned, least, median, most, type Profile } from "./profile.js";
import { agreement, followsFrom } from "./relations.js";
import { pointsFor } from "./weigh.js";

// The readings in which each row has a score or an answer.

const MOST_POINTS = 11;
/** Wide enough for any scale of points, so that codes such as 98 stand out from it. */
const POINT_SCALES: Range = [-5, 10];
/** Correlations below and above which two columns are about different things, or about the same. */
const [UNRELATED, RELATED] = [0.25, 0.6];

/** The answers that a column of words or of labelled codes holds, if it has few enough to be a scale. */
export function answersIn(profile: Profile): string[] | undefined {
  const { column, kind, texts, sorted, labels } = profile;
  if (texts.length > DATA_LIMITS.levels) return undefined;
  const written = kind === "words" ? texts.map((text) => column.labels?.get(text) ?? text) : [...labels.values()];
  const isLabelled = kind === "numbers" && sorted.every((code) => labels.has(code));
  const answers = [...new Set(written)].filter((text) => !isNonAnswer(text, written) && !isSummaryLine(text));
  // "1 star" and "2 stars" are numbers with a unit.
  const areNames = answers.length > 1 && written.length === new Set(written).size;
  return kind === "words" || (isLabelled && areNames && !mentions(answers[1], "star")) ? answers : undefined;
}

/** How far a column's answers are understood. */
export function graspOf(profile: Profile): "full" | "weak" | "part" | "none" {
  const written = answersIn(profile) ?? [];
  const answers = withoutHesitations(written, false);
  if (answers.length < 2) return "none";
  const order = orderOf(answers);
  if (isSettled(order))
    return order.isWeak || (order.basis === "numbers" && !answers.some(meaningOf)) ? "weak" : "full";
  const known = answers.filter((answer) => meaningOf(answer)?.rest === "");
  return known.length > 1 && 2 * known.length >= answers.length ? "part" : "none";
}

export function recordReadings({ free, settings }: Evidence): Candidate[] {
  const { range } = settings;
  const wantsNumbers = range !== undefined || settings.bins !== undefined;
  const worded = wantsNumbers ? [] : free.filter((each) => answersIn(each) !== undefined);
  const numeric = free.filter((each) => each.kind === "numbers" && !worded.includes(each) && canBeScores(each, free));
  const isLabel = (profile: Profile): boolean =>
    mentions(profile.column.name, "score", "verdict")
      ? worded.includes(profile) || (numeric.includes(profile) && isOnPoints(profile))
      : worded.includes(profile) && graspOf(profile) === "full";
  const labels = free.filter(isLabel);
  const classes = numeric.filter(isClass);
  const understood = worded.filter((each) => graspOf(each) === "full");
  const rivals = [...understood, ...numeric.filter((each) => isSigned(each) && !isCalled(each.heading, "secondScore"))];

  const isAlone = worded.length + numeric.length === 1;
  const answers = worded.map((each): Candidate => {
    const points = pointsAsAnswers(each);
    return { shape: "answers", values: [each.column], points: isAlone ? Math.max(points, 1) : points };
  });
  const scores = numeric.map((profile) => {
    const isConfidence =
      range === undefined &&
      ((labels.some((label) => label !== profile) && looksLikeConfidence(profile)) ||
        classes.some((each) => isConfidenceIn(profile, each)));
    const sources = [
      ...understood,
      ...numeric.filter((each) => isOnPoints(each) && each.texts.length > profile.texts.length),
    ];
    const isCode = !mentions(profile.heading, "score") && sources.some((source) => followsFrom(profile, source));
    const points =
      pointsAsScores(profile, range, numeric) +
      pointsFor([isConfidence, -8], [isCode, -4], [range === undefined && isOtherScore(profile, rivals), -7]);
    const isDoubtful =
      isConfidence || mentions(profile.heading, "confidence", "summary", "bound") || isOneShare(profile);
    const isOnly = numeric.length === 1 && !isDoubtful;
    return { profile, points: isOnly ? Math.max(points, 1) : points };
  });
  const singles = scores.map(
    ({ profile, points }): Candidate => ({ shape: "scores", values: [profile.column], points }),
  );
  return [
    ...answers,
    ...singles,
    ...pairReadings(
      scores.filter(({ points }) => points > 0),
      free,
      Math.max(range?.length ?? 0, settings.bins?.length ?? 0) === 2,
    ),
  ];
}

/** A bare "score" may be a post's votes or the mark for a quiz. It then has nothing to do with the sentiment beside it. */
function isOtherScore(profile: Profile, rivals: Profile[]): boolean {
  const isMark = isCalled(profile.heading, "mark") && profile.areWhole && !isSigned(profile);
  return isMark && rivals.length > 0 && rivals.every((rival) => agreement(profile, rival) < UNRELATED);
}

/** A verdict in two or three numbered classes. */
function isClass(profile: Profile): boolean {
  const isFew = profile.areWhole && least(profile) >= -1 && most(profile) <= 2 && most(profile) > least(profile);
  return isFew && mentions(profile.heading, "score", "verdict");
}

/** The class that a classifier picks is at least as likely as any other. */
function isConfidenceIn(profile: Profile, classes: Profile): boolean {
  const count = most(classes) - least(classes) + 1;
  return !profile.areWhole && most(profile) <= 1 && least(profile) >= 1 / count - 0.01;
}

/** Not a key, a size, a count of likes, or the column of one level. */
function canBeScores(profile: Profile, free: Profile[]): boolean {
  const { name } = profile.column;
  if (isIdentifier(profile) && !isCalled(name, "score")) return false;
  // A heading may list its codes: "9 = don't know".
  if (isSizeName(name) || isNonAnswer(name.replace(/\d ?=[^,;]*/g, "")) || profile.sorted.length === 0) return false;
  if (isDateName(name) && least(profile) > 100) return false;
  // Words such as "age" and "price" may say what was rated.
  const isRated =
    mentions(name, "score") && (isSigned(profile) || (isOnPoints(profile) && !mentions(name, "reaction", "tally")));
  const isAllThereIs = free.length === 1 && (isSigned(profile) || usualRange(profile.sorted) === STARS);
  return isRated || isAllThereIs || !mentions(name, "aside", "reaction");
}

export function pointsAsAnswers(profile: Profile): number {
  const { name } = profile.column;
  const grasp = graspOf(profile);
  // Over understood answers, "The course was useful" is a question, and "review type" no free text.
  const isAside =
    grasp === "full"
      ? mentions(name, "aside", "reaction", "group") && wordsOf(name).split(" ").length <= 2
      : mentions(name, "aside", "reaction", "group", "text");
  return pointsFor(
    [true, { full: 4, part: 3, weak: 1, none: 0 }[grasp]],
    [mentions(name, "score"), 3],
    [!mentions(name, "score") && mentions(name, "verdict") && grasp !== "none", 2],
    [!mentions(name, "score", "verdict") && isAside, -3],
    [isConstant(profile), -3],
  );
}

function pointsAsScores(profile: Profile, range: Range[] | undefined, numeric: Profile[]): number {
  const { name } = profile.column;
  // "Negative sentiment" and "5 stars" are levels, though each sounds like a score. A lone "help_rating" is not.
  const isLoneRating = isOnPoints(profile) && !numeric.some((each) => each !== profile && each.meaning?.pole);
  const isLevel =
    (meaningOf(name)?.pole !== undefined && !mentions(name, "verdict", "summary") && !isLoneRating) ||
    (pointOf(name) !== undefined && mentions(name, "star"));
  const isNamed = mentions(name, "score") && !isLevel && !isOtherOdds(profile);
  const fits = range
    ? range.some((each) => fitsRange(profile, each))
    : isSigned(profile) || isOnPoints(profile) || isClass(profile) || usualRange(profile.sorted) !== undefined;
  const asksForOpinion = name.endsWith("?") && Boolean(profile.meaning?.pole) && !profile.meaning?.isWeak;
  const anchors = [...profile.labels.values()].filter((label) => !isNonAnswer(label));
  return pointsFor(
    [true, 1],
    [isNamed, apartFrom(name, "score") === "" ? 7 : 6],
    [!isNamed && (mentions(name, "verdict") || isOtherOdds(profile) || asksForOpinion || anchors.some(meaningOf)), 2],
    [fits, 2],
    [!fits && (range !== undefined || isUnbounded(profile)), -7],
    [mentions(name, "summary", "bound"), -5],
    [mentions(name, "confidence"), isNamed ? -7 : -1],
    [!fits && isOneShare(profile), -1],
    [isConstant(profile), -3],
  );
}

/** A probability that is called a score, such as "toxicity_score", need not be one of sentiment. */
function isOtherOdds(profile: Profile): boolean {
  const { heading } = profile;
  const subject = apartFrom(heading, "mark");
  const isOther = subject !== "" && !mentions(subject, "score", "verdict");
  return mentions(heading, "mark") && isOther && areFractions(profile);
}

/** Such as "approve" or "pct": what is left of a table whose other levels, or whose answers, are not there. */
function isOneShare(profile: Profile): boolean {
  const { heading, meaning, arePercentages } = profile;
  return (meaning?.rest === "" || isCalled(heading, "share")) && !arePercentages && most(profile) > POINT_SCALES[1];
}

function withoutCodes({ sorted }: Profile, range: Range): number[] {
  const scores = sorted.filter((value) => !isMissingCode(value, range));
  return 2 * scores.length > sorted.length ? scores : sorted;
}

function fitsRange(profile: Profile, range: Range): boolean {
  const [low, high] = extent(range);
  return withoutCodes(profile, range).every((value) => value >= low && value <= high);
}

/** Three or more whole or half points, as on a scale of stars. */
export function isOnPoints(profile: Profile): boolean {
  const points = new Set(withoutCodes(profile, POINT_SCALES));
  const isFew = points.size <= 2 * MOST_POINTS && points.size >= Math.min(3, profile.sorted.length);
  return (
    isFew &&
    [...points].every((value) => Number.isInteger(2 * value)) &&
    fitsRange(profile, POINT_SCALES) &&
    most(profile) > 1
  );
}

/** Past any usual scale, or mostly small with a long tail, as votes for posts are. */
function isUnbounded(profile: Profile): boolean {
  if (profile.arePercentages) return false;
  return most(profile) > 100 || least(profile) < -100 || (most(profile) > 10 && median(profile) < 0.15 * most(profile));
}

/** A probability, as a fraction or in per cent. */
function looksLikeConfidence(profile: Profile): boolean {
  return areFractions(profile) || (least(profile) >= 30 && most(profile) <= 100);
}

/** A second dimension must be called one, or be a score of the same kind as the first. */
function pairReadings(
  scores: { profile: Profile; points: number }[],
  free: Profile[],
  isAskedFor: boolean,
): Candidate[] {
  const isSecond = ({ column }: Profile): boolean => isCalled(column.name, "secondScore");
  const isPlain = ({ column }: Profile): boolean => !mentions(column.name, "summary", "bound", "confidence");
  const plain = scores.filter(({ profile }) => isPlain(profile));
  const named = plain.filter(
    ({ profile, points }) => mentions(profile.column.name, "score") && !isSecond(profile) && points > 6,
  );
  const signed = plain.filter(({ profile }) => isSigned(profile));
  let pair = named;
  if (named.length === 1) {
    const [first] = named;
    pair = [
      first,
      ...plain.filter(
        (each) => each !== first && (isSecond(each.profile) || (signed.includes(each) && signed.includes(first))),
      ),
    ];
  } else if (named.length === 0 && plain.length === 2) pair = signed;
  if (isAskedFor && plain.length === 2 && pair.length !== 2) pair = plain;
  if (pair.length !== 2) return [];
  // Two ratings among other numbers are more likely two questions than two dimensions.
  const others = free.filter(
    ({ kind, column: { name } }) => kind === "numbers" && !isSizeName(name) && !isCalled(name, "weight"),
  );
  const [first, second] = pair.map(({ profile }) => profile);
  // Scores on unlike scales, or that agree, are two measures of one thing.
  const areAlike = isSigned(first) === isSigned(second) && (isSigned(first) || first.areWhole === second.areWhole);
  const areDimensions = areAlike && !(agreement(first, second) > RELATED);
  const isMeant =
    isAskedFor || named.length < 2 || (areDimensions && others.filter((each) => !isIdentifier(each)).length <= 2);
  const points = Math.max(...pair.map((each) => each.points)) + (isMeant ? 2 : 0);
  return [{ shape: "scores", values: pair.map(({ profile }) => profile.column), points }];
}
