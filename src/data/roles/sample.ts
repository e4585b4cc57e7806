import { DAY, HOUR } from "../calendar.js";
import { parseSerial } from "../cells/days.js";
import { stampOf } from "../cells/stamps.js";
import type { ReadOptions } from "../options.js";
import { type Column, cellAt, type Table } from "../table/table.js";
import type { Sample } from "./candidate.js";
import { sortAmounts } from "./level-sets.js";
import { profileOf } from "./profile.js";

type Known = { date: Column } & Partial<Record<"pollster" | "by" | "count", Column>>;

export function sampleOf(table: Table, columns: Column[], known: Known, settings: ReadOptions): Sample {
  const free = columns.map((column) => profileOf(table, column));
  const keys = [known.pollster, known.by].filter((column) => column !== undefined);
  const occasions = table.sample.map((row) => {
    const stamp = stampOf(cellAt(row, known.date));
    const serial = parseSerial(stamp.day);
    const { day, clock } = Number.isNaN(serial) ? stamp : { day: Math.floor(serial / DAY), clock: serial % DAY };
    // Tables may be hourly, but posts come at any minute.
    return JSON.stringify([day, clock % HOUR === 0 ? clock : 0, ...keys.map((column) => cellAt(row, column))]);
  });
  const groupings = free.filter((each) => each.isGrouping && each.grasp !== "full");
  const distinct = new Set(occasions.map((occasion, row) => `${occasion}${groupings.map(({ cells }) => cells[row])}`));
  const amounts = sortAmounts(free);
  // A comment may stand beside a poll, but beside what may be a classifier's odds it is a post.
  const hasOdds = amounts.named.some(({ members }) => members.every((it) => it.areFractions));
  const hasPosts = free.some(({ prose, filled }) => prose === "posts" || (prose && hasOdds && filled > 0.5));
  const areSingle = distinct.size >= 0.99 * occasions.length && !hasPosts;
  const arePolls = known.count !== undefined || free.some((it) => it.isSureSize) || areSingle;
  const count = known.count && profileOf(table, known.count);
  return { table, settings, free, occasions, arePolls, count, ...amounts };
}
