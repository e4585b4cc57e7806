import { anyOf, apartFrom, isCalled, isSizeName, mentions, wordsOf } from "./phrases.js";
import * as vocabulary from "./vocabulary.js";

/** What the words of one answer say. */
export interface Meaning {
  /** Its side and strength; 0 in the middle. Absent from a bare degree, such as "not very". */
  pole?: number;
  /** What the pole is multiplied by: 1.5 for "very", −1 for "not". Absent if no word says. */
  factor?: number;
  /** Its pole could be about something else than sentiment, as "high" could. */
  isWeak: boolean;
  /** It is a degree that makes a scale without any pole, as "often" does. */
  isAmount: boolean;
  isHesitant: boolean;
  /** The words that are left, which may name a question or a unit. */
  rest: string;
}

type Kind = "pole" | "weak" | "degree" | "amount" | "negation" | "middle" | "hesitation" | "filler";

interface Term {
  kind: Kind;
  value: number;
  text: string;
}

/** The strength of a pole with no degree. */
const PLAIN = 2;
const LONGEST_ANSWER = 120;

const GRADED: Record<Kind, vocabulary.Graded> = {
  middle: [[0, vocabulary.MIDDLES]],
  hesitation: [[0, vocabulary.HESITATIONS]],
  pole: vocabulary.POLES,
  weak: vocabulary.WEAK_POLES,
  degree: vocabulary.DEGREES,
  amount: vocabulary.AMOUNTS,
  negation: [[-1, vocabulary.NEGATIONS]],
  filler: [[0, vocabulary.FILLERS]],
};
const ENTRIES = Object.entries(GRADED).flatMap(([kind, grades]) =>
  grades.map(([value, phrases]) => ({ kind: kind as Kind, value, pattern: new RegExp(`^${anyOf(phrases)}(?= |$)`) })),
);
const NON_ANSWER = new RegExp(`\\b(?:${anyOf(vocabulary.NON_ANSWERS)}|(${anyOf(vocabulary.DENIALS)}))\\b`);
const REPLY = new RegExp(`^${anyOf(vocabulary.NEGATIONS)} ?[,:–-] `, "i");
const QUANTITY = new RegExp(`^${anyOf(vocabulary.QUANTITIES)}$`);
/** Stata and SAS have a missing value for each letter: ".s: Skipped on web". */
const LETTERED_MISSING = /^\.[a-z]\b/i;
const OTHER = new RegExp(`^${anyOf(vocabulary.OTHERS)}$`);

/** Don't-knows, refusals and the like, among the `answers` to one question. "Neutral / don't know" is an answer. */
export function isNonAnswer(label: string, answers: Iterable<string> = []): boolean {
  if (LETTERED_MISSING.test(label)) return true;
  const words = wordsOf(label);
  if (OTHER.test(apartFrom(words, "share")) || OTHER.test(apartFrom(words, "share", "tally"))) return true;
  const [text, denial] = NON_ANSWER.exec(words) ?? [];
  if (!text) return false;
  const denied = denial?.split(" ").at(-1) ?? "";
  const affirms = (other: string): boolean => wordsOf(other).split(" ").includes(denied) && !isNonAnswer(other);
  if (denial && [...answers].some(affirms)) return false;
  const beside = meaningOf(words.replace(NON_ANSWER, ""));
  return beside?.pole !== 0 || beside.isHesitant;
}

/** A line such as "Total", "Net" or "Base" among the answers of a table. */
export function isSummaryLine(label: string): boolean {
  return isSizeName(label) || (isCalled(label, "summary") && !meaningOf(label)) || /^(net|total)\b/i.test(label);
}

/** The longest phrase that these words start with. */
function termAt(words: string): Term | undefined {
  let found: Term | undefined;
  for (const { kind, value, pattern } of ENTRIES) {
    const text = pattern.exec(words)?.[0];
    if (text && text.length > (found?.text.length ?? 0)) found = { kind, value, text };
  }
  return found;
}

