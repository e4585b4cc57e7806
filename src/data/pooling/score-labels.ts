import { quote } from "../../common/errors.js";
import { annotationOf } from "../cells/numbers.js";
import { extent, isMissingCode } from "../cells/ranges.js";
import type { Range } from "../options.js";
import { least, most, type Profile, wordedEnds } from "../roles/profile.js";
import { isNonAnswer, meaningOf } from "../words/answers.js";
import { orderOf } from "../words/order.js";

/** The range of scores that their own cells or labels state, most negative first. */
export function statedRange(profile: Profile, warnings: string[]): Range | undefined {
  return labelledRange(profile) ?? rangeBetweenWords(profile, warnings) ?? rangeOutOf(profile);
}

/** Both ends have words beside their numbers, as "1 - Not at all likely" does. */
function labelledRange({ column, labels, sorted }: Profile): Range | undefined {
  const anchors = [...labels].filter(([, label]) => !isNonAnswer(label, labels.values()));
  // The words of "4 stars" are a unit.
  if (anchors.length < 2 || !(column.labels || anchors.some(([, label]) => meaningOf(label)))) return undefined;
  const range = extent(anchors.map(([code]) => code));
  if (sorted.some((score) => (score < range[0] || score > range[1]) && !isMissingCode(score, range))) return undefined;
  const { positions } = orderOf(range.map((end) => labels.get(end) ?? ""));
  return [range[positions[0]], range[positions[1]]];
}

/** Both ends have words in place of their numbers, so nothing says which is the low one. */
function rangeBetweenWords(profile: Profile, warnings: string[]): Range | undefined {
  const ends = wordedEnds(profile.texts);
  const [low, high] = [least(profile) - 1, most(profile) + 1];
  if (!ends || low < 0 || low > 1 || new Set(profile.sorted).size !== high - low - 1) return undefined;
  warnings.push(
    `Took ${quote(ends[0])} for ${low} and ${quote(ends[1])} for ${high}. ` +
      `If the numbers run the other way, say --range ${high},${low}.`,
  );
  return [low, high];
}

/** "3/10" is a poor mark, even if no row has more than 5. */
function rangeOutOf(profile: Profile): Range | undefined {
  const [top, ...others] = new Set(profile.texts.flatMap((text) => annotationOf(text)?.top ?? []));
  if (top === undefined || others.length > 0) return undefined;
  return [top === 100 || least(profile) < 1 ? 0 : 1, top];
}
