import { looksLikeDate } from "../cells/dates.js";
import { annotationOf, bareNumber, isMissing, isPercentage, looksLikeNumber, roughNumber } from "../cells/numbers.js";
import type { Cell } from "../formats/grid.js";
import { type Column, cellAt, type Table } from "../table/table.js";
import { folded } from "../wording.js";
import { isNonAnswer, type Meaning, meaningOf } from "../words/answers.js";
import { orderOf } from "../words/order.js";

/** What the sample shows of one column. */
export interface Profile {
  column: Column;
  /** Its name, less any mark that tells it from a namesake. */
  heading: string;
  /** Of the heading, as an answer. */
  meaning?: Meaning;
  kind: "numbers" | "words" | "dates" | "empty";
  /** For each row of the sample. */
  cells: Cell[];
  /** For each row of the sample; NaN where there is none. */
  numbers: number[];
  /** The numbers that there are, in rising order, without the codes of non-answers. */
  sorted: number[];
  /** The different cells, in lower case, as they first come. */
  texts: string[];
  /** Words for the numbers: the format's value labels, or cells such as "1 - Poor". */
  labels: Map<number, string>;
  areWhole: boolean;
  arePercentages: boolean;
  /** The share of rows that have a cell. */
  filled: number;
}

/** How many of a column's first filled cells tell its kind. */
const KIND_SAMPLE = 50;
const MOST_TEXTS_OF_SCALE = 20;
/** With fewer rows than this, a pattern in the numbers may be chance. */
export const TELLING_ROWS = 6;

export function profileOf({ sample }: Table, column: Column): Profile {
  const cells = sample.map((row) => cellAt(row, column));
  const filled = cells.filter((cell) => !isMissing(cell));
  const texts = [...new Set([...new Set(filled)].map((cell) => folded(String(cell))))];
  const kind = wordedEnds(texts) ? "numbers" : kindOf(filled.slice(0, KIND_SAMPLE));
  const numbers = cells.map((cell) =>
    roughNumber(kind === "numbers" ? bareNumber(cell) : kind === "words" ? "" : cell),
  );
  const labels = new Map<number, string>();
  for (const cell of kind === "numbers" ? new Set(filled) : []) {
    const { number, words } = annotationOf(cell) ?? {};
    if (number && words) labels.set(roughNumber(number), words);
  }
  for (const [code, label] of column.labels ?? []) if (typeof code === "number") labels.set(code, label);
  const codes = new Set([...labels].flatMap(([code, label]) => (isNonAnswer(label, labels.values()) ? [code] : [])));
  const sorted = numbers.filter((value) => !Number.isNaN(value) && !codes.has(value)).sort((a, b) => a - b);
  const heading = column.heading || column.name;
  return {
    ...{ column, heading, meaning: meaningOf(heading), kind, cells, numbers, sorted, texts, labels },
    areWhole: sorted.every(Number.isInteger),
    arePercentages: filled.some(isPercentage),
    filled: filled.length / cells.length,
  };
}

/** The words that stand for the two ends of a scale whose other points are numbers, the negative one first. */
export function wordedEnds(texts: string[]): string[] | undefined {
  if (texts.length > MOST_TEXTS_OF_SCALE) return undefined;
  const points = texts.filter((text) => /^\d\d?$/.test(text));
  const ends = texts.filter((text) => !points.includes(text) && !isNonAnswer(text, texts));
  if (points.length < 2 || ends.length !== 2 || ends.some((text) => /\d/.test(text))) return undefined;
  const { basis, positions } = orderOf(ends);
  return basis === "words" ? positions.map((position) => ends[position]) : undefined;
}

function kindOf(cells: Cell[]): Profile["kind"] {
  const mostly = (test: (cell: Cell) => boolean, among = cells): boolean =>
    2 * among.filter(test).length > among.length;
  if (cells.length === 0) return "empty";
  if (mostly(looksLikeNumber)) return "numbers";
  if (mostly(looksLikeDate)) return "dates";
  const answers = cells.filter((cell) => !isNonAnswer(String(cell)));
  return mostly((cell) => looksLikeNumber(bareNumber(cell)), answers) ? "numbers" : "words";
}

export function least({ sorted }: Profile): number {
  return sorted[0];
}

export function most({ sorted }: Profile): number {
  return sorted[sorted.length - 1];
}

export function median({ sorted }: Profile): number {
  return sorted[Math.floor(sorted.length / 2)];
}

export function isConstant({ texts, numbers }: Profile): boolean {
  return texts.length === 1 && numbers.length >= TELLING_ROWS;
}

/** A row number or a key: whole numbers that never repeat, and that count by ones, are long, or lead without a name. */
export function isIdentifier(profile: Profile): boolean {
  const { column, sorted, texts, areWhole } = profile;
  if (profile.kind !== "numbers" || !areWhole || texts.length < sorted.length) return false;
  if (column.index === 0 && column.heading === "") return true;
  const counts = most(profile) - least(profile) === sorted.length - 1 && most(profile) > 10;
  return sorted.length >= TELLING_ROWS && (counts || least(profile) >= 1e7);
}

/** Numbers from −1 to 1, some of them negative: scores, and surely not counts or shares. */
export function isSigned(profile: Profile): boolean {
  return least(profile) < 0 && least(profile) >= -1 && most(profile) <= 1;
}

/** Numbers from 0 to 1 that are not all whole, as probabilities are. */
export function areFractions(profile: Profile): boolean {
  return !profile.areWhole && least(profile) >= 0 && most(profile) <= 1;
}

/** One negative number is a slip, to be reported. More show a column that is no count or share. */
export function canBeAmounts({ sorted }: Profile): boolean {
  return !(sorted[1] < 0);
}
