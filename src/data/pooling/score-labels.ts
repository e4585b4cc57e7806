import { extent, isMissingCode } from "../cells/ranges.js";
import type { Range } from "../options.js";
import type { Profile } from "../roles/profile.js";
import { isNonAnswer, meaningOf } from "../words/answers.js";
import { orderOf } from "../words/order.js";

/** The range of scores whose two ends have words, as "1 - Not at all likely" does, most negative first. */
export function labelledRange({ column, labels, sorted }: Profile): Range | undefined {
  const anchors = [...labels].filter(([, label]) => !isNonAnswer(label));
  // The words of "4 stars" are a unit.
  if (anchors.length < 2 || !(column.labels || anchors.some(([, label]) => meaningOf(label)))) return undefined;
  const range = extent(anchors.map(([code]) => code));
  if (sorted.some((score) => (score < range[0] || score > range[1]) && !isMissingCode(score, range))) return undefined;
  const { positions } = orderOf(range.map((end) => labels.get(end) ?? ""));
  return [range[positions[0]], range[positions[1]]];
}
