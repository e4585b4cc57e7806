import { cellAt } from "../../table/table.js";
import { isCalled, isSizeName, wordsOf } from "../../words/phrases.js";
import type { Candidate } from "../candidate.js";
import { isGrouping, isSureSize, median, type Profile, SMALL_POLL, says } from "../profile.js";

/** What people weigh, in kilograms or pounds. */
const BODY_WEIGHTS = [40, 300];

export const arePolls = ({ shape, amount }: Candidate): boolean => shape === "levels" || amount !== undefined;
export const isCalledWeight = ({ heading }: Profile): boolean => isCalled(heading, "weight");
export const isDeclaredWeight = ({ column }: Profile): boolean => column.isWeight === true;

/** In a long table, the size of a poll is the same for each of its answers. */
export function variesWithinPoll({ numbers }: Profile, { amount, sample: { occasions } }: Candidate): boolean {
  const kinds = new Set(occasions.map((occasion, row) => `${occasion}${numbers[row]}`)).size;
  return amount !== undefined && kinds > 0.75 * occasions.length;
}

/** Rows are people if they have their own posts or names, or repeat an answer that a table would give once. */
export function isFactAboutPerson(it: Profile, reading: Candidate): boolean {
  const { table, free, occasions } = reading.sample;
  if (arePolls(reading) || isSureSize(it)) return false;
  const isPersonal = (each: Profile): boolean =>
    each.prose !== undefined || (says("person")(each) && each.texts.length === each.cells.length);
  const keys = [...reading.values, ...free.filter(isGrouping)];
  const kinds = new Set(
    table.sample.map((row, index) => `${occasions[index]}${keys.map(({ column }) => cellAt(row, column))}`),
  );
  return free.some(isPersonal) || kinds.size < occasions.length / 2;
}

/** An aggregator's weights are about 1. A poll's weight counts only in place of its size. */
export function isNoSizeOfPoll(it: Profile, reading: Candidate): boolean {
  const { free, settings } = reading.sample;
  const hasCount = free.some((each) => each !== reading.amount && each.kind === "numbers" && isSizeName(each.heading));
  return (
    arePolls(reading) &&
    (median(it) < SMALL_POLL || (settings.count === undefined ? hasCount : settings.count !== null))
  );
}

export function isBodyWeight(it: Profile, reading: Candidate): boolean {
  const fits = median(it) >= BODY_WEIGHTS[0] && median(it) <= BODY_WEIGHTS[1] && !wordsOf(it.heading).includes(" ");
  const tells = (each: Profile): boolean => each.prose === "posts" || isCalled(each.heading, "measure");
  return fits && !arePolls(reading) && reading.sample.free.some(tells);
}
