import { namesOf } from "../table/table.js";
import { listed } from "../wording.js";
import { doubtOf, type Order, strayEnd } from "../words/order.js";
import { mentions } from "../words/phrases.js";
import type { Candidate, Evidence } from "./candidate.js";
import { areMixed, isAmid, isRating, type LevelSet, levelSets } from "./level-sets.js";
import { type NamedSet, NOT_QUESTIONS } from "./named-sets.js";
import { isConstant, isIdentifier, most, type Profile } from "./profile.js";
import { areNearlyWhole, areProportional, isSumOf, subsetsWhere, sumsOf } from "./totals.js";
import { pointsFor } from "./weigh.js";

export interface LevelCandidate extends Candidate {
  /** The names make a scale of sentiment. */
  isNamed: boolean;
}

const UNDERSTOOD: Order["basis"][] = ["words", "numbers", "degrees"];

/** The readings in which each level has a column. */
export function levelReadings({ free, rowsArePolls }: Evidence): LevelCandidate[] {
  const sets = levelSets(free);
  const named = sets.flatMap((set) => set.named ?? []);
  const readings = sets.flatMap((set): LevelCandidate[] => {
    const { members, order } = set;
    const isUnderstood = UNDERSTOOD.includes(order.basis);
    const isWeak = isUnderstood && order.isWeak && order.basis !== "degrees";
    const isWhole = set.misfit < Infinity && !sets.some((other) => fitsBetter(other, set));
    const isGuess = !set.named && !isWhole;
    const leftOut = isWhole ? [] : set.leftOut;
    const points = pointsFor(
      [true, 1],
      [order.basis === "some words", 1],
      [isUnderstood, isWeak ? 2 : 4],
      [isWhole, 4],
      [isUnderstood && !isWhole && areNearlyWhole(sumsOf(members)), 2],
      // A scale that lacks an end, or has a stranger in its midst, may have a level whose name is not understood.
      [leftOut.some((each) => !order.isBalanced || isAmid(each, members)), -3],
      [leftOut.length > 0 && order.isOneSided, -2],
      [isGuess && (named.length > 1 || order.basis === "conflict"), -2],
      [isGuess && areMixed(members), -1],
      [isGuess && !rowsArePolls && members.some((each) => isRating(each) || isFlag(each) || isIdentifier(each)), -3],
      [!set.named && !rowsArePolls && areFlags(members), -5],
      [isWeak && !rowsArePolls && members.some(({ heading }) => mentions(heading, "reaction")), -3],
      [true, set.named ? pointsAmongSets(set.named, named) : 0],
    );
    const values = order.positions.map((position) => members[position].column);
    const warnings = doubtOf(order, namesOf(values));
    const unread = listed(leftOut.map(({ column }) => column.name));
    if (unread) warnings.push(`Did not read ${unread} among the levels. If that is wrong, name the levels (--levels).`);
    const parts = set.named?.overlapping.filter(({ meaning }) => meaning?.factor !== undefined) ?? [];
    if (parts.length > 0) {
      const names = listed(parts.map(({ column }) => column.name));
      warnings.push(
        `Left out ${names}, which the other levels seem to include. If they do not, name the levels (--levels).`,
      );
    }
    const reading = {
      shape: "levels",
      values,
      points,
      warnings,
      isNamed: set.named !== undefined && !order.isWeak,
    } as const;
    const stray = isUnderstood ? undefined : strayEnd(namesOf(values));
    if (!stray) return [reading];
    // It may be an end of the scale, no answer, or the middle that the others lack.
    const others = values.filter(({ name }) => name !== stray);
    const centred = others.toSpliced(others.length / 2, 0, ...values.filter((each) => !others.includes(each)));
    const orders = [...(others.length % 2 === 0 ? [centred] : []), values, others];
    return orders.map((each) => ({ ...reading, values: each }));
  });
  const keyOf = ({ values }: Candidate): string => values.map(({ index }) => index).join();
  const best = readings.toSorted((a, b) => b.points - a.points);
  return readings.filter((reading) => reading === best.find((other) => keyOf(other) === keyOf(reading)));
}

/** Noughts and ones that keep the books of a survey. As levels, each would be used, and each row would have one 1. */
function areFlags(members: Profile[]): boolean {
  return members.every(isFlag) && (members.some(isConstant) || sumsOf(members).some((sum) => sum !== 1));
}

function isFlag(profile: Profile): boolean {
  return profile.areWhole && most(profile) <= 1;
}

/** Of two sets that differ by small columns, both may come near a whole. The nearer is it, and of equals the larger. */
function fitsBetter(other: LevelSet, set: LevelSet): boolean {
  const [smaller, larger] = [other, set].sort((a, b) => a.members.length - b.members.length);
  if (other === set || !smaller.members.every((each) => larger.members.includes(each))) return false;
  return other === (larger.misfit <= smaller.misfit + 1e-9 ? larger : smaller);
}

/** A file may give one question as counts and as shares, in full and in sum, with bounds, or for parts of the sample. */
function pointsAmongSets({ members, topic }: NamedSet, sets: NamedSet[]): number {
  const others = sets.filter((other) => other.members !== members);
  const sumsUp = (finer: Profile[]): boolean =>
    finer.length > members.length &&
    members.some((each) => subsetsWhere(finer, (_, parts) => isSumOf(each, parts)).length > 0);
  const repeats = (plain: Profile[]): boolean =>
    members.every(({ meaning }) =>
      plain.some((each) => each.meaning?.pole === meaning?.pole && each.meaning?.factor === meaning?.factor),
    );
  const areCounts = members.every(({ areWhole }) => areWhole) && !areNearlyWhole(sumsOf(members));
  return pointsFor(
    [mentions(topic, ...NOT_QUESTIONS), -3],
    [others.some((other) => sumsUp(other.members)), -8],
    [topic !== "" && others.some((other) => other.topic === "" && repeats(other.members)), -3],
    // Counts also give the sample size.
    [areCounts && others.some((other) => other.topic === topic && areProportional(members, other.members)), 6],
  );
}
