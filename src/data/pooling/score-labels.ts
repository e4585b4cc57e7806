import { quote } from "../../common/errors.js";
import { annotationOf } from "../cells/numbers.js";
import { extent, isMissingCode } from "../cells/ranges.js";
import type { Range } from "../options.js";
import { type Profile, wordedEnds } from "../roles/profile.js";
import { isNonAnswer, meaningOf } from "../words/answers.js";
import { orderOf } from "../words/order.js";
import { anyOf } from "../words/phrases.js";
import { RANGE_WORDS } from "../words/vocabulary.js";

/** "1 = poor", or "1 (poor)". */
const ANCHOR = /(?<![\w.])(-?\d\d?) ?(?:=|\(|(?:means|is|being) )\s*(\p{L}[\p{L}' ]*)/gu;
/** "(1-7)", or "from 0 to 10", but not "1-3 days". */
const SPAN = new RegExp(
  `(?<![\\w.-])([01]|-\\d+) ?(?:[-–]|${anyOf(RANGE_WORDS)}) ?\\+?(\\d|10|100)(?![\\w.]?\\d| (day|week|month|year))`,
  "i",
);

/** The range of scores that their own cells, labels or heading state, most negative first. */
export function statedRange(profile: Profile, warnings: string[]): Range | undefined {
  return (
    labelledRange(profile) ?? rangeBetweenWords(profile, warnings) ?? rangeOutOf(profile) ?? rangeInHeading(profile)
  );
}

function holds(range: Range, scores: number[]): boolean {
  return scores.every((score) => (score >= range[0] && score <= range[1]) || isMissingCode(score, range));
}

function rangeInHeading(profile: Profile): Range | undefined {
  const text = `${profile.heading}; ${profile.column.caption ?? ""}`;
  const labels = new Map([...text.matchAll(ANCHOR)].map(([, code, words]) => [Number(code), words.trim()]));
  const anchored = labelledRange({ ...profile, labels });
  const [, low, high] = SPAN.exec(text) ?? [];
  const span: Range = [Number(low), Number(high)];
  if (anchored || !(span[0] < span[1] && holds(span, profile.sorted))) return anchored;
  // One end may be enough: "1-5, 1 = best".
  const [bottom, top] = span.map((end) => {
    const { pole = 0, factor = 1 } = meaningOf(labels.get(end) ?? "") ?? {};
    return pole * factor;
  });
  return bottom > top ? [span[1], span[0]] : span;
}

/** Both ends have words beside their numbers, as "1 - Not at all likely" does. */
function labelledRange({ column, labels, sorted }: Profile): Range | undefined {
  const anchors = [...labels].filter(([, label]) => !isNonAnswer(label, labels.values()));
  // The words of "4 stars" are a unit.
  if (anchors.length < 2 || !(column.labels || anchors.some(([, label]) => meaningOf(label)))) return undefined;
  const range = extent(anchors.map(([code]) => code));
  if (!holds(range, sorted)) return undefined;
  const { positions } = orderOf(range.map((end) => labels.get(end) ?? ""));
  return [range[positions[0]], range[positions[1]]];
}

/** Both ends have words in place of their numbers, so nothing says which is the low one. */
function rangeBetweenWords(profile: Profile, warnings: string[]): Range | undefined {
  const ends = wordedEnds(profile.texts);
  const [low, high] = [profile.least - 1, profile.most + 1];
  if (!ends || low < 0 || low > 1 || new Set(profile.sorted).size !== high - low - 1) return undefined;
  warnings.push(
    `Took ${quote(ends[0])} for ${low} and ${quote(ends[1])} for ${high}. ` +
      `If the numbers run the other way, say so (--range ${high},${low}).`,
  );
  return [low, high];
}

/** "3/10" is a poor mark, even if no row has more than 5. */
function rangeOutOf(profile: Profile): Range | undefined {
  const [top, ...others] = new Set(profile.texts.flatMap((text) => annotationOf(text)?.top ?? []));
  if (top === undefined || others.length > 0) return undefined;
  return [top === 100 || profile.least < 1 ? 0 : 1, top];
}
