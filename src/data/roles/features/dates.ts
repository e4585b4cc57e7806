import type { JoinedDate } from "../../table/date-parts.js";
import { folded } from "../../wording.js";
import { apartFrom, isCalled, isDateName, mentions, type Topic } from "../../words/phrases.js";

/** A column of dates, or one that is made of their parts. */
export interface Dating extends JoinedDate {
  /** What most of its cells are. `serials` count days or seconds, and `numbers` are such as 202403. */
  kind: "days" | "ranges" | "phrases" | "parts" | "years" | "numbers" | "serials" | "other";
  /** The share of rows that have a cell. */
  filled: number;
  /** How many cells there are, if they are all the same; else 0. */
  repeats: number;
  /** It is the first column, and its numbers are in order. */
  leads: boolean;
}

export const isSpelled = ({ kind }: Dating): boolean => ["days", "ranges", "phrases", "parts"].includes(kind);
const isWritten = (it: Dating): boolean => isSpelled(it) && it.kind !== "parts";
const isNumeric = (it: Dating): boolean => !isSpelled(it) && it.kind !== "other";
const isOther = ({ date }: Dating): boolean => mentions(date.name, "otherDate");
const isDated = (it: Dating): boolean => (isSpelled(it) || isNamedSerial(it)) && it.repeats === 0;
/** It says that the row is from that day, and names no other event. */
const isKnown = ({ date: { name } }: Dating): boolean =>
  mentions(name, "ownDate") || apartFrom(name, "date", "time", "fieldwork", "publication", "end") === "";

export const isPlain = (it: Dating, all: Dating[]): boolean => it.kind === "days" || endsFieldwork(it, all);
export const isRowsOwn = (it: Dating): boolean => isWritten(it) && !isOther(it) && mentions(it.date.name, "ownDate");
export const isJustDate = ({ date, filled }: Dating): boolean => folded(date.name) === "date" && filled > 0;
/** Even if its cells are no dates: reading it will then say what is wrong with them. */
export const isOnlyNamed = (it: Dating): boolean => !isSpelled(it) && isDateName(it.date.name);
export const isNamedSerial = (it: Dating): boolean => isNumeric(it) && isOnlyNamed(it) && it.kind !== "years";
export const isSparse = (it: Dating): boolean => isWritten(it) && it.filled < 0.5;
/** Such as the time of the export, or the day of the election. */
export const isFixed = (it: Dating): boolean => isWritten(it) && it.repeats > 2;

export function isNamed(it: Dating, all: Dating[]): number {
  if (!isWritten(it) || isRowsOwn(it)) return 0;
  return isOther(it)
    ? Number(isDateName(it.date.name)) / 2
    : Number(isDateName(it.date.name) || isKnown(it) || endsFieldwork(it, all));
}

export function mayBeSerial(it: Dating): boolean {
  return isNumeric(it) && ((it.leads && it.kind !== "serials") || mentions(it.date.name, "time", "date"));
}

/** The end of a poll's fieldwork beats the day it came out, but not a column that is just called "date". */
export function endsFieldwork(it: Dating, all: Dating[]): boolean {
  const isCalledAs = ({ date }: Dating, topic: Topic): boolean =>
    isCalled(date.name, topic, "date", "time", "fieldwork");
  const others = all.filter((other) => other !== it && isDated(other));
  const hasStart = others.some((other) => isCalledAs(other, "start") || isCalledAs(other, "publication"));
  return isDated(it) && (it.kind === "ranges" ? others.length > 0 : isCalledAs(it, "end") && hasStart);
}

/** The day of a reply, of an account or of the download yields to that of the row itself. */
export function yieldsToOwn(it: Dating, all: Dating[]): boolean {
  return isOther(it) && all.some((other) => isDated(other) && !isOther(other) && isKnown(other) && other.filled > 0.5);
}
