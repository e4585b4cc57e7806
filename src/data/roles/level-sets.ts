import { looksLikeNumber } from "../cells/numbers.js";
import { isNonAnswer, pointOf } from "../words/answers.js";
import { strayEnd } from "../words/order.js";
import { apartFrom, isCalled, isSizeName, mentions, wordsOf } from "../words/phrases.js";
import type { Candidate, Sample } from "./candidate.js";
import { namedSets, orderAmong, partedBy } from "./named-sets.js";
import { type Profile, TELLING_ROWS } from "./profile.js";
import { areNearlyWhole, isDerivedFrom, mean, misfitToWhole, subsetsWhere, sumsOf } from "./totals.js";

/** `misfit` is how far their sum is from a whole: Infinity if it makes none. */
export type LevelSet = Candidate & Required<Pick<Candidate, "order" | "leftOut">> & { misfit: number };

const MOST_SETS = 8;
const MOST_TOTALS = 20;
const HIGHEST_RATING = 10;
/** A garbled level has few different cells, unlike a column of remarks with a number among them. */
const MOST_GARBLED = 3;

/** Sorts the columns that could hold counts or shares. */
export function sortAmounts(free: Profile[]): Pick<Sample, "named" | "plain" | "runs" | "declined"> {
  const numeric = free.filter(({ kind }) => kind === "numbers");
  const amounts = free.filter((each) => (each.kind === "numbers" ? each.canBeAmounts : isFaultyLevel(each, numeric)));
  const headings = amounts.map(({ heading }) => heading);
  const declined = amounts.filter(({ heading }) => isNonAnswer(heading, headings));
  const answers = amounts.filter((each) => !declined.includes(each) && !isSizeName(each.heading));
  const named = namedSets(answers, numeric);
  const levels = named.flatMap(({ members, overlapping }) => [...members, ...overlapping]);
  const others = answers.filter((each) => !levels.includes(each) && !isAside(each));
  const scales =
    named.length > 0 ? named.map(({ members }) => members) : [others.filter(({ meaning }) => !meaning?.isHesitant)];
  const isMiddle = (it: Profile): boolean =>
    scales.some((scale) => isAmid(it, scale) && !scale.some(({ meaning }) => meaning?.pole === 0));
  const unsure = others.filter((each) => scales[0].length > 1 && each.meaning?.isHesitant && !isMiddle(each));
  const rest = others.filter((each) => !unsure.includes(each));
  const varied = rest.filter(
    (each) => !each.isIdentifier && !(each.isConstant && each.most > 0) && !isDerivedFrom(each, levels),
  );
  const misfitOf = (columns: Profile[]): number => (columns.length > 1 ? misfitToWhole(sumsOf(columns)) : Infinity);
  // Without them there would be no scale, or a worse one, so the other columns only happen to be steady.
  const isTooFew = named.length === 0 && (varied.length < 2 || misfitOf(rest) < misfitOf(varied));
  const runs = numberedInTurn(rest);
  const isPlain = (it: Profile): boolean =>
    varied.includes(it) || runs.flat().includes(it) || (isTooFew && (it.column.heading !== "" || it.column.index > 0));
  return { named, plain: rest.filter(isPlain), runs, declined: [...declined, ...unsure] };
}

function numberedInTurn(columns: Profile[]): Profile[][] {
  const numberOf = ({ column }: Profile): number => Number(/^[\p{L} ]+ (\d+)$/u.exec(wordsOf(column.heading))?.[1]);
  const numbered = columns.filter((each) => numberOf(each) >= 0).sort((a, b) => numberOf(a) - numberOf(b));
  const runs = partedBy(numbered, ({ heading }) => heading.replace(/\d+/, ""));
  return runs.filter((run) => run.length > 2 && run.every((it, index) => numberOf(it) === numberOf(run[0]) + index));
}

