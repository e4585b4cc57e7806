import { looksLikeDate } from "../cells/dates.js";
import { annotationOf, bareNumber, isMissing, isPercentage, looksLikeNumber, roughNumber } from "../cells/numbers.js";
import { isMissingCode } from "../cells/ranges.js";
import type { Cell } from "../formats/grid.js";
import { DATA_LIMITS } from "../limits.js";
import type { Range } from "../options.js";
import { type Column, cellAt, type Table } from "../table/table.js";
import { folded } from "../wording.js";
import { isNonAnswer, isSummaryLine, meaningOf } from "../words/answers.js";
import { isSettled, orderOf, withoutHesitations } from "../words/order.js";
import { isSizeName, mentions, type Topic } from "../words/phrases.js";

/** With fewer rows than this, a pattern in the numbers may be chance. */
export const TELLING_ROWS = 6;
/** Few polls ask fewer people, and an aggregator's weights are about 1. */
export const SMALL_POLL = 30;
/** A column with more kinds of value than this is a name or a remark, and not a grouping. */
export const MOST_GROUPS = 60;
/** How many of a column's first filled cells tell its kind. */
const KIND_SAMPLE = 50;
/** Cells longer than this are someone's own words. */
const LONG_TEXT = 30;
/** Wide enough for any scale of points, so that codes such as 98 stand out from it. */
const POINTS: Range = [-5, 10];

/** What the sample shows of one column. */
export type Profile = ReturnType<typeof describe>;

const profiles = new WeakMap<Table, Map<Column, Profile>>();

export function profileOf(table: Table, column: Column): Profile {
  const known = profiles.get(table) ?? new Map<Column, Profile>();
  const profile = known.get(column) ?? describe(table, column);
  profiles.set(table, known.set(column, profile));
  return profile;
}

export const namesIn = (columns: Profile[]): string[] => columns.map(({ column }) => column.name);

/** Whether a column's name is about one of these topics. */
export function says(...topics: Topic[]): (profile: Profile) => boolean {
  return ({ heading }) => mentions(heading, ...topics);
}

function describe({ sample }: Table, column: Column) {
  const [heading, cells] = [column.heading || column.name, sample.map((row) => cellAt(row, column))];
  const given = cells.filter((cell) => !isMissing(cell));
  const texts = [...new Set([...new Set(given)].map((cell) => folded(String(cell))))];
  const kind = wordedEnds(texts) ? "numbers" : kindOf(given.slice(0, KIND_SAMPLE));
  const numbers = cells.map((cell) =>
    roughNumber(kind === "numbers" ? bareNumber(cell) : kind === "words" ? "" : cell),
  );
  const labels = new Map<number, string>();
  for (const cell of kind === "numbers" ? new Set(given) : []) {
    const { number, words } = annotationOf(cell) ?? {};
    if (number && words) labels.set(roughNumber(number), words);
  }
  for (const [code, label] of column.labels ?? []) if (typeof code === "number") labels.set(code, label);
  const codes = new Set([...labels].flatMap(([code, label]) => (isNonAnswer(label, labels.values()) ? [code] : [])));
  const sorted = numbers.filter((value) => !Number.isNaN(value) && !codes.has(value)).sort((a, b) => a - b);
  const [least, median, most] = [sorted[0], sorted[Math.floor(sorted.length / 2)], sorted[sorted.length - 1]];
  const [areWhole, filled] = [sorted.every(Number.isInteger), given.length / cells.length];
  const points = [...new Set(withoutCodes(sorted, POINTS))];
  const isPoint = (value: number): boolean => Number.isInteger(2 * value) && value >= POINTS[0] && value <= POINTS[1];
  const isSerial = sorted.length >= TELLING_ROWS && (least >= 1e7 || (most - least === sorted.length - 1 && most > 10));
  const isLabelled = kind === "numbers" && sorted.every((code) => labels.has(code));
  const written = kind === "words" ? texts.map((text) => column.labels?.get(text) ?? text) : [...labels.values()];
  const answers =
    texts.length <= DATA_LIMITS.levels && (kind === "words" || isLabelled) ? answersIn(written, isLabelled) : undefined;
  const grasp = graspOf(withoutHesitations(answers ?? [], false));
  const areFew = texts.length > 1 && texts.length <= Math.min(MOST_GROUPS, Math.max(2, cells.length / 2));
  const isGroupName = mentions(heading, "group", "pollster") && texts.length + Number(filled < 1) > 1;
  return {
    // `cells` and `numbers` (NaN where there is none) are by row. `texts` are the different cells, in lower case.
    // `sorted` lacks the codes of non-answers. `labels` are the format's, or the words of cells such as "1 - Poor".
    ...{ column, heading, meaning: meaningOf(heading), kind, cells, numbers, texts, sorted, labels },
    ...{ least, median, most, areWhole, filled, arePercentages: given.some(isPercentage), answers, grasp },
    prose: kind === "words" && grasp !== "full" ? proseIn(heading, texts, given.length, filled) : undefined,
    isConstant: texts.length === 1 && cells.length >= TELLING_ROWS,
    /** A row number or a key: whole numbers that never repeat, and count by ones, are long, or lead without a name. */
    isIdentifier:
      kind === "numbers" &&
      areWhole &&
      texts.length >= sorted.length &&
      (isSerial || (column.index === 0 && !column.heading)),
    /** From −1 to 1, and some negative: scores, and surely not counts or shares. */
    isSigned: least < 0 && least >= -1 && most <= 1,
    areFractions: !areWhole && least >= 0 && most <= 1,
    /** One negative number is a slip, to be reported. More show a column that is no count or share. */
    canBeAmounts: kind === "numbers" && !(sorted[1] < 0),
    /** Three or more whole or half points, as on a scale of stars. */
    isOnPoints: points.length >= Math.min(3, sorted.length) && points.every(isPoint) && most > 1,
    isGrouping: kind !== "dates" && (isGroupName || (areFew && (kind === "words" || labels.size > 0))),
    /** In a file of single people, a small "sample", "frequency" or "responses" may be a code or an answer. */
    isSureSize: kind === "numbers" && isSizeName(heading) && (mentions(heading, "headcount") || median >= SMALL_POLL),
  };
}

