import { quote } from "../../common/errors.js";
import { type Meaning, meaningOf, pointOf } from "./answers.js";
import { apartFrom, wordsOf } from "./phrases.js";
import { SIGNS } from "./vocabulary.js";

/** The names of a scale, put in order as far as their words allow. */
export interface Order {
  /** Positions in the list that was given, most negative first. */
  positions: number[];
  /**
   * What the order rests on. `words` and `numbers` settle it. `degrees` ("very", "not at all") and `some words` leave a
   * part to the file's order, and `file` all. With `conflict`, the file's order goes against the words that are known.
   */
  basis: "words" | "numbers" | "degrees" | "some words" | "file" | "conflict";
  /** The words could be about something else than sentiment: yes and no, high and low. */
  isWeak: boolean;
  /** Each answer has its opposite, so that none seems to be missing. */
  isBalanced: boolean;
  /** No answer is negative, or none is positive. */
  isOneSided: boolean;
}

export function isSettled({ basis }: Order): boolean {
  return basis === "words" || basis === "numbers";
}

/** A warning, unless the names settle their order. */
export function doubtOf(order: Order, levels: string[]): string[] {
  if (isSettled(order)) return [];
  return [
    `The names of the levels do not settle their order, so ${quote(levels[0])} was taken as the most negative ` +
      `and ${quote(levels.at(-1))} as the most positive. If that is wrong, give the order (--levels).`,
  ];
}

/** An unknown name past one end of a scale whose two sides are even without it: perhaps a level, perhaps no answer. */
export function strayEnd(levels: string[]): string | undefined {
  const standings = standingsOf(meaningsOf(levels));
  const ends = [0, levels.length - 1].filter((position) => standings[position] === undefined);
  const [below, above] = [-1, 1].map((side) => standings.filter((standing = 0) => standing * side > 0).length);
  const unknown = standings.filter((standing) => standing === undefined).length;
  return ends.length === 1 && unknown === 1 && below > 0 && below === above ? levels[ends[0]] : undefined;
}

export function orderOf(names: string[]): Order {
  const order = orderBy(spelledOut(names));
  if (isSettled(order)) return order;
  // What all names share is their question, even if it sounds like an answer: "support_up", "support_down".
  const words = names.map((name) => wordsOf(name).split(" "));
  const own = words.map((list) => list.filter((word) => !words.every((other) => other.includes(word))).join(" "));
  const bare = orderBy(own);
  return bare.basis === "words" ? bare : order;
}

/** Signs count only as a whole scale: elsewhere a dash is an empty cell. */
function spelledOut(names: string[]): string[] {
  const words = names.flatMap((name) => SIGNS.get(name.replace(/[−–]/g, "-").replaceAll(" ", "")) ?? []);
  return words.length === names.length && words.includes("bad") ? words : names;
}

/** Where each answer stands, from about −4 to 4. A bare degree is a degree of what the others name. */
function standingsOf(meanings: (Meaning | undefined)[]): (number | undefined)[] {
  const poles = meanings.flatMap((meaning) => (meaning?.pole && !meaning.isWeak ? [meaning.pole] : []));
  const sides = new Set(poles.map(Math.sign));
  const implied = sides.size > 1 ? undefined : (poles[0] ?? 2);
  return meanings.map((meaning) => {
    const pole = meaning && (meaning.pole ?? implied);
    return pole === undefined ? undefined : pole * (meaning?.factor ?? 1);
  });
}

