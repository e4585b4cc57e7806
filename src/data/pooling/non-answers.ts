import { median } from "../../numerics/median.js";
import type { ReadContext } from "../context.js";
import type { Scale } from "../series.js";
import { perCent } from "../wording.js";
import { amountsAt, type Entries, joined, sum } from "./entries.js";

// Those who give no answer are left out of the base, or else stand in the middle of the scale. There they leave each
// side's share, and so the net, as a poll's publisher gives it.

const NO_ANSWER = "no answer";
/** Per cents may fall this far short of a whole by rounding alone. */
const ROUNDING = 0.015;

/** An even scale gains a middle level. An odd one shares its own. */
function withMiddle(levels: string[]): string[] {
  const middle = Math.floor(levels.length / 2);
  return levels.length % 2 === 0
    ? levels.toSpliced(middle, 0, NO_ANSWER)
    : levels.with(middle, `${levels[middle]} or ${NO_ANSWER}`);
}

/** Records with their non-answers, on a scale that has a place for them. */
export function recordsInBase(entries: Entries, declines: Entries, scale: Scale): [Entries, Scale] {
  const levels = withMiddle(scale.levels);
  const middle = (levels.length - 1) / 2;
  const shift = levels.length - scale.levels.length;
  function levelOf(value: number): number {
    const level = Number.isNaN(value) ? undefined : scale.levelOf(value);
    return level === undefined ? middle : level + (level >= middle ? shift : 0);
  }
  const values = [declines.times.map(() => Number.NaN)];
  return [joined(entries, { ...declines, values }), { name: scale.name, levels, levelOf }];
}

/** Polls with their non-answers in the middle level. */
export function pollsInBase(polls: Entries, declined: number[], levels: string[]): [Entries, string[]] {
  const middle = Math.floor(levels.length / 2);
  const values =
    levels.length % 2 === 0
      ? polls.values.toSpliced(middle, 0, declined)
      : polls.values.with(
          middle,
          polls.values[middle].map((amount, row) => amount + declined[row]),
        );
  return [{ ...polls, values }, withMiddle(levels)];
}

/** How many of each poll gave no answer. Where shares do not say, it is what they lack of a whole. */
export function declinedIn(polls: Entries, areCounts: boolean): number[] {
  const totals = polls.times.map((_, row) => sum(amountsAt(polls, row)));
  const whole = median(totals) > 2 ? 100 : 1;
  return totals.map((total, row) => {
    const stated = polls.declined?.[row] ?? 0;
    const addsUp = stated > 0 && Math.abs((total + stated) / whole - 1) <= 2 * ROUNDING;
    return areCounts || addsUp ? stated : Math.max(0, whole - total);
  });
}

export function declinedShareOfPolls(polls: Entries, declined: number[]): number {
  const share = sum(declined) / (sum(declined) + sum(polls.values.map(sum)));
  return polls.declined || share > ROUNDING ? share : 0;
}

export function declinedShareOfRecords(entries: Entries, declines: Entries): number {
  if (declines.times.length === 0) return 0;
  const [answered, declined] = [entries, declines].map(({ times, weights, counts }) =>
    times.reduce((total, _, row) => total + (weights?.[row] ?? 1) * (counts?.[row] ?? 1), 0),
  );
  return declined / (answered + declined);
}

export function noteNonAnswers(share: number, { settings, notes }: ReadContext): void {
  if (settings.nonAnswers === "keep") {
    notes.push(`${perCent(share)} gave no answer. They are in the base, in the middle of the scale (--non-answers).`);
  } else if (share > 0) {
    notes.push(
      `${perCent(share)} gave no answer. They are left out of the base, but can be kept (--non-answers keep).`,
    );
  }
}