/** An unknown word that is a pole behind a prefix or a degree: "unhappy", "verygood". */
function compound(word: string): Term[] | undefined {
  for (let cut = 1; cut <= word.length - 3; cut++) {
    const [head, tail] = [word.slice(0, cut), word.slice(cut)];
    const negates = vocabulary.NEGATING_PREFIXES.includes(head);
    const degree = negates ? undefined : termAt(head);
    if (!negates && degree?.kind !== "degree" && degree?.kind !== "negation") continue;
    const pole = termAt(tail) ?? (degree && compound(tail)?.[0]);
    // A prefix of one letter would turn "swell" into an answer.
    if (pole?.kind !== "pole" || (cut === 1 && tail.length < 8)) continue;
    return degree ? [degree, pole] : [{ ...pole, value: -pole.value }];
  }
  return undefined;
}

function wordFor(emoji: string): string {
  const [first, ...others] = emoji.replace(/\p{M}|\p{Emoji_Modifier}/gu, "");
  if (!first || others.length > 0) return "";
  return Object.keys(vocabulary.EMOJI).find((word) => vocabulary.EMOJI[word].includes(first)) ?? "";
}

/** Undefined if no word says where the answer stands. */
export function meaningOf(label: string): Meaning | undefined {
  if (label.length > LONGEST_ANSWER) return undefined;
  // In "No, a bad idea" the first word negates nothing.
  const gloss = REPLY.test(label) ? meaningOf(label.replace(REPLY, "")) : undefined;
  if (gloss?.pole && gloss.pole * (gloss.factor ?? 1) < 0) return gloss;
  const terms: Term[] = [];
  const unknown: string[] = [];
  for (let words = wordsOf(label) || wordFor(label); words !== ""; ) {
    const term = termAt(words);
    const text = term?.text ?? words.split(" ", 1)[0];
    const found = term ? [term] : compound(text);
    if (found) terms.push(...found);
    else unknown.push(text);
    words = words.slice(text.length + 1);
  }
  const first = (...kinds: Kind[]): Term | undefined => terms.find(({ kind }) => kinds.includes(kind));
  // In "average_positive" and "approve_low" the pole is the answer, and the other word describes the column.
  const middle = terms.find(({ kind, text }) => kind === "middle" && !(first("pole") && mentions(text, "summary")));
  const pole = middle ?? first("pole") ?? first("hesitation") ?? first("weak");
  const degree = first("degree", "amount");
  const isNegated = first("negation") !== undefined && (degree?.value ?? 1) > 0;
  if (!pole && !degree && !isNegated) return undefined;
  const spare = terms.filter(
    (term) =>
      term !== pole &&
      !middle &&
      (term.kind === "pole" || (["weak", "middle"].includes(term.kind) && mentions(term.text, "bound", "summary"))),
  );
  return {
    pole: pole?.value,
    factor: degree || isNegated ? ((degree?.value ?? PLAIN) / PLAIN) * (isNegated ? -1 : 1) : undefined,
    isWeak: pole?.kind === "weak",
    isAmount: degree?.kind === "amount" || QUANTITY.test(apartFrom(label, "share", "tally")),
    isHesitant: pole?.kind === "hesitation",
    rest: [...unknown, ...spare.map(({ text }) => text)].join(" "),
  };
}

/** The point of a scale that a name such as "4 stars", "rating_4", "-2" or "5 - Excellent" stands for. */
export function pointOf(label: string): number | undefined {
  const leading = /^([-+−]?\d{1,3}(?:\.\d+)?)(?![\d%]|[-–.,]\d)/.exec(label);
  if (leading) return Number(leading[1].replace("−", "-"));
  if (/^[★⭐]+☆*$/u.test(label)) return label.replaceAll("☆", "").length;
  if (!mentions(label, "score", "star")) return undefined;
  const points = wordsOf(label)
    .split(" ")
    .map((word) => (/^\d\d?$/.test(word) ? Number(word) : vocabulary.NUMERALS.indexOf(word)))
    .filter((point) => point >= 0);
  return points.length === 1 ? points[0] : undefined;
}
