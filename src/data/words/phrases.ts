import { detached } from "../wording.js";
import { COLUMN_WORDS } from "./vocabulary.js";

export function unaccented(text: string): string {
  return text.normalize("NFKD").replace(/\p{M}/gu, "").replaceAll("ß", "ss");
}

const MOST_REMEMBERED = 5000;
/** The choice of a reading asks about each heading again and again. */
const spellings = new Map<string, string>();

/** A name in the vocabulary's spelling: "sampleSize" and "Sample_Size" both give "sample size". */
export function wordsOf(name: string): string {
  if (spellings.size > MOST_REMEMBERED) spellings.clear();
  if (!spellings.has(name)) spellings.set(detached(name), spell(name));
  return spellings.get(name) as string;
}

function spell(name: string): string {
  return unaccented(name)
    .replaceAll("%", " pct ")
    .replace(/(?<=\p{Ll})(?=\p{Lu})|(?<=\p{L})(?=\d)|(?<=\d)(?=\p{L})/gu, " ")
    .replace(/[^\p{L}\p{N}]+/gu, " ")
    .trim()
    .toLowerCase();
}

/** The source of a regular expression for any one of a list of phrases, the longest first. */
export function anyOf(phrases: string): string {
  const sorted = phrases.split(/,\s*/).sort((a, b) => b.length - a.length);
  return `(?:${sorted.join("|").replaceAll(" ", " ?").replaceAll("*", "[a-z]*")})`;
}

export type Topic = keyof typeof COLUMN_WORDS;

const PATTERNS = Object.fromEntries(
  Object.entries(COLUMN_WORDS).map(([topic, phrases]) => [topic, new RegExp(`\\b${anyOf(phrases)}\\b`, "g")]),
) as Record<Topic, RegExp>;

/** Whether some word of a name is about one of these topics. */
export function mentions(name: string, ...topics: Topic[]): boolean {
  const words = wordsOf(name);
  return topics.some((topic) => words.search(PATTERNS[topic]) >= 0);
}

/** The words of a name that are about none of these topics. */
export function apartFrom(name: string, ...topics: Topic[]): string {
  return wordsOf(topics.reduce((words, topic) => words.replace(PATTERNS[topic], ""), wordsOf(name)));
}

/** Whether a name is about one topic, and says nothing else but what the `qualifiers` allow. */
export function isCalled(name: string, topic: Topic, ...qualifiers: Topic[]): boolean {
  return mentions(name, topic) && apartFrom(name, topic, ...qualifiers) === "";
}

export function isSizeName(name: string): boolean {
  // A base may say who was asked: "Base: all adults". After "n" or "count", such words may name an answer.
  const [head] = name.split(/[:(]/);
  const bare = isCalled(head, "base", "sizeQualifier") && !mentions(name, "share") ? head : name;
  return isCalled(bare.replace(/\[\w{1,2}\]/g, ""), "size", "sizeQualifier");
}

/** Of several sample sizes, the unweighted one: a weighted base is not the number of people who were asked. */
export function likeliestSize<Item>(sizes: Item[], nameOf: (item: Item) => string): Item | undefined {
  return sizes.find((each) => mentions(nameOf(each), "unweighted")) ?? sizes[0];
}

export function isDateName(name: string): boolean {
  return mentions(name, "date") || isCalled(name, "time");
}
