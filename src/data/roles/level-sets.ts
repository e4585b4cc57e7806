import { looksLikeNumber } from "../cells/numbers.js";
import { isNonAnswer, pointOf } from "../words/answers.js";
import { strayEnd } from "../words/order.js";
import { apartFrom, isCalled, isSizeName, mentions, wordsOf } from "../words/phrases.js";
import type { LevelSet, Sample } from "./candidate.js";
import { type NamedSet, namedSets, orderAmong, partedBy } from "./named-sets.js";
import { canBeAmounts, isConstant, least, median, most, type Profile, TELLING_ROWS } from "./profile.js";
import { areNearlyWhole, isDerivedFrom, misfitToWhole, subsetsWhere, sumsOf } from "./totals.js";

const MOST_SETS = 8;
const MOST_TOTALS = 20;
const HIGHEST_RATING = 10;
/** A garbled level has few different cells, unlike a column of remarks with a number among them. */
const MOST_GARBLED = 3;

/** Sorts the columns that could hold counts or shares. */
export function sortAmounts(free: Profile[]): Pick<Sample, "named" | "plain" | "declined"> {
  const numeric = free.filter(({ kind }) => kind === "numbers");
  const amounts = free.filter((each) => (each.kind === "numbers" ? canBeAmounts(each) : isFaultyLevel(each, numeric)));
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
    (each) => !each.isIdentifier && !(isConstant(each) && most(each) > 0) && !isDerivedFrom(each, levels),
  );
  const misfitOf = (columns: Profile[]): number => (columns.length > 1 ? misfitToWhole(sumsOf(columns)) : Infinity);
  // Without them there would be no scale, or a worse one, so the other columns only happen to be steady.
  const isTooFew = named.length === 0 && (varied.length < 2 || misfitOf(rest) < misfitOf(varied));
  const inTurn = numberedInTurn(rest).flat();
  const plain = rest.filter(
    (each) =>
      varied.includes(each) ||
      inTurn.includes(each) ||
      (isTooFew && (each.column.heading !== "" || each.column.index > 0)),
  );
  return { named, plain, declined: [...declined, ...unsure] };
}

/** Each named set, alone and with the plain columns; else the plain ones; and any of these that add up to a whole. */
export function levelSets(sample: Sample): LevelSet[] {
  const { free, named, plain, declined } = sample;
  const totals = free
    .filter((each) => each.kind === "numbers" && !named.some(({ members }) => members.includes(each)))
    .slice(0, MOST_TOTALS);
  const rest = declined.length > 0 ? sumsOf(declined) : [];
  function misfitOf(sums: number[], members: Profile[]): number {
    // Of three unnamed columns, one that is the sum of the others may as well be a level beside a difference.
    const others = members.length > 2 || named.length > 0 ? totals.filter((each) => !members.includes(each)) : [];
    const withDeclined =
      rest.length > 0
        ? misfitToWhole(
            sums.map((sum, row) => sum + (rest[row] || 0)),
            others,
          )
        : Infinity;
    return Math.min(misfitToWhole(sums, others), withDeclined);
  }
  const joined = (core: Profile[], others: Profile[]): Profile[] =>
    [...core, ...others].sort((a, b) => a.column.index - b.column.index);
  function wholesWith(core: Profile[]): Profile[][] {
    const all = joined(core, plain);
    const toBeat = all.length > 0 ? misfitOf(sumsOf(all), all) : 0;
    const fits = (sums: number[], subset: Profile[]): boolean =>
      core.every((each) => subset.includes(each)) && misfitOf(sums, subset) < toBeat;
    return [...(toBeat < Infinity ? [all] : []), ...subsetsWhere(all, fits).slice(-MOST_SETS)];
  }

  const open = named
    .map(({ members }) => members)
    .filter((members) => misfitOf(sumsOf(members), members) > 1e-9)
    .slice(0, MOST_SETS);
  const counts = areMixed(plain) ? plain.filter(({ areWhole }) => areWhole) : [];
  const wider =
    named.length > 0
      ? open.flatMap((members) => [
          joined(
            members,
            plain.filter((each) => isAlike(each, members)),
          ),
          ...wholesWith(members),
        ])
      : [...numberedInTurn(plain), plain, ...wholesWith([]), counts];
  const keyOf = (members: Profile[]): string =>
    joined(members, [])
      .map(({ column }) => column.index)
      .join();
  const all = [
    ...named.map((set) => ({ members: set.members, named: set })),
    ...wider.map((members) => ({ members, named: undefined })),
  ];
  return partedBy(all, ({ members }) => keyOf(members)).flatMap(([{ members, named }]) =>
    members.length > 1 ? inOrder(sample, members, misfitOf(sumsOf(members), members), named) : [],
  );
}

/** An unknown name past one end may be that end, no answer, or the middle that the others lack. */
function inOrder(sample: Sample, members: Profile[], misfit: number, named?: NamedSet): LevelSet[] {
  const order = orderAmong(members);
  const values = order.positions.map((position) => members[position]);
  const stray = ["words", "numbers", "degrees"].includes(order.basis)
    ? undefined
    : strayEnd(values.map(({ heading }) => heading));
  const others = values.filter(({ heading }) => heading !== stray);
  const centred = others.toSpliced(others.length / 2, 0, ...values.filter((each) => !others.includes(each)));
  const orders = stray ? [...(others.length % 2 === 0 ? [centred] : []), values, others] : [values];
  return orders.map((each) => ({ sample, shape: "levels", values: each, order, misfit, named }));
}

/** Runs of three or more names that differ only by a number that counts up: "level1", "level2", "level3". */
export function numberedInTurn(columns: Profile[]): Profile[][] {
  const numberOf = ({ column }: Profile): number => Number(/^[\p{L} ]+ (\d+)$/u.exec(wordsOf(column.heading))?.[1]);
  return partedBy(
    columns.filter((each) => numberOf(each) >= 0),
    ({ heading }) => heading.replace(/\d+/, ""),
  )
    .map((run) => run.sort((a, b) => numberOf(a) - numberOf(b)))
    .filter((run) => run.length > 2 && run.every((each, index) => numberOf(each) === numberOf(run[0]) + index));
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
  return (
    column.isWeight ||
    mentions(words, "aside", "reaction", "summary", "bound", "confidence", "score", "date", "secondScore")
  );
}

/** Counts are whole numbers, and a missing share is small. */
export function isAlike(profile: Profile, levels: Profile[]): boolean {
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