/** Each named set, alone and with the plain columns; else the plain ones; and any of these that add up to a whole. */
export function levelSets(sample: Sample): LevelSet[] {
  const { free, named, plain, runs, declined } = sample;
  const levels = named.flatMap(({ members }) => members);
  const totals = free.filter((it) => it.kind === "numbers" && !levels.includes(it)).slice(0, MOST_TOTALS);
  const rest = declined.length > 0 ? sumsOf(declined) : [];
  function misfitOf(members: Profile[], sums = sumsOf(members)): number {
    // Of three unnamed columns, one that is the sum of the others may as well be a level beside a difference.
    const others = members.length > 2 || named.length > 0 ? totals.filter((it) => !members.includes(it)) : [];
    const withDeclined = rest.length > 0 ? sums.map((sum, row) => sum + (rest[row] || 0)) : [];
    return Math.min(misfitToWhole(sums, others), misfitToWhole(withDeclined, others));
  }
  const among = (...sets: Profile[][]): Profile[] => free.filter((it) => sets.some((set) => set.includes(it)));
  function wholesWith(core: Profile[]): Profile[][] {
    const all = among(core, plain);
    const toBeat = all.length > 0 ? misfitOf(all) : 0;
    // Small counts make a whole by chance.
    const isTelling = (sums: number[]): boolean =>
      core.length > 0 || sums[0] >= HIGHEST_RATING || !plain.every((it) => it.areWhole);
    const fits = (sums: number[], subset: Profile[]): boolean =>
      core.every((it) => subset.includes(it)) && isTelling(sums) && misfitOf(subset, sums) < toBeat;
    return [...(toBeat < Infinity ? [all] : []), ...subsetsWhere(all, fits).slice(-MOST_SETS)];
  }
  const cores = named.map(({ members }) => members);
  const open = cores.filter((core) => misfitOf(core) > 1e-9).slice(0, MOST_SETS);
  const alike = (core: Profile[]): Profile[] => plain.filter((it) => isAlike(it, core));
  const counts = areMixed(plain) ? plain.filter((it) => it.areWhole) : [];
  const unnamed = named.length > 0 ? [] : [...runs, plain, ...wholesWith([]), counts];
  const sets = [...cores, ...open.flatMap((core) => [among(core, alike(core)), ...wholesWith(core)]), ...unnamed];
  return sets.flatMap((members) => (members.length > 1 ? inOrder(sample, members, misfitOf(members)) : []));
}

function inOrder(sample: Sample, members: Profile[], misfit: number): LevelSet[] {
  const isSame = (other: Profile[]): boolean =>
    other.length === members.length && other.every((it) => members.includes(it));
  const listed = sample.runs.find(isSame) ?? members;
  const [named, order] = [sample.named.find((set) => isSame(set.members)), orderAmong(listed)];
  const values = order.positions.map((position) => listed[position]);
  // A whole leaves room only for what its rounding could hide, or for the rest of a run.
  const room = 3 * misfit * mean(sumsOf(members).filter((sum) => sum > 0));
  const fitsIn = (it: Profile): boolean =>
    !(mean(it.sorted) > room) || sample.runs.some((run) => run.includes(it) && run.includes(members[0]));
  const leftOut = sample.plain.filter((it) => !members.includes(it) && isAlike(it, members) && fitsIn(it));
  // An unknown name past one end may be that end, no answer, or the middle that the others lack.
  const stray = ["words", "numbers", "degrees"].includes(order.basis)
    ? undefined
    : strayEnd(values.map((it) => it.heading));
  const others = values.filter(({ heading }) => heading !== stray);
  const centred = others.toSpliced(others.length / 2, 0, ...values.filter((it) => !others.includes(it)));
  const orders = stray ? [...(others.length % 2 === 0 ? [centred] : []), values, others] : [values];
  return orders.map((each) => ({ sample, shape: "levels", values: each, order, misfit, named, leftOut }));
}

/** A level that is empty or garbled must be reported, not passed over: its name or its place amid the others tells it. */
function isFaultyLevel(profile: Profile, numeric: Profile[]): boolean {
  const { kind, texts, meaning } = profile;
  if (
    kind === "empty" &&
    numberedInTurn([...numeric, profile])
      .flat()
      .includes(profile)
  )
    return true;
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
  return (
    column.isWeight ||
    mentions(words, "aside", "reaction", "summary", "bound", "confidence", "score", "date", "secondScore")
  );
}

/** Counts are whole numbers, and a missing share is small. */
function isAlike(profile: Profile, levels: Profile[]): boolean {
  const sums = sumsOf(levels);
  if (areNearlyWhole(sums)) return profile.median <= Math.max(...sums.filter((sum) => sum > 0)) / 2;
  return profile.areWhole || !levels.every(({ areWhole }) => areWhole);
}

/** Counts beside fractions, or beside ratings. */
export function areMixed(members: Profile[]): boolean {
  const isOdd = (each: Profile): boolean => !each.areWhole || (isRating(each) && each.texts.length > 3);
  const hasCounts = members.some((each) => each.areWhole && each.most > 100 && each.sorted.length >= TELLING_ROWS);
  return hasCounts && members.some(isOdd);
}

export function isRating(profile: Profile): boolean {
  return profile.areWhole && profile.least > 0 && profile.most > 1 && profile.most <= HIGHEST_RATING;
}
