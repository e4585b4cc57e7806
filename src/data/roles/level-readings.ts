import { namesOf } from "../table/table.js";
import { listed } from "../wording.js";
import { doubtOf, isSettled, type Order } from "../words/order.js";
import { mentions } from "../words/phrases.js";
import type { Candidate, Evidence } from "./candidate.js";
import { isAmid, isSumOf, type LevelColumns, type NamedSet, orderAmong, sortColumns } from "./level-sets.js";
import { least, median, most, type Profile, TELLING_ROWS } from "./profile.js";
import { areNearlyWhole, misfitToWhole, subsetsWhere, sumsOf } from "./totals.js";
import { pointsFor } from "./weigh.js";

export interface LevelCandidate extends Candidate {
  /** The names make a scale of sentiment. */
  isNamed: boolean;
}

interface Proposal {
  members: Profile[];
  order: Order;
  /** Of their sum to a whole. */
  misfit: number;
  set?: NamedSet;
}

const NAMING_POINTS: Record<Order["basis"], number> = {
  words: 5,
  numbers: 5,
  degrees: 5,
  "some words": 2,
  file: 1,
  conflict: 1,
};
const MOST_SUBSETS = 8;
const HIGHEST_RATING = 10;

/** The readings in which each level has a column. */
export function levelReadings({ free, rowsArePolls }: Evidence): LevelCandidate[] {
  const columns = sortColumns(free);
  const proposals = propose(columns);
  return proposals.map((proposal) => {
    const { members, order, set } = proposal;
    const isWhole = proposal.misfit < Infinity && !proposals.some((other) => fitsBetter(other, proposal));
    const leftOut = set && !isWhole ? columns.unexplained.filter((each) => isAlike(each, members)) : [];
    const points = pointsFor(
      [true, NAMING_POINTS[order.basis]],
      [order.isWeak && isSettled(order), -2],
      [isWhole, 4],
      [!isWhole && NAMING_POINTS[order.basis] === NAMING_POINTS.words && areNearlyWhole(sumsOf(members)), 2],
      // A scale that lacks an end, or has a stranger in its midst, may have a level whose name is not understood.
      [leftOut.some((each) => !order.isBalanced || isAmid(each, members)), -3],
      [leftOut.length > 0 && order.isOneSided, -2],
      [set === undefined && !isWhole && (columns.named.length > 1 || order.basis === "conflict"), -2],
      [set === undefined && !isWhole && areMixed(members), -1],
      [set === undefined && !isWhole && !rowsArePolls && members.some(isRating), -3],
      [
        !rowsArePolls &&
          order.isWeak &&
          isSettled(order) &&
          members.some(({ column }) => mentions(column.name, "reaction")),
        -3,
      ],
      [set !== undefined, set ? pointsAmongSets(set, columns.named) : 0],
    );
    const values = order.positions.map((position) => members[position].column);
    const warnings = [
      ...doubtOf(order, namesOf(values)),
      ...(leftOut.length > 0
        ? [
            `Did not read ${listed(leftOut.map(({ column }) => column.name))} among the levels. To choose the levels, use --levels.`,
          ]
        : []),
    ];
    return { shape: "levels", values, points, warnings, isNamed: set !== undefined && !order.isWeak };
  });
}

