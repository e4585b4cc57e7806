import type { ReadOptions } from "../../data/options.js";

type Name = keyof ReadOptions;

const SCALE: Name[] = ["levels", "range", "bins"];

/** The corrections that describe what another one chooses, and so mean nothing once it has changed. */
const DEPENDENTS: Partial<Record<Name, Name[]>> = {
  score: [...SCALE, "text", "missing"],
  text: [...SCALE, "score", "amount", "missing", "values"],
  levels: ["range", "bins", "text"],
  date: ["dateOrder"],
};

/** The corrections after a change to some. `found` is how the file was read before it. */
export function corrected(given: ReadOptions, change: ReadOptions, found: ReadOptions = {}): ReadOptions {
  const differs = (name: Name): boolean => String(change[name]) !== String(given[name] ?? found[name]);
  const outdated = (Object.keys(change) as Name[]).filter(differs).flatMap((name) => DEPENDENTS[name] ?? []);
  const kept = Object.entries(given).filter(([name]) => !outdated.includes(name as Name));
  const all = Object.entries({ ...Object.fromEntries(kept), ...change });
  return Object.fromEntries(all.filter(([, value]) => value !== undefined));
}
