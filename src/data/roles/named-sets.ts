import { pointOf } from "../words/answers.js";
import { isSettled, type Order, orderOf, withoutHesitations } from "../words/order.js";
import { apartFrom, isCalled, mentions, wordsOf } from "../words/phrases.js";
import { NUMERALS } from "../words/vocabulary.js";
import type { Profile } from "./profile.js";
import { isSumOf, misfitToWhole, sumsOf } from "./totals.js";

/** Columns whose names make a scale. */
export interface NamedSet {
  members: Profile[];
  /** Such as "approve" beside "strongly approve" and "somewhat approve". */
  subtotals: Profile[];
  /** What their names say besides the answers and their units, such as the question. */
  topic: string;
}

export function orderAmong(members: Profile[]): Order {
  return orderOf(members.map(({ heading }) => heading));
}

/** Parts columns by what else their names say, as far as is needed for each part to make a scale. */
export function namedSets(columns: Profile[], numeric: Profile[]): NamedSet[] {
  const numbered = columns.filter(isNumbered);
  const worded = columns.filter((each) => !isNumbered(each) && each.meaning);
  // Headings that come again belong to the next question.
  const repeatOf = (profile: Profile): number =>
    columns.filter(({ heading }) => heading === profile.heading).indexOf(profile);
  const scalesIn = (part: Profile[]): Profile[][] => {
    const whole = scaleWithin(part, numeric);
    return whole ? [whole] : partedBy(part, restOf).map((each) => scaleWithin(each, numeric) ?? []);
  };
  return [numbered, worded]
    .flatMap((family) => partedBy(family, (each) => `${topicOf(each)} ${repeatOf(each)}`))
    .flatMap(scalesIn)
    .filter((scale) => scale.length > (scale.some(isNumbered) ? 2 : 1))
    .map((scale) => {
      const subtotals = scale.filter((each) => isSubtotalIn(scale, each));
      return { members: scale.filter((each) => !subtotals.includes(each)), subtotals, topic: topicOf(scale[0]) };
    });
}

function isNumbered({ heading }: Profile): boolean {
  return pointOf(heading) !== undefined;
}

/** The words of a heading that are not its answer. */
function restOf(profile: Profile): string {
  const { heading, meaning } = profile;
  if (!isNumbered(profile)) return meaning?.rest ?? "";
  const words = wordsOf(heading)
    .split(" ")
    .filter((word) => !/^\d+$/.test(word) && !NUMERALS.includes(word));
  if (/^\p{L}/u.test(heading)) return apartFrom(words.join(" "), "score", "verdict");
  // The words after a leading number describe that point alone, unless they are units.
  return words.filter((word) => isCalled(word, "share") || isCalled(word, "tally")).join(" ");
}

function topicOf(profile: Profile): string {
  return apartFrom(restOf(profile), "share", "tally");
}

function partedBy(columns: Profile[], keyOf: (profile: Profile) => string): Profile[][] {
  const keys = columns.map(keyOf);
  return [...new Set(keys)].map((key) => columns.filter((_, index) => keys[index] === key));
}

function sideOf({ meaning }: Profile): number {
  return meaning?.isWeak ? 0 : Math.sign(meaning?.pole ?? 0);
}

/** The columns that make a scale, once those that only sound like a part of it are set aside. */
function scaleWithin(columns: Profile[], numeric: Profile[]): Profile[] | undefined {
  // Beside good and bad, "high" is a bound and "No." a row number.
  const hasBothSides = [-1, 1].every((side) => columns.some((each) => sideOf(each) === side));
  const isFirm = (each: Profile): boolean => isNumbered(each) || sideOf(each) !== 0 || each.meaning?.pole === 0;
  const firm = hasBothSides ? columns.filter(isFirm) : columns;
  const sure = withoutHesitations(
    firm.map(({ heading }) => heading),
    true,
  );
  const kept = firm.filter(({ heading }) => sure.includes(heading));
  const members = kept.filter((each) => !isMeanIn(kept, each));
  if (members.length < 2 || areBounds(members, numeric)) return undefined;
  const order = orderAmong(members);
  return order.basis === "degrees" || (isSettled(order) && (order.isBalanced || !order.isWeak)) ? members : undefined;
}

/** "Average" is a level of many scales, but may be the mean of the others. */
function isMeanIn(scale: Profile[], profile: Profile): boolean {
  const others = scale.filter((each) => each !== profile);
  if (!isCalled(profile.heading, "summary") || others.length < 2) return false;
  if (others.some(({ meaning }) => meaning?.pole === 0)) return true;
  if (others.some(({ heading }) => mentions(heading, "summary"))) return false;
  const [without, beside] = [others, scale].map((parts) => misfitToWhole(sumsOf(parts)));
  return without === beside ? !profile.areWhole && others.every(({ areWhole }) => areWhole) : without < beside;
}

function isSubtotalIn(scale: Profile[], profile: Profile): boolean {
  const sameSide = scale.filter((each) => each !== profile && sideOf(each) === sideOf(profile));
  return sideOf(profile) !== 0 && profile.meaning?.factor === undefined && isSumOf(profile, sameSide);
}

/** Low and high, with some other column between them in every row. */
function areBounds(members: Profile[], numeric: Profile[]): boolean {
  if (members.length !== 2 || !members.every(({ heading }) => isCalled(heading, "bound", "share"))) return false;
  const [first, second] = members.map(({ numbers }) => numbers);
  const liesBetween = ({ numbers }: Profile): boolean =>
    numbers.every((value, row) => !((value - first[row]) * (value - second[row]) > 0));
  return numeric.some((each) => !members.includes(each) && liesBetween(each));
}
