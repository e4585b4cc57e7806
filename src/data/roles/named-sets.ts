import { isNonAnswer, pointOf } from "../words/answers.js";
import { isSettled, type Order, orderOf, withoutHesitations } from "../words/order.js";
import { apartFrom, isCalled, mentions, wordsOf } from "../words/phrases.js";
import { NUMERALS } from "../words/vocabulary.js";
import type { Profile } from "./profile.js";
import { areNearlyWhole, areSteadyShares, isSumOf, misfitToWhole, sumsOf } from "./totals.js";

/** Columns whose names make a scale. */
export interface NamedSet {
  members: Profile[];
  /** Such as "approve" beside "strongly approve" and "somewhat approve", or "strongly approve" within "approve". */
  overlapping: Profile[];
  order: Order;
  /** What their names say besides the answers and their units, such as the question. */
  topic: string;
}

/** Words beside an answer that make its column something other than a level. */
export const NOT_QUESTIONS = ["bound", "summary", "aside", "reaction", "confidence"] as const;

export const orderAmong = (members: Profile[]): Order => orderOf(members.map(({ heading }) => heading));
const isNumbered = ({ heading }: Profile): boolean => pointOf(heading) !== undefined;
const topicOf = (profile: Profile): string => apartFrom(restOf(profile), "share", "tally");
const sideOf = ({ meaning }: Profile): number => (meaning?.isWeak ? 0 : Math.sign(meaning?.pole ?? 0));
/** With or without the non-answers among the `numeric` columns. */
function misfitOf(parts: Profile[], numeric: Profile[] = []): number {
  const declined = numeric.filter((each) => isNonAnswer(each.heading) && !parts.includes(each));
  return Math.min(misfitToWhole(sumsOf(parts)), misfitToWhole(sumsOf([...parts, ...declined])));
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
  const scalesOf = (family: Profile[]): Profile[][] =>
    partedBy(family, (each) => `${topicOf(each)} ${repeatOf(each)}`).flatMap(scalesIn);
  const joint = oneScale(worded, numeric);
  return [...scalesOf(numbered), ...(joint ? [joint] : scalesOf(worded))]
    .filter((scale) => scale.length > (scale.some(isNumbered) ? 2 : 1))
    .map((scale) => {
      const overlapping = overlapsIn(scale);
      const topic = scale === joint ? "" : topicOf(scale[0]);
      const members = scale.filter((each) => !overlapping.includes(each));
      return { members, overlapping, order: orderAmong(members), topic };
    });
}

/**
 * Unknown words may be degrees and not questions: "vastly better, a bit better, same, a bit worse, vastly worse". Then
 * the two sides mirror each other, or only all the columns together make a whole.
 */
