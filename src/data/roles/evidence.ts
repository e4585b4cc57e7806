import type { Candidate, LevelSet } from "./candidate.js";
import * as date from "./features/dates.js";
import * as levels from "./features/levels.js";
import * as record from "./features/records.js";
import * as size from "./features/sizes.js";
import * as table from "./long-tables.js";
import { isConstant, type Profile, says } from "./profile.js";
import type { Rule } from "./weigh.js";

// All the evidence for giving a column a role: what may hold of it, and how many points that is worth.
// A reading's points are the sum over its roles, less the price of what it leaves unexplained.

const always = (): boolean => true;

export const DATE: Rule<date.Dating, date.Dating[]>[] = [
  [5, date.isSpelled],
  [2, date.isPlain],
  [2, date.isNamed],
  [4, date.isRowsOwn],
  [6, date.isJustDate],
  [3, date.endsFieldwork],
  [1, date.isOnlyNamed],
  [2, date.mayBeSerial],
  [4, date.isNamedSerial],
  [-2, date.isSparse],
  [-4, date.isFixed],
  [-20, date.yieldsToOwn],
];

/** Of the set as a whole. */
export const LEVELS: Rule<LevelSet, LevelSet>[] = [
  [1, always],
  [4, levels.areUnderstood],
  [2, levels.arePartlyUnderstood],
  [-2, levels.areWeaklyWorded],
  [2, levels.areNumberedInTurn],
  [2, levels.makeNearlyWhole],
  [3, levels.nearnessToWhole],
  [6, levels.areCountsOfShares],
  [-1, levels.strangers],
  [-2, levels.mayLackLevel],
  [-2, levels.lackSide],
  [-2, levels.mixQuestions],
  [-1, levels.mixUnits],
  [-3, levels.arePeoplesFacts],
  [-5, levels.areFlags],
  [-3, levels.areReactions],
  [-3, levels.areNoQuestion],
  [-3, levels.repeatPlainSet],
  [-8, levels.sumUpFinerSet],
];

export const ANSWER: Rule<Profile, Candidate>[] = [
  [4, record.isGrasped("full")],
  [3, record.isGrasped("part")],
  [1, record.isGrasped("weak")],
  [3, says("score")],
  [2, record.isVerdict],
  [-3, record.isAsideAnswer],
  [-3, isConstant],
  [10, table.isCounted],
  [0, table.mayHeadTable, "ask"],
];

export const SCORE: Rule<Profile, Candidate>[] = [
  [1, always],
  [6, record.isNamedScore],
  [1, record.isBareScore],
  [2, record.hintsAtScore],
  [2, record.fitsScale],
  [-7, record.fitsNoScale],
  [-5, says("summary", "bound")],
  [-1, says("confidence")],
  [-6, record.isNamedConfidence],
  [-8, record.isConfidenceInLabel],
  [-1, record.isOneShare],
  [-4, record.isCodeOfOther],
  [-7, record.isUnrelatedMark],
  [-3, isConstant],
  [10, table.isCounted],
  [0, table.mayHeadTable, "ask"],
];

export const SECOND_SCORE: Rule<Profile, Candidate>[] = [[2, record.isSecondDimension]];

/** Posts are scored only when that is asked for. */
export const TEXT: Rule<Profile, Candidate>[] = [
  [0, always, "ask"],
  [1, record.isNamedPosts],
];

/** Of a long table, whose column of answers counts through these. */
export const AMOUNT: Rule<Profile, Candidate>[] = [
  [3, table.hasAnswers],
  [6, table.isRegular],
  [3, table.makesWhole],
  [2, says("share", "tally")],
  [2, table.isNamedInRegular],
  [-2, table.isOddlyNamed],
  [-5, table.isUnfit, "ask"],
  [0, table.isRagged, "ask"],
];

/** The price of each column that a reading does not use. */
export const UNUSED: Rule<Profile, Candidate>[] = [
  [-1, levels.isLikeLevel],
  [-1, levels.isLikeUnnamedLevel],
  [-5, levels.isNamedLevelOfPolls],
  [-8, record.isOpinionOfPerson],
  [-5, table.isFigureOfTable],
];

/** The price of its rows. That of blank ones is too small to choose between two questions by itself. */
export const ROWS: Rule<Candidate, Candidate>[] = [
  [-1.5, record.areMostlyLeftOut],
  [-4, levels.arePollsReadAsPeople],
];

export const COUNT: Rule<Profile, Candidate>[] = [
  [2, always],
  [2, says("unweighted")],
  [-4, size.variesWithinPoll],
  [-4, size.isFactAboutPerson],
];

export const WEIGHT: Rule<Profile, Candidate>[] = [
  [2, size.isCalledWeight],
  [10, size.isDeclaredWeight],
  [-20, size.isNoSizeOfPoll],
  [-4, size.isBodyWeight],
];
