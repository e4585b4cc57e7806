// What people type into fields. Each parser gives a value, undefined for an empty field, or an InputError in their words.
import { InputError } from "../../common/errors.js";
import type { Range } from "../../data/options.js";

/** The filled parts of a text, or nothing. */
export function partsOf(text: string, separator: string | RegExp): string[] | undefined {
  const filled = text.split(separator).flatMap((part) => part.trim() || []);
  return filled.length > 0 ? filled : undefined;
}

export function parseWholeNumber(text: string, least: number, most: number): number | undefined {
  if (text.trim() === "") return undefined;
  const value = Number(text);
  if (Number.isInteger(value) && value >= least && value <= most) return value;
  throw new InputError(`Type a whole number from ${least} to ${most.toLocaleString("en")}.`);
}

const NUMBER = String.raw`([-+]?(?:\d+(?:\.\d+)?|\.\d+))`;
const RANGE = new RegExp(String.raw`^${NUMBER}(?:\s+|\s*(?:,|:|\.\.|…|to|[-–—])\s*)${NUMBER}$`, "i");

/** "0-10", "-2 to 2" or "1,5"; two ranges are parted by a semicolon. */
export function parseRanges(text: string): Range[] | undefined {
  return partsOf(text.replaceAll("−", "-"), ";")?.map((part) => {
    const [, first, last] = RANGE.exec(part) ?? [];
    if (first === undefined) throw new InputError("Type the two ends of the scale, such as 0 to 10.");
    return [Number(first), Number(last)];
  });
}

/** One a line, which lets a name hold commas; or all on one line, parted by semicolons or commas. */
export function parseNames(text: string): string[] | undefined {
  const separator = ["\n", ";"].find((mark) => text.trim().includes(mark)) ?? ",";
  return partsOf(text, separator);
}

export function parseNumber(text: string): number {
  const value = Number(text.replace("−", "-").replace(",", ".").replace(/%\s*$/, ""));
  if (text.trim() !== "" && Number.isFinite(value)) return value;
  throw new InputError("Type a number, such as -10.");
}

/** A month alone stands for its first day. */
export function parseDates(text: string): string[] {
  return (partsOf(text, /[,;\s]+/) ?? []).map((part) => {
    const date = /^\d{4}-\d\d$/.test(part) ? `${part}-01` : part;
    const time = /^\d{4}-\d\d-\d\d(T\d\d:\d\dZ)?$/.test(date) ? new Date(date) : undefined;
    if (time?.toJSON()?.startsWith(date.slice(0, 10))) return date;
    throw new InputError(`“${part}” is not a date. Type year, month and day, as in 2024-04-01.`);
  });
}

/** A name in place of `present`, which tables must be able to tell from the others. */
export function parseNewName(text: string, present: string, taken: string[]): string {
  const name = text.trim();
  if (name === "") throw new InputError("It needs a name.");
  if (name !== present && taken.includes(name)) throw new InputError(`Another is already called “${name}”.`);
  return name;
}
