import { median } from "../../numerics/median.js";
import { counted } from "../wording.js";
import { amountsAt, type Entries, sum } from "./entries.js";

const RECENT_POLLS = 25;

/**
 * Keeps the polls that state no sample size or weight. Counts give their own size. Other polls get the median of the
 * ones before them, so that later rows change nothing; only the very first must borrow from the next.
 */
export function withSizesFilled(entries: Entries, areCounts: boolean, notes: string[]): Entries {
  const fill = (sizes: number[] | undefined, what: string, ownSize: boolean): number[] | undefined => {
    const missing = sizes?.filter(Number.isNaN).length ?? 0;
    if (!sizes || missing === 0) return sizes;
    if (missing === sizes.length) return undefined;
    notes.push(
      `Kept ${counted(missing, "poll")} with no ${what}, taking ${ownSize ? "the sum of the counts" : "the median of earlier polls"}.`,
    );
    if (ownSize) return sizes.map((size, row) => size || sum(amountsAt(entries, row)));
    const rows = [...sizes.keys()].sort(
      (a, b) => entries.times[a] - entries.times[b] || (sizes[b] || 0) - (sizes[a] || 0),
    );
    const recent = [sizes[rows.find((row) => sizes[row] > 0) as number]];
    const filled = [...sizes];
    let hasOwn = false;
    for (const row of rows) {
      if (Number.isNaN(sizes[row])) filled[row] = median(recent);
      else if (!hasOwn) hasOwn = true;
      else if (recent.push(sizes[row]) > RECENT_POLLS) recent.shift();
    }
    return filled;
  };
  const weights = entries.counts
    ? fill(entries.weights, "weight", false)
    : fill(entries.weights, "sample size", areCounts);
  return { ...entries, weights, counts: fill(entries.counts, "sample size", areCounts) };
}