/** Each named set, alone and with the unexplained columns; and any of these columns that add up to a whole. */
function propose({ named, unexplained, nonAnswers, totals }: LevelColumns): Proposal[] {
  const inFileOrder = (members: Profile[]): Profile[] => members.toSorted((a, b) => a.column.index - b.column.index);
  const declined = nonAnswers.length > 0 ? sumsOf(nonAnswers) : [];
  const misfitOf = (sums: number[], members: Profile[]): number => {
    const others =
      members.length > 2 || named.length > 0 ? totals.filter((each) => !members.includes(each)).slice(0, 20) : [];
    const withDeclined = sums.map((sum, row) => sum + (declined[row] || 0));
    return Math.min(
      misfitToWhole(sums, others),
      nonAnswers.length > 0 ? misfitToWhole(withDeclined, others) : Infinity,
    );
  };
  const cores = named.length > 0 ? named.map(({ members }) => members) : [[]];
  const wider = cores.flatMap((core) => {
    if (core.length > 0 && (named.length > MOST_SUBSETS || misfitOf(sumsOf(core), core) < 1e-9)) return [];
    const all = inFileOrder([...core, ...unexplained]);
    const holdsCore = (subset: Profile[]): boolean => core.every((each) => subset.includes(each));
    const wholes = subsetsWhere(all, (sums, subset) => holdsCore(subset) && misfitOf(sums, subset) < Infinity);
    const alike = inFileOrder([...core, ...unexplained.filter((each) => core.length === 0 || isAlike(each, core))]);
    return [
      alike,
      ...wholes.slice(0, MOST_SUBSETS),
      ...(core.length === 0 ? [all.filter(({ areWhole }) => areWhole)].filter(() => areMixed(all)) : []),
    ];
  });
  const sets = [...named.map((set) => ({ members: set.members, set })), ...wider.map((members) => ({ members }))];
  const keys = sets.map(({ members }) => members.map(({ column }) => column.index).join());
  return sets
    .filter(({ members }, index) => members.length > 1 && keys.indexOf(keys[index]) === index)
    .map((each) => ({
      ...each,
      order: orderAmong(each.members),
      misfit: misfitOf(sumsOf(each.members), each.members),
    }));
}

/** Of two sets that differ by small columns, both may come near a whole. The nearer is it, and of equals the larger. */
function fitsBetter(other: Proposal, proposal: Proposal): boolean {
  const [smaller, larger] = [other, proposal].sort((a, b) => a.members.length - b.members.length);
  if (other === proposal || !smaller.members.every((each) => larger.members.includes(each))) return false;
  return other === (larger.misfit <= smaller.misfit + 1e-9 ? larger : smaller);
}

/** Counts are whole numbers, and no share passes the whole. */
function isAlike(profile: Profile, levels: Profile[]): boolean {
  const sums = sumsOf(levels);
  if (areNearlyWhole(sums)) return median(profile) <= Math.max(...sums.filter((sum) => sum > 0)) / 2;
  return profile.areWhole || !levels.every(({ areWhole }) => areWhole);
}

/** Counts beside fractions, or a rating beside far larger numbers. */
function areMixed(members: Profile[]): boolean {
  if (members[0]?.numbers.length < TELLING_ROWS) return false;
  const hasCounts = members.some((each) => each.areWhole && most(each) > 100);
  const hasRating = members.some((each) => isRating(each) && each.texts.length >= 4);
  return hasCounts && (hasRating || members.some(({ areWhole }) => !areWhole));
}

function isRating(profile: Profile): boolean {
  return profile.areWhole && least(profile) > 0 && most(profile) <= HIGHEST_RATING && most(profile) > 1;
}

/** A file may give one question as counts and as shares, in full and in sum, with bounds, or for parts of the sample. */
function pointsAmongSets({ members, topic }: NamedSet, sets: NamedSet[]): number {
  const others = sets.filter((other) => other.members !== members);
  const sumsUp = (finer: Profile[]): boolean =>
    finer.length > members.length &&
    members.some((each) => subsetsWhere(finer, (_, parts) => isSumOf(each, parts)).length > 0);
  const isSummary = others.some((other) => sumsUp(other.members));
  const areCounts = (levels: Profile[]): boolean =>
    levels.every(({ areWhole }) => areWhole) && !areNearlyWhole(sumsOf(levels));
  const hasTwinInShares = others.some((other) => other.topic === topic && areProportional(members, other.members));
  return pointsFor(
    [mentions(topic, "bound", "summary", "aside", "reaction", "confidence"), -3],
    [isSummary, -8],
    [topic !== "" && others.some((other) => other.topic === ""), -3],
    // Counts also give the sample size.
    [hasTwinInShares && areCounts(members), 6],
  );
}

function areProportional(first: Profile[], second: Profile[]): boolean {
  const [firstSums, secondSums] = [first, second].map((members) => sumsOf(members));
  const agree = ({ numbers }: Profile, level: number): boolean =>
    numbers.every(
      (value, row) => !(Math.abs(value / firstSums[row] - second[level].numbers[row] / secondSums[row]) > 0.011),
    );
  return first.length === second.length && first.every(agree);
}
