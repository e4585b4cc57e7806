import { quote } from "../common/errors.js";
import { standingOf } from "./column-names.js";
import type { ReadContext } from "./context.js";
import type { Entries } from "./entries.js";
import { amountsAt, sum } from "./pool.js";
import { distinctTimes, OPENING_DATES } from "./schedule.js";
import { listed } from "./wording.js";

/** Percentages fall short of 100 by the don't-knows, and pass it by rounding. */
const PERCENT_TOTALS = { least: 70, most: 103 };

/** Whether level columns hold counts rather than shares, judged by the totals of the earliest rows. */
export function holdCounts(entries: Entries): boolean {
  if (entries.hasPercentSigns) return false;
  const end = distinctTimes(entries.times, 1).at(OPENING_DATES) ?? Infinity;
  const opening = entries.times.flatMap((time, row) => (time < end ? [amountsAt(entries, row)] : []));
  if (opening.some((amounts) => sum(amounts) > PERCENT_TOTALS.most)) return true;
  const areWhole = opening.every((amounts) => amounts.every(Number.isInteger));
  return areWhole && opening.some((amounts) => sum(amounts) < PERCENT_TOTALS.least);
}

export function describeLevels(levels: string[], entries: Entries, { settings, notes }: ReadContext): void {
  notes.push(`The levels, most negative first, are ${listed(levels)} (--levels), as ${settings.values} (--values).`);
  if (settings.values === "counts") return;
  const totals = entries.times.map((_, row) => sum(amountsAt(entries, row))).sort((a, b) => a - b);
  const [least, most] = [totals[0], totals[totals.length - 1]].map((total) => Number(total.toPrecision(3)));
  if (least !== most || (most !== 1 && most !== 100)) {
    notes.push(
      `Rows add up to ${least === most ? most : `between ${least} and ${most}`}; each was rescaled to a whole.`,
    );
  }
}

/** The columns' order is the rule, so names that suggest something else get a warning and no more. */
export function warnOfLevelNames(levels: string[], warnings: string[]): void {
  const known = levels.filter((level) => standingOf(level) !== undefined);
  const sorted = known.toSorted((a, b) => Number(standingOf(a)) - Number(standingOf(b)));
  const misplaced = sorted.findIndex((level, index) => level !== known[index]);
  if (misplaced >= 0) {
    // An order of only some names, copied to --levels, would drop the others.
    const suggestion =
      known.length === levels.length
        ? `the order ${listed(sorted)}`
        : `that ${quote(sorted[misplaced])} is more negative than ${quote(known[misplaced])}`;
    warnings.push(
      `The columns were read as most negative first, but their names suggest ${suggestion}. ` +
        "Give the right order with --levels.",
    );
  } else if (known.length > 1) {
    const outside = [
      ...levels.slice(0, levels.indexOf(known[0])),
      ...levels.slice(levels.indexOf(known[known.length - 1]) + 1),
    ];
    if (outside.length > 0)
      warnings.push(`Read ${listed(outside)} among the levels. To choose the levels, use --levels.`);
  }
}
