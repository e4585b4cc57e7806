import { isPercentage } from "../cells/numbers.js";
import type { ReadContext } from "../context.js";
import type { Layout } from "../roles/layout.js";
import { TELLING_ROWS } from "../roles/profile.js";
import { type Column, cellAt, type Table } from "../table/table.js";
import { mentions } from "../words/phrases.js";
import { amountsAt, type Entries, sum } from "./entries.js";
import { distinctTimes, OPENING_DATES } from "./schedule.js";

/** Percentages fall short of 100 by the don't-knows, and miss it by rounding. */
const [LEAST_TOTAL, ROUNDING] = [70, 3];

export function hasPercentSigns({ sample }: Table, columns: Column[]): boolean {
  return columns.some((column) => sample.some((row) => isPercentage(cellAt(row, column))));
}

/** Whether polls are in counts rather than shares, judged by the totals of the earliest. */
export function holdCounts(polls: Entries, { table, values, amount }: Layout): boolean {
  const columns = amount ? [amount] : values;
  if (hasPercentSigns(table, columns)) return false;
  const end = distinctTimes(polls.times, 1).at(OPENING_DATES) ?? Infinity;
  const opening = [...polls.times.keys()].filter((row) => polls.times[row] < end && sum(amountsAt(polls, row)) > 0);
  const answered = opening.map((row) => sum(amountsAt(polls, row)));
  const all = opening.map((row, index) => answered[index] + (polls.declined?.[row] ?? 0));
  const areCalled = (topic: "percent" | "headcount"): boolean => columns.every(({ name }) => mentions(name, topic));
  // The more levels there are, the further rounding takes their sum.
  const areHundreds = [answered, all].some((totals) => {
    const gap = totals.reduce((most, total) => Math.max(most, Math.abs(total - 100)), 0);
    return (
      gap <= ROUNDING ||
      (gap <= 1.3 * Math.sqrt(polls.values.length) &&
        Math.abs(sum(totals) / totals.length - 100) <= Math.max(1, polls.values.length / 12))
    );
  });
  if (!areHundreds && answered.some((total) => total > 100 + ROUNDING)) return true;
  if (areCalled("percent") || !opening.every((row) => amountsAt(polls, row).every(Number.isInteger))) return false;
  if (areCalled("headcount")) return true;
  if (areHundreds) return false;
  if (polls.counts)
    return opening.some((row, index) => 2 * all[index] > Number(polls.counts?.[row]) && all[index] < LEAST_TOTAL);
  // A panel has as many people in every wave, while the don't-knows that per cents lack would vary.
  const isPanel =
    all.length >= TELLING_ROWS && new Set(all).size === 1 && polls.values.some((column) => new Set(column).size > 1);
  return isPanel || all.some((total) => total < LEAST_TOTAL || total > 100 + ROUNDING);
}

export function noteTotals(polls: Entries, { settings, notes }: ReadContext): void {
  notes.push(`The numbers are ${settings.values} (--values).`);
  if (settings.values === "counts") return;
  const totals = polls.times.map((_, row) => sum(amountsAt(polls, row))).sort((a, b) => a - b);
  const [least, most] = [totals[0], totals[totals.length - 1]].map((total) => Number(total.toPrecision(3)));
  if (least !== most || (most !== 1 && most !== 100)) {
    notes.push(
      `Rows add up to ${least === most ? most : `between ${least} and ${most}`}; each was rescaled to a whole.`,
    );
  }
}
