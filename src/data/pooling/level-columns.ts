import type { ReadContext } from "../context.js";
import type { Entries } from "./entries.js";
import { amountsAt, sum } from "./pool.js";
import { distinctTimes, OPENING_DATES } from "./schedule.js";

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

export function noteTotals(entries: Entries, { settings, notes }: ReadContext): void {
  notes.push(`The numbers are ${settings.values} (--values).`);
  if (settings.values === "counts") return;
  const totals = entries.times.map((_, row) => sum(amountsAt(entries, row))).sort((a, b) => a - b);
  const [least, most] = [totals[0], totals[totals.length - 1]].map((total) => Number(total.toPrecision(3)));
  if (least !== most || (most !== 1 && most !== 100)) {
    notes.push(
      `Rows add up to ${least === most ? most : `between ${least} and ${most}`}; each was rescaled to a whole.`,
    );
  }
}
