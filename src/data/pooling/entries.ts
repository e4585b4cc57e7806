import { Labels } from "./labels.js";

/** The usable rows as numbers, in the file's order. Held by column, which takes a few bytes a row. */
export interface Entries {
  lines: number[];
  times: number[];
  /** One array per value column. A worded answer is its number in the answer book. */
  values: number[][];
  /** Of a long table. NaN where there is none, here and in the sizes of polls. */
  amounts?: number[];
  /** Beside level columns: how many gave no answer. */
  declined?: number[];
  weights?: number[];
  counts?: number[];
  pollsters?: Labels;
  groups?: Labels;
}

const NUMBERS = ["lines", "times", "amounts", "declined", "weights", "counts"] as const;
const LABELS = ["pollsters", "groups"] as const;

/** Some rows of the entries. */
export function rowsOf(entries: Entries, rows: number[]): Entries {
  const pick = (column: number[]): number[] => rows.map((row) => column[row]);
  const picked = { ...entries, values: entries.values.map(pick) };
  for (const key of NUMBERS) if (entries[key]) picked[key] = pick(entries[key]);
  for (const key of LABELS) picked[key] = entries[key]?.of(rows);
  return picked;
}

/** The rows of one, and then those of the other. */
export function joined(first: Entries, second: Entries): Entries {
  const both = { ...first, values: first.values.map((column, index) => column.concat(second.values[index])) };
  for (const key of NUMBERS) if (first[key]) both[key] = first[key].concat(second[key] ?? []);
  for (const key of LABELS) {
    both[key] = first[key] && new Labels();
    for (const part of [first[key], second[key]]) {
      for (const index of part?.indices ?? []) both[key]?.push(part?.names[index] ?? "");
    }
  }
  return both;
}

export function amountsAt(entries: Entries, row: number): number[] {
  return entries.values.map((column) => column[row]);
}

export function sum(values: number[]): number {
  return values.reduce((total, value) => total + value, 0);
}

/** For each row, those nearest before it in time and of its group; for the earliest, also those after it. */
export function neighboursOf({ times, groups }: Entries, count: number): (row: number) => number[] {
  const members = groups?.rowsByName() ?? [[...times.keys()]];
  const places: number[] = [];
  for (const rows of members) {
    for (const [place, row] of rows.sort((a, b) => times[a] - times[b]).entries()) places[row] = place;
  }
  return (row) => {
    const start = Math.max(0, places[row] - count);
    return members[groups?.indices[row] ?? 0].slice(start, start + count + 1).filter((other) => other !== row);
  };
}
