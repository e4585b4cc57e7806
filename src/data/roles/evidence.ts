import { DAY, HOUR } from "../calendar.js";
import { parseSerial } from "../cells/days.js";
import { stampOf } from "../cells/stamps.js";
import type { ReadOptions } from "../options.js";
import { type Column, cellAt, type Table } from "../table/table.js";
import { isSizeName, mentions } from "../words/phrases.js";
import type { Evidence } from "./candidate.js";
import { median, type Profile, profileOf } from "./profile.js";
import { graspOf } from "./score-readings.js";

/** A column with more kinds of value than this is a name or a remark, and not a grouping. */
export const MOST_GROUPS = 60;
/** Few polls ask fewer people, and an aggregator's weights are about 1. */
export const SMALL_POLL = 30;
/** Cells longer than this are someone's own words. */
const LONG_TEXT = 30;

interface Known {
  date: Column;
  pollster?: Column;
  by?: Column;
  count?: Column;
}

export function gatherEvidence(table: Table, columns: Column[], known: Known, settings: ReadOptions): Evidence {
  const free = columns.map((column) => profileOf(table, column));
  const keys = [known.pollster, known.by].filter((column) => column !== undefined);
  const occasions = table.sample.map((row) => {
    const stamp = stampOf(cellAt(row, known.date));
    const serial = parseSerial(stamp.day);
    const { day, clock } = Number.isNaN(serial) ? stamp : { day: Math.floor(serial / DAY), clock: serial % DAY };
    // Tables may be hourly, but posts come at any minute.
    return JSON.stringify([day, clock % HOUR === 0 ? clock : 0, ...keys.map((column) => cellAt(row, column))]);
  });
  const hasSizes = known.count !== undefined || free.some(isSureSize);
  const groupings = free.filter((each) => isGrouping(each) && graspOf(each) !== "full").map(({ column }) => column);
  const distinct = new Set(
    table.sample.map((row, index) => `${occasions[index]}${groupings.map((column) => cellAt(row, column))}`),
  );
  const rowsArePolls = hasSizes || (distinct.size >= 0.99 * occasions.length && !free.some(isFreeText));
  return { table, settings, free, occasions, rowsArePolls, count: known.count && profileOf(table, known.count) };
}

/** Its cells name a few groups, such as regions or questions, or its name says that they do. */
export function isGrouping({ column, kind, texts, numbers, labels, filled }: Profile): boolean {
  if (kind === "dates" || texts.length + (filled < 1 ? 1 : 0) < 2) return false;
  if (mentions(column.name, "group", "pollster")) return true;
  if (texts.length < 2) return false;
  return (
    (kind === "words" || labels.size > 0) && texts.length <= Math.min(MOST_GROUPS, Math.max(2, numbers.length / 2))
  );
}

/** In a file of single people, a small "sample", "frequency" or "responses" may be a code or an answer. */
export function isSureSize(profile: Profile): boolean {
  const { name } = profile.column;
  return (
    profile.kind === "numbers" && isSizeName(name) && (mentions(name, "headcount") || median(profile) >= SMALL_POLL)
  );
}

export function isFreeText({ column, kind, texts, numbers }: Profile): boolean {
  const isLong = texts.reduce((total, { length }) => total + length, 0) > LONG_TEXT * texts.length;
  return (
    kind === "words" &&
    2 * texts.length > numbers.length &&
    (isLong || mentions(column.name, "text")) &&
    !texts[0].startsWith("http")
  );
}
