import type { Range } from "../options.js";

// The ranges of scores that are recognised, and the numbers beside them that are no scores.

export const SENTIMENT: Range = [-1, 1];
export const STARS: Range = [1, 5];
/** Other scales that are recognised when whole scores reach both ends. */
const USUAL_RANGES: Range[] = [
  [1, 7],
  [0, 10],
  [0, 100],
  [-2, 2],
  [-3, 3],
];

export function extent(scores: number[]): Range {
  return [scores.reduce((a, b) => Math.min(a, b)), scores.reduce((a, b) => Math.max(a, b))];
}

/** The usual scale of whole scores, or of half stars, that these are on, if any. */
export function usualRange(scores: number[]): Range | undefined {
  if (scores.length === 0 || !scores.every((score) => Number.isInteger(2 * score))) return undefined;
  const [low, high] = extent(scores);
  if (!scores.every(Number.isInteger)) return high === 5 && low >= 0.5 ? [Math.min(low, 1), 5] : undefined;
  // Ratings lean so far to the top that one star may not turn up for a long time.
  return low >= 1 && high === 5 ? STARS : USUAL_RANGES.find(([first, last]) => first === low && last === high);
}

/** Whether a number outside a scale is one that surveys use for "no answer": 9, 98, 99, −1, −99 and the like. */
export function isMissingCode(value: number, [first, last]: Range): boolean {
  const [low, high] = [Math.min(first, last), Math.max(first, last)];
  if (value >= low && value <= high) return false;
  // Just past an end, it more likely shows that the scale is longer.
  if (value > high)
    return /^(9+[5-9]|[89]|77+|88+)$/.test(String(value)) ? value <= 9 || value > high + 1 : value === 7 && high < 6;
  return /^-(9*[1-9]|77+|88+)$/.test(String(value)) && (value < low - 1 || (low === 0 && high > 3));
}