export function withoutCodes(values: number[], range: Range): number[] {
  const scores = values.filter((value) => !isMissingCode(value, range));
  return 2 * scores.length > values.length ? scores : values;
}

function answersIn(written: string[], areLabels: boolean): string[] | undefined {
  const answers = [...new Set(written)].filter((text) => !isNonAnswer(text, written) && !isSummaryLine(text));
  // "1 star" and "2 stars" are numbers with a unit.
  const areNames = answers.length > 1 && written.length === new Set(written).size && !mentions(answers[1], "star");
  return !areLabels || areNames ? answers : undefined;
}

/** How far answers are understood. */
function graspOf(answers: string[]): "full" | "part" | "weak" | "none" {
  if (answers.length < 2) return "none";
  const order = orderOf(answers);
  const isWeak = order.isWeak || (order.basis === "numbers" && !answers.some(meaningOf));
  if (isSettled(order)) return isWeak ? "weak" : "full";
  const known = answers.filter((answer) => meaningOf(answer)?.rest === "");
  return known.length > 1 && 2 * known.length >= answers.length ? "part" : "none";
}

/** Someone's own words. `posts` are called so, while `remarks` may stand beside anything. */
function proseIn(heading: string, texts: string[], rows: number, filled: number): "posts" | "remarks" | undefined {
  const [isVaried, isNamed, all] = [2 * texts.length > rows, mentions(heading, "text"), texts.join(" ")];
  if (isNamed && isVaried && filled > 0.5 && !mentions(heading, "remark")) return "posts";
  const isLong = isNamed ? all.split(" ").length >= 3 * texts.length : all.length > LONG_TEXT * texts.length;
  return isLong && (isVaried || (isNamed && texts.length > 2)) && !/^https?:\S+$/.test(texts[0])
    ? "remarks"
    : undefined;
}

/** The words that stand for the two ends of a scale whose other points are numbers, the negative one first. */
export function wordedEnds(texts: string[]): string[] | undefined {
  const points = texts.filter((text) => /^\d\d?$/.test(text));
  if (points.length < 2 || texts.length > 20) return undefined;
  const ends = texts.filter((text) => !points.includes(text) && !isNonAnswer(text, texts));
  const order = ends.length === 2 && !ends.some((text) => /\d/.test(text)) ? orderOf(ends) : undefined;
  return order?.basis === "words" ? order.positions.map((position) => ends[position]) : undefined;
}

function kindOf(cells: Cell[]): "numbers" | "words" | "dates" | "empty" {
  const mostly = (test: (cell: Cell) => boolean, all = cells): boolean => 2 * all.filter(test).length > all.length;
  if (cells.length === 0) return "empty";
  if (mostly(looksLikeNumber)) return "numbers";
  if (mostly(looksLikeDate)) return "dates";
  const answers = cells.filter((cell) => !isNonAnswer(String(cell)));
  return mostly((cell) => looksLikeNumber(bareNumber(cell)), answers) ? "numbers" : "words";
}