function oneScale(worded: Profile[], numeric: Profile[]): Profile[] | undefined {
  const members = answersAmong(
    worded.filter((each) => !mentions(topicOf(each), ...NOT_QUESTIONS)),
    numeric,
  );
  const topics = members.map(topicOf);
  if (new Set(topics).size < 2) return undefined;
  // The middle need not repeat the question: "less strict, as now, more strict".
  const sideTopics = topics.filter((topic, index) => topic !== "" || members[index].meaning?.pole !== 0);
  if (sideTopics.length > 1 && new Set(sideTopics).size === 1) return scaleWithin(members, numeric);
  if (members.length < 4) return undefined;
  const sides = members.map(({ meaning }) => Math.sign(meaning?.pole ?? Number.NaN));
  const last = members.length - 1;
  const mirrors = (side: number, index: number): boolean =>
    topics[index] === topics[last - index] && side === sides[0] * Math.sign(last - 2 * index);
  const isWhole = misfitOf(members, numeric) < Infinity;
  const hasWholePart = partedBy(members, topicOf).some((part) => part.length > 1 && misfitOf(part) < Infinity);
  const isUnderstood = ["words", "some words"].includes(orderAmong(members).basis);
  return ((sides[0] !== 0 && sides.every(mirrors)) || isWhole) && !hasWholePart && isUnderstood ? members : undefined;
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

export function partedBy<Item>(items: Item[], keyOf: (item: Item) => string): Item[][] {
  const parts = new Map<string, Item[]>();
  for (const item of items) parts.get(keyOf(item))?.push(item) ?? parts.set(keyOf(item), [item]);
  return [...parts.values()];
}

/** The columns that are left once those that only sound like a part of a scale are set aside. */
function answersAmong(columns: Profile[], numeric: Profile[]): Profile[] {
  // Beside good and bad, "high" is a bound and "No." a row number.
  const hasBothSides = [-1, 1].every((side) => columns.some((each) => sideOf(each) === side));
  const isFirm = (each: Profile): boolean => isNumbered(each) || sideOf(each) !== 0 || each.meaning?.pole === 0;
  const firm = hasBothSides ? columns.filter(isFirm) : columns;
  const headings = firm.map(({ heading }) => heading);
  const sure = withoutHesitations(headings, true);
  return firm.filter(({ heading }) => sure.includes(heading)).filter((each, _, kept) => !isMeanIn(kept, each, numeric));
}

function scaleWithin(columns: Profile[], numeric: Profile[]): Profile[] | undefined {
  const members = answersAmong(columns, numeric);
  if (members.length < 2 || areBounds(members, numeric)) return undefined;
  const order = orderAmong(members);
  return order.basis === "degrees" || (isSettled(order) && (order.isBalanced || !order.isWeak)) ? members : undefined;
}

/** "Average" is a level of many scales, but may be the mean of the others. */
function isMeanIn(scale: Profile[], profile: Profile, numeric: Profile[]): boolean {
  const others = scale.filter((each) => each !== profile);
  if (!isCalled(profile.heading, "summary") || others.length < 2) return false;
  if (others.some(({ meaning }) => meaning?.pole === 0)) return true;
  if (others.some(({ heading }) => mentions(heading, "summary"))) return false;
  const [without, beside] = [others, scale].map((parts) => misfitOf(parts, numeric));
  const isUnlike =
    (!profile.areWhole && others.every(({ areWhole }) => areWhole)) ||
    (profile.least > 1 && others.every((each) => each.most <= 1));
  return isUnlike || without < beside;
}

/** Subtotals whose parts are all there; or else parts, such as "strongly approve", that a total already counts. */
function overlapsIn(scale: Profile[]): Profile[] {
  // "Not satisfied" is as plain as "dissatisfied", and on the same side.
  const plain = scale.filter(({ meaning }) => meaning?.factor === undefined || meaning.factor === -1);
  const campOf = (profile: Profile): number => sideOf(profile) * Math.sign(profile.meaning?.factor ?? 1);
  const besides = (profile: Profile): Profile[] =>
    scale.filter((each) => each !== profile && campOf(each) !== 0 && campOf(each) === campOf(profile));
  const subtotals = plain.filter((each) => isSumOf(each, besides(each)));
  const parts = scale.filter((each) => !plain.includes(each));
  if (subtotals.length > 0 || parts.length === 0 || plain.length < 2) return subtotals;
  const isWithin = (part: Profile, total: Profile): boolean =>
    plain.includes(total) && !part.numbers.some((value, row) => value > total.numbers[row]);
  if (!parts.every((part) => besides(part).some((total) => isWithin(part, total)))) return [];
  const [all, totals] = [sumsOf(scale), sumsOf(plain)];
  const isTotal = ({ heading }: Profile): boolean => mentions(heading, "summary");
  const areCalledTotals = plain.every((each) => sideOf(each) === 0 || isTotal(each)) && !parts.some(isTotal);
  return areCalledTotals || (!areNearlyWhole(all) && areSteadyShares(totals, all)) ? parts : [];
}

/** Low and high, with some other column between them in every row. */
function areBounds(members: Profile[], numeric: Profile[]): boolean {
  if (members.length !== 2 || !members.every(({ heading }) => isCalled(heading, "bound", "share"))) return false;
  const [first, second] = members.map(({ numbers }) => numbers);
  const liesBetween = ({ numbers }: Profile): boolean =>
    numbers.every((value, row) => !((value - first[row]) * (value - second[row]) > 0));
  return numeric.some((each) => !members.includes(each) && liesBetween(each));
}
