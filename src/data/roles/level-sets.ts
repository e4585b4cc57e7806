import { looksLikeNumber } from "../cells/numbers.js";
import { isNonAnswer, meaningOf, pointOf } from "../words/answers.js";
import { isSettled, type Order, orderOf, withoutHesitations } from "../words/order.js";
import { apartFrom, isCalled, isSizeName, mentions, wordsOf } from "../words/phrases.js";
import { NUMERALS } from "../words/vocabulary.js";
import { canBeAmounts, isConstant, isIdentifier, most, type Profile, TELLING_ROWS } from "./profile.js";
import { misfit, misfitToWhole, subsetsWhere, sumsOf } from "./totals.js";

// Puts forward the sets of columns that may be the levels of one scale.

/** Columns whose names make a scale. */
export interface NamedSet {
  members: Profile[];
  /** What their names say besides the answers and their units, such as the question. */
  topic: string;
}

export interface LevelColumns {
  named: NamedSet[];
  /** Could be levels, but are in no named set. */
  unexplained: Profile[];
  /** Don't-knows and the like, which count towards the whole. */
  nonAnswers: Profile[];
  /** Could be what the levels add up to. */
  totals: Profile[];
}

export function headingOf({ column }: Profile): string {
  return column.heading || column.name;
}

export function orderAmong(members: Profile[]): Order {
  return orderOf(members.map(headingOf));
}

export function sortColumns(free: Profile[]): LevelColumns {
  const numeric = free.filter(({ kind }) => kind === "numbers");
  // A level that is empty or garbled must be reported, not passed over: its name or its place amid the others tells it.
  const isFaulty = (profile: Profile): boolean =>
    profile.kind === "empty"
      ? meaningOf(headingOf(profile))?.rest === "" && !meaningOf(headingOf(profile))?.isWeak
      : profile.texts.some(looksLikeNumber) &&
        (meaningOf(headingOf(profile))?.rest === "" || (isAmid(profile, numeric) && profile.texts.length < 4));
  const amounts = free.filter((each) => (each.kind === "numbers" ? canBeAmounts(each) : isFaulty(each)));
  const answers = amounts.filter((each) => !isNonAnswer(headingOf(each)) && !isSizeName(headingOf(each)));
  const sets = namedSets(answers, numeric);
  const hesitant = answers.filter((each) => meaningOf(headingOf(each))?.isHesitant);
  const explained = [...sets.flatMap(({ members }) => members), ...(sets.length > 0 ? hesitant : [])];
  const rest = answers.filter((each) => !explained.includes(each) && !isAside(each));
  const plain = rest.filter(
    (each) => !isIdentifier(each) && !(isConstant(each) && most(each) > 0) && !isSubtotal(each, explained),
  );
  const named = sets.map(({ members, topic }) => ({ topic, members: withoutSubtotals(members) }));
  const levels = named.flatMap(({ members }) => members);
  return {
    named,
    unexplained:
      named.length > 0 || plain.length > 1
        ? plain
        : rest.filter(({ column }) => column.heading !== "" || column.index > 0),
    nonAnswers: amounts.filter(
      (each) =>
        isNonAnswer(headingOf(each)) || (hesitant.includes(each) && explained.includes(each) && !levels.includes(each)),
    ),
    totals: numeric.filter((each) => !levels.includes(each)),
  };
}

export function isAmid({ column }: Profile, others: Profile[]): boolean {
  return (
    others.some((each) => each.column.index < column.index) && others.some((each) => each.column.index > column.index)
  );
}

/** Its name, or its emptiness, says that it is no level. */
function isAside(profile: Profile): boolean {
  const name = headingOf(profile);
  const ownWords = apartFrom(name, "tally") || name;
  if (profile.column.heading === "" && profile.filled < 0.5) return true;
  return (
    pointOf(name) === undefined &&
    mentions(ownWords, "aside", "reaction", "summary", "bound", "confidence", "score", "date", "secondScore")
  );
}

/** Parts columns by what else their names say, as far as is needed for each part to make a scale. */
function namedSets(columns: Profile[], numeric: Profile[]): NamedSet[] {
  const repeatOf = (profile: Profile): number =>
    columns.filter((each) => headingOf(each) === headingOf(profile)).indexOf(profile);
  const numbered = columns.filter((each) => pointOf(headingOf(each)) !== undefined);
  const worded = columns.filter((each) => !numbered.includes(each) && meaningOf(headingOf(each)));
  const restOf = (profile: Profile): string => {
    const name = headingOf(profile);
    if (!numbered.includes(profile)) return meaningOf(name)?.rest ?? "";
    // The words after a leading number only describe that point.
    const words = wordsOf(name)
      .split(" ")
      .filter((word) => !/^\d+$/.test(word) && !NUMERALS.includes(word));
    const rest = apartFrom(words.join(" "), "score", "verdict");
    return /^\p{L}/u.test(name)
      ? rest
      : words.filter((word) => isCalled(word, "share") || isCalled(word, "tally")).join(" ");
  };
  const topicOf = (profile: Profile): string => apartFrom(restOf(profile), "share", "tally");

  return [numbered, worded].flatMap((family) =>
    partedBy(family, (each) => `${topicOf(each)} ${repeatOf(each)}`).flatMap((part) => {
      const whole = scaleWithin(part, numeric);
      const scales = whole ? [whole] : partedBy(part, restOf).map((each) => scaleWithin(each, numeric));
      return scales.flatMap((members) =>
        members && (family === worded || members.length > 2) ? [{ members, topic: topicOf(members[0]) }] : [],
      );
    }),
  );
}

