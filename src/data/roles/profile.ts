import { looksLikeDate } from "../cells/dates.js";
import { annotationOf, bareNumber, isMissing, isPercentage, looksLikeNumber, roughNumber } from "../cells/numbers.js";
import { isMissingCode } from "../cells/ranges.js";
import type { Cell } from "../formats/grid.js";
import { DATA_LIMITS } from "../limits.js";
import type { Range } from "../options.js";
import { type Column, cellAt, type Table } from "../table/table.js";
import { folded } from "../wording.js";
import { isNonAnswer, isSummaryLine, type Meaning, meaningOf } from "../words/answers.js";
import { isSettled, orderOf, withoutHesitations } from "../words/order.js";
import { isSizeName, mentions, type Topic } from "../words/phrases.js";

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
  /** A row number or a key. */
  isIdentifier: boolean;
  /** Its words or labels, if they are few enough to be a scale. */
  answers?: string[];
  /** How far they are understood. */
  grasp: "full" | "part" | "weak" | "none";
  /** If it holds someone's own words. `posts` are called so, while `remarks` may stand beside anything. */
  prose?: "posts" | "remarks";
}

/** How many of a column's first filled cells tell its kind. */
const KIND_SAMPLE = 50;
const MOST_TEXTS_OF_SCALE = 20;
/** With fewer rows than this, a pattern in the numbers may be chance. */
export const TELLING_ROWS = 6;

/** Few polls ask fewer people, and an aggregator's weights are about 1. */
export const SMALL_POLL = 30;
/** A column with more kinds of value than this is a name or a remark, and not a grouping. */
export const MOST_GROUPS = 60;
/** Cells longer than this are someone's own words. */
const LONG_TEXT = 30;
/** Wide enough for any scale of points, so that codes such as 98 stand out from it. */
const POINT_SCALES: Range = [-5, 10];

const profiles = new WeakMap<Table, Map<Column, Profile>>();

export function profileOf(table: Table, column: Column): Profile {
  const known = profiles.get(table) ?? new Map<Column, Profile>();
  const profile = known.get(column) ?? describe(table, column);
  profiles.set(table, known.set(column, profile));
  return profile;
}

function describe({ sample }: Table, column: Column): Profile {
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
  const profile: Profile = {
    ...{ column, heading, meaning: meaningOf(heading), kind, cells, numbers, sorted, texts, labels },
    areWhole: sorted.every(Number.isInteger),
    arePercentages: filled.some(isPercentage),
    filled: filled.length / cells.length,
    isIdentifier: false,
    grasp: "none",
  };
  const answers = answersIn(profile);
  const grasp = graspOf(answers ?? []);
  return {
    ...profile,
    answers,
    grasp,
    isIdentifier: isIdentifier(profile),
    prose: grasp === "full" ? undefined : proseIn(profile),
  };
}

function answersIn({ column, kind, texts, sorted, labels }: Profile): string[] | undefined {
  if (texts.length > DATA_LIMITS.levels) return undefined;
  const written = kind === "words" ? texts.map((text) => column.labels?.get(text) ?? text) : [...labels.values()];
  const isLabelled = kind === "numbers" && sorted.every((code) => labels.has(code));
  const answers = [...new Set(written)].filter((text) => !isNonAnswer(text, written) && !isSummaryLine(text));
  // "1 star" and "2 stars" are numbers with a unit.
  const areNames = answers.length > 1 && written.length === new Set(written).size;
  return kind === "words" || (isLabelled && areNames && !mentions(answers[1], "star")) ? answers : undefined;
}

function graspOf(written: string[]): Profile["grasp"] {
  const answers = withoutHesitations(written, false);
  if (answers.length < 2) return "none";
  const order = orderOf(answers);
  if (isSettled(order))
    return order.isWeak || (order.basis === "numbers" && !answers.some(meaningOf)) ? "weak" : "full";
  const known = answers.filter((answer) => meaningOf(answer)?.rest === "");
  return known.length > 1 && 2 * known.length >= answers.length ? "part" : "none";
}

function proseIn({ heading, kind, texts, cells, filled }: Profile): Profile["prose"] {
  if (kind !== "words" || /^https?:\S+$/.test(texts[0])) return undefined;
  const isVaried = 2 * texts.length > filled * cells.length;
  const isLong = texts.join("").length > LONG_TEXT * texts.length;
  const areSentences = texts.length > TELLING_ROWS && texts.join(" ").split(" ").length >= 3 * texts.length;
  if (!mentions(heading, "text")) return isVaried && isLong ? "remarks" : undefined;
  return isVaried && filled > 0.5 && !mentions(heading, "remark")
    ? "posts"
    : isVaried || areSentences
      ? "remarks"
      : undefined;
}

/** Whether a column's name is about one of these topics. */
export function says(...topics: Topic[]): (profile: Profile) => boolean {
  return ({ heading }) => mentions(heading, ...topics);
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

export const namesIn = (profiles: Profile[]): string[] => profiles.map(({ column }) => column.name);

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

/** Whole numbers that never repeat, and that count by ones, are long, or lead without a name. */
function isIdentifier(profile: Profile): boolean {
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

export function withoutCodes({ sorted }: Profile, range: Range): number[] {
  const scores = sorted.filter((value) => !isMissingCode(value, range));
  return 2 * scores.length > sorted.length ? scores : sorted;
}

/** Three or more whole or half points, as on a scale of stars. */
export function isOnPoints(profile: Profile): boolean {
  const points = [...new Set(withoutCodes(profile, POINT_SCALES))];
  const isPoint = (value: number): boolean =>
    Number.isInteger(2 * value) && value >= POINT_SCALES[0] && value <= POINT_SCALES[1];
  return points.length >= Math.min(3, profile.sorted.length) && points.every(isPoint) && most(profile) > 1;
}

/** Its cells name a few groups, such as regions or questions, or its name says that they do. */
export function isGrouping({ heading, kind, texts, cells, labels, filled }: Profile): boolean {
  if (kind === "dates" || texts.length + (filled < 1 ? 1 : 0) < 2) return false;
  const areFew = texts.length > 1 && texts.length <= Math.min(MOST_GROUPS, Math.max(2, cells.length / 2));
  return mentions(heading, "group", "pollster") || (areFew && (kind === "words" || labels.size > 0));
}

/** In a file of single people, a small "sample", "frequency" or "responses" may be a code or an answer. */
export function isSureSize(profile: Profile): boolean {
  const { kind, heading } = profile;
  return kind === "numbers" && isSizeName(heading) && (mentions(heading, "headcount") || median(profile) >= SMALL_POLL);
}
