import { quote } from "../common/errors.js";
import { standingOf } from "./column-names.js";
import type { Entries } from "./entries.js";
import { amountsAt, sum } from "./pool.js";
import { listed } from "./wording.js";

/** How far rounding may take a total from the sum of its parts, as a fraction. */
const ROUNDING = 0.03;
const HIGHEST_RATING = 10;
/** With this many rows to a period, a row is more likely a person than a poll. */
const ROWS_OF_RECORDS = 5;

/** Names tell only so much, and only in English: these are signs in the numbers that columns are not levels at all. */
export function falseLevelWarnings(levels: string[], entries: Entries, periods: number): string[] {
  if (looksLikeRatings(levels, entries, periods)) {
    return [
      `Read ${listed(levels)} as the levels of one scale, but the rows look like single people's ratings. ` +
        "If they are, name one or two of these columns with --score.",
    ];
  }
  const size = levels.length > 2 ? levels.find((_, level) => looksLikeSampleSize(entries, level)) : undefined;
  if (size === undefined) return [];
  return [
    `Read ${quote(size)} as a level, but it looks like a total or a sample size. ` +
      "If it is, list the levels with --levels, and give a sample size to --count.",
  ];
}

function looksLikeRatings(levels: string[], { times, values }: Entries, periods: number): boolean {
  const isRating = (value: number): boolean => Number.isInteger(value) && value <= HIGHEST_RATING;
  return (
    times.length >= ROWS_OF_RECORDS * periods &&
    levels.every((level) => standingOf(level) === undefined) &&
    values.every((column) => column.every(isRating) && column.some((value) => value > 1))
  );
}

/** In every row it is the sum of the other columns, or it exceeds them and they make a whole without it. */
function looksLikeSampleSize(entries: Entries, level: number): boolean {
  const isNear = (value: number, target: number): boolean => Math.abs(value - target) <= ROUNDING * target;
  const always = (test: (own: number, others: number) => boolean): boolean =>
    entries.values[level].every((own, row) => test(own, sum(amountsAt(entries, row)) - own));
  return (
    always((own, others) => isNear(others, own)) ||
    [1, 100].some((whole) => always((own, others) => own > others && isNear(others, whole)))
  );
}
