import { quote } from "../common/errors.js";

const LONGEST_LIST = 15;

export function counted(count: number, noun: string): string {
  return `${String(count).replace(/\B(?=(\d{3})+$)/g, ",")} ${noun}${count === 1 ? "" : "s"}`;
}

export function perCent(share: number): string {
  return share > 0 && share < 0.005 ? "Under 1%" : `${Math.round(100 * share)}%`;
}

export function listed(names: readonly string[]): string {
  const rest = names.length - LONGEST_LIST;
  return names.slice(0, LONGEST_LIST).map(quote).join(", ") + (rest > 0 ? ` and ${rest} more` : "");
}

/** A name in the form in which it is compared: people vary case, spaces and accents' encoding without meaning to. */
export function folded(name: string): string {
  return name.normalize("NFKC").trim().replace(/\s+/g, " ").toLowerCase();
}

/** A copy of a cell's text, for keeping: the cell itself is a slice, and would keep its piece of the file in memory. */
export function detached(text: string): string {
  return [...text].join("");
}