/** The unknown words of an answer, less any gloss after it: "No, not yet". */
function strangeWords(name: string): string[] {
  const head = meaningOf(name.split(/[,(]/)[0]) ?? meaningOf(name);
  return apartFrom(head?.rest ?? "", "share", "tally").match(/\p{L}+/gu) ?? [];
}

/** "Not rated" and "very odd" are no degrees of what the other answers name, so they are not understood. */
function meaningsOf(names: string[]): (Meaning | undefined)[] {
  const meanings = names.map(meaningOf);
  const poles = names.filter((_, position) => meanings[position]?.pole);
  return meanings.map((meaning, position) => {
    if (!meaning || meaning.pole !== undefined || meaning.isAmount) return meaning;
    const others = (poles.length > 0 ? poles : names.toSpliced(position, 1)).flatMap((name) =>
      wordsOf(name).split(" "),
    );
    return strangeWords(names[position]).every((word) => others.includes(word)) ? meaning : undefined;
  });
}

/** An unknown word that tells an answer from another on its side may be a degree, so only the side is certain. */
function firmAmong(names: string[], standings: (number | undefined)[]): (number | undefined)[] {
  const strange = names.map(strangeWords);
  return standings.map((standing, position) => {
    const neighbours = strange.filter((_, other) => Number(standings[other]) * Number(standing) > 0);
    return neighbours.every((words) => strange[position].every((word) => words.includes(word))) ? standing : undefined;
  });
}

function orderBy(names: string[]): Order {
  const meanings = meaningsOf(names);
  const standings = standingsOf(meanings);
  const firm = firmAmong(names, standings);
  const known = standings.filter((standing) => standing !== undefined);
  const listed = [...names.keys()];
  const sortedBy = (keys: (number | undefined)[], positions = listed): number[] =>
    positions.toSorted((a, b) => Number(keys[a]) - Number(keys[b]));
  const along = (positions: number[], keys = standings): number[] =>
    positions.flatMap((position) => keys[position] ?? []);
  const upward = (positions: number[]): number[] =>
    (trendOf(along(positions, firm)) || trendOf(along(positions))) < 0 ? positions.toReversed() : positions;
  const traits = {
    isWeak: !meanings.some((meaning) => meaning?.pole && !meaning.isWeak) && names.length < 4,
    isOneSided: known.every((standing) => standing >= 0) || known.every((standing) => standing <= 0),
    isBalanced: known.every((standing) => known.includes(-standing)),
  };

  if (areDistinct(standings) && (areDistinct(firm) || rises(along(upward(listed))))) {
    const positions = sortedBy(standings);
    const isDirected = meanings.some((meaning) => meaning?.pole || meaning?.isAmount || meaning?.factor === -1);
    if (isDirected) return { positions, basis: "words", ...traits };
    return { positions: trendOf(known) < 0 ? positions.toReversed() : positions, basis: "degrees", ...traits };
  }
  const points = names.map(pointOf);
  if (areDistinct(points)) {
    return {
      positions: upward(sortedBy(points)),
      basis: "numbers",
      isWeak: names.length < 3,
      isBalanced: true,
      isOneSided: false,
    };
  }
  if (!meanings.some((meaning) => meaning?.pole) || new Set(known).size < 2) {
    return { positions: listed, basis: "file", ...traits };
  }
  const positions = upward(listed);
  const fitsFile = rises(along(positions, firm)) && rises(along(positions).map(Math.sign));
  if (fitsFile) return { positions, basis: "some words", ...traits };
  if (known.length < names.length) return { positions, basis: "conflict", ...traits };
  // Answers of equal standing keep the file's order.
  return { positions: sortedBy(standings, positions), basis: "some words", ...traits };
}

function rises(standings: number[]): boolean {
  return standings.every((standing, index) => index === 0 || standing >= standings[index - 1]);
}

function areDistinct(keys: (number | undefined)[]): boolean {
  return !keys.includes(undefined) && new Set(keys).size === keys.length;
}

function trendOf(standings: number[]): number {
  return standings[standings.length - 1] - standings[0];
}

/**
 * "Unsure" is the middle of a scale that has no other, unless the file lists it apart from the two sides. Otherwise it
 * is a non-answer. Gives the names that stay.
 */
export function withoutHesitations(names: string[], areListed: boolean): string[] {
  const meanings = names.map(meaningOf);
  const sure = names.flatMap((_, position) => (meanings[position]?.isHesitant ? [] : [position]));
  const hasMiddle = sure.some((position) => meanings[position]?.pole === 0);
  const middle = meanings.findIndex(
    (meaning, position) =>
      meaning?.isHesitant && !hasMiddle && (!areListed || (position > sure[0] && position < sure[sure.length - 1])),
  );
  return names.filter((_, position) => position === middle || sure.includes(position));
}
