import type { JoinedDate } from "../../table/date-parts.js";
import { folded } from "../../wording.js";
import { apartFrom, isCalled, isDateName, mentions, type Topic } from "../../words/phrases.js";

/** A column that may hold the dates. */
export interface Dating extends JoinedDate {
  heading: string;
  /** What most of its cells are. `serials` count days or seconds, and `numbers` are such as 202403. */
  kind?: "days" | "ranges" | "phrases" | "parts" | "years" | "numbers" | "serials";
  /** The share of rows that have a cell. */
  filled: number;
  /** All are the same, as the time of the export is. */
  isFixed: boolean;
  /** It is the first column, and its numbers are in order. */
  leads: boolean;
}

const isWritten = ({ kind }: Dating): boolean => kind === "days" || kind === "ranges" || kind === "phrases";
const isNamedNumber = (it: Dating): boolean =>
  (it.kind === "numbers" || it.kind === "serials") && isDateName(it.heading);
const isDated = (it: Dating): boolean => (isWritten(it) || it.kind === "parts" || isNamedNumber(it)) && !it.isFixed;
const isCalledAs = (it: Dating, topic: Topic): boolean => isCalled(it.heading, topic, "date", "time", "fieldwork");
/** It says that the row is from that day, and names no other event. */
const isOwn = ({ heading }: Dating): boolean =>
  mentions(heading, "ownDate") || apartFrom(heading, "date", "time", "fieldwork", "publication", "end") === "";

/** The end of a poll's fieldwork beats the day it came out, but not a column that is just called "date". */
export function endsFieldwork(it: Dating, all: Dating[]): boolean {
  const others = all.filter((other) => other !== it && isDated(other));
  const hasStart = others.some((other) => isCalledAs(other, "start") || isCalledAs(other, "publication"));
  return isDated(it) && (it.kind === "ranges" ? others.length > 0 : isCalledAs(it, "end") && hasStart);
}

export const DATE = {
  written: isWritten,
  spelled: (it) => isWritten(it) || it.kind === "parts",
  plain: (it, all) => it.kind === "days" || endsFieldwork(it, all),
  justDate: (it) => folded(it.heading) === "date" && it.filled > 0,
  dateName: (it) => isDateName(it.heading),
  knownName: (it, all) => isDateName(it.heading) || isOwn(it) || endsFieldwork(it, all),
  endsFieldwork,
  namedNumbers: isNamedNumber,
  hintedNumbers: ({ kind = "", leads, heading }) =>
    ["years", "numbers", "serials"].includes(kind) &&
    ((leads && kind !== "serials") || mentions(heading, "time", "date")),
  sparse: (it) => it.filled < 0.5,
  fixed: (it) => it.isFixed,
  besideOwnDate: (_, all) =>
    all.some((it) => isDated(it) && isOwn(it) && !mentions(it.heading, "otherDate") && it.filled > 0.5),
} satisfies Record<string, (it: Dating, all: Dating[]) => unknown>;