function partedBy(columns: Profile[], keyOf: (profile: Profile) => string): Profile[][] {
  const parts = new Map<string, Profile[]>();
  for (const column of columns) {
    const key = keyOf(column);
    parts.set(key, [...(parts.get(key) ?? []), column]);
  }
  return [...parts.values()];
}

/** The columns that make a scale, once those that only sound like a part of it are set aside. */
function scaleWithin(columns: Profile[], numeric: Profile[]): Profile[] | undefined {
  const meanings = new Map(columns.map((each) => [each, meaningOf(headingOf(each))]));
  const sides = new Set(
    [...meanings.values()].flatMap((meaning) => (meaning?.pole && !meaning.isWeak ? [Math.sign(meaning.pole)] : [])),
  );
  // Beside good and bad, "high" is a bound and "No." a row number.
  const firm = columns.filter(
    (each) =>
      sides.size < 2 ||
      pointOf(headingOf(each)) !== undefined ||
      (meanings.get(each)?.isWeak === false && meanings.get(each)?.pole !== undefined),
  );
  const sure = withoutHesitations(firm.map(headingOf), true);
  const kept = firm.filter((each) => sure.includes(headingOf(each)));
  const members = kept.filter(
    (each) =>
      !isMean(
        each,
        kept.filter((other) => other !== each),
      ),
  );
  if (members.length < 2) return undefined;
  const order = orderAmong(members);
  if (order.isWeak && order.basis === "words" && !order.isBalanced) return undefined;
  return (isSettled(order) || order.basis === "degrees") && !areBounds(members, numeric) ? members : undefined;
}

/** "Average" is a level of many scales, but may be the mean of the others. */
function isMean(profile: Profile, others: Profile[]): boolean {
  if (!isCalled(headingOf(profile), "summary") || others.length < 2) return false;
  if (others.some((each) => meaningOf(headingOf(each))?.pole === 0)) return true;
  if (others.some((each) => mentions(headingOf(each), "summary"))) return false;
  const [without, beside] = [others, [...others, profile]].map((parts) => misfitToWhole(sumsOf(parts)));
  return without === beside ? !profile.areWhole && others.every(({ areWhole }) => areWhole) : without < beside;
}

/** Low and high, with some other column between them in every row. */
function areBounds(members: Profile[], numeric: Profile[]): boolean {
  if (members.length !== 2 || !members.every((each) => isCalled(headingOf(each), "bound", "share"))) return false;
  const [first, second] = members.map(({ numbers }) => numbers);
  const liesBetween = ({ numbers }: Profile): boolean =>
    numbers.every((value, row) => !((value - first[row]) * (value - second[row]) > 0));
  return numeric.some((each) => !members.includes(each) && liesBetween(each));
}

/** Without "approve", where it is the sum of "strongly approve" and "somewhat approve". */
function withoutSubtotals(members: Profile[]): Profile[] {
  const sideOf = (profile: Profile): number => Math.sign(meaningOf(headingOf(profile))?.pole ?? 0);
  const isPlain = (profile: Profile): boolean =>
    sideOf(profile) !== 0 && meaningOf(headingOf(profile))?.factor === undefined;
  return members.filter(
    (each) =>
      !(
        isPlain(each) &&
        isSumOf(
          each,
          members.filter((other) => other !== each && sideOf(other) === sideOf(each)),
        )
      ),
  );
}

/** Rounding each of the parts can move their sum by a point. */
export function isSumOf(total: Profile, parts: Profile[]): boolean {
  if (parts.length < 2) return false;
  const point = most(total) > 1 ? 1 : 0.01;
  const gaps = sumsOf(parts)
    .map((sum, row) => Math.abs(sum - total.numbers[row]))
    .filter((gap) => !Number.isNaN(gap));
  return gaps.length > 0 && gaps.every((gap) => gap <= point * 1.001 * (parts.length - 1));
}

/** The sum of some levels, or the difference of two. */
function isSubtotal(profile: Profile, levels: Profile[]): boolean {
  if (profile.numbers.length < TELLING_ROWS / 2 || levels.length > 11) return false;
  const isDifference = levels.some((first) =>
    levels.some((second) => first !== second && isSumOf(first, [second, profile])),
  );
  return isDifference || subsetsWhere(levels, (sums) => misfit(sums, (row) => profile.numbers[row]) < 0.005).length > 0;
}
