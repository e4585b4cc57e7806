import { quote } from "../../common/errors.js";
import { DAY } from "../calendar.js";
import { extent, isMissingCode, SENTIMENT, STARS, usualRange } from "../cells/ranges.js";
import type { ReadContext } from "../context.js";
import { DATA_LIMITS } from "../limits.js";
import type { Range, ReadOptions } from "../options.js";
import { ReadError, type ReadingChoice } from "../read-error.js";
import type { Layout } from "../roles/layout.js";
import type { Scale } from "../series.js";
import { counted, listed } from "../wording.js";
import { mentions } from "../words/phrases.js";
import type { Entries } from "./entries.js";
import type { Labels } from "./labels.js";
import { hasPercentSigns } from "./level-columns.js";
import { OPENING_DATES } from "./schedule.js";

/** Levels for continuous scores, with one score column and with two. */
export const DEFAULT_BINS = [21, 7];
const MOST_NATURAL_LEVELS = 11;
/** How far, in levels, a score may be from a level and count as on it: 0.33 stands for a third. */
const ON_LEVEL = 0.02;
const OPENING_RECORDS = 100;
/** Offered for scores that fit within them, the narrowest first. */
const WIDER_RANGES: Range[] = [
  [1, 5],
  [1, 7],
  [0, 10],
  [-2, 2],
  [-3, 3],
  [-5, 5],
  [-10, 10],
  [0, 100],
  [-100, 100],
];

export function scoreScales(
  { table, values: columns, amount }: Layout,
  entries: Entries,
  { settings, notes, warnings }: ReadContext,
): Scale[] {
  const end = openingEnd(entries.times);
  const chosen = columns.map(({ name }, axis) => {
    const scores = entries.values[axis];
    const opening = [...new Set(scores.filter((_, row) => entries.times[row] < end))];
    const stated = settings.range?.[axis] ?? settings.range?.[0];
    const classes = stated ? undefined : classRange(name, opening, scores);
    const range = stated ?? classes ?? inferRange(name, opening, !amount && hasPercentSigns(table, columns));
    checkRange(name, scores, range, settings, (row) => table.placeOf(entries.lines[row]));
    if (entries.groups && !stated) warnings.push(...shorterScales(scores, entries.groups, range));
    if (classes) {
      warnings.push(
        `The classes in ${quote(name)} have no names, so 0 was taken as the most negative and ${classes[1]} as the ` +
          "most positive. If that is wrong, give their order (--levels).",
      );
    }

    const bins =
      settings.bins?.[axis] ?? settings.bins?.[0] ?? naturalLevels(opening, range) ?? DEFAULT_BINS[columns.length - 1];
    if (columns.length > 1 && bins > DATA_LIMITS.levelsPerAxis) {
      throw new ReadError(
        `two score columns take at most ${DATA_LIMITS.levelsPerAxis} levels each, not ${bins} (--bins).`,
        "bins",
      );
    }
    const rounded = scores.some((score) => !isOnLevel(score, range, bins)) ? ", each rounded to the nearest of" : " on";
    notes.push(
      `Column ${quote(name)} holds scores from ${range[0]} to ${range[1]} (--range)${rounded} ${counted(bins, "level")} (--bins).`,
    );
    if (range === SENTIMENT && !scores.some((score) => score < 0)) {
      warnings.push(`No score in ${quote(name)} is negative. If 0 is the most negative, say so (--range 0,1).`);
    }
    return { name, range, bins };
  });
  settings.range = chosen.map(({ range }) => [...range]);
  settings.bins = chosen.map(({ bins }) => bins);
  return chosen.map(({ name, range, bins }) => evenScale(name, range, bins));
}

/** Groups share one scale, so five stars beside marks out of ten would read as middling. */
function shorterScales(scores: number[], groups: Labels, [low, high]: Range): string[] {
  const isShorter = (rows: number[]): boolean =>
    rows.length >= OPENING_RECORDS && (usualRange(rows.map((row) => scores[row]))?.[1] ?? high) < high;
  const shorter = groups.rowsByName().flatMap((rows, group) => (isShorter(rows) ? groups.names[group] : []));
  if (shorter.length === 0) return [];
  return [
    `The scores of ${listed(shorter)} fit a shorter scale than the ${low} to ${high} on which all groups were read. ` +
      "If they were given on one, forecast them apart (--where).",
  ];
}

/** The end of the earliest days: enough of them, with enough records, to show what kind of scale this is. */
function openingEnd(times: number[]): number {
  const records = new Map<number, number>();
  for (const time of times) {
    const day = Math.floor(time / DAY);
    records.set(day, (records.get(day) ?? 0) + 1);
  }
  let seen = 0;
  for (const [position, [day, count]] of [...records].sort(([a], [b]) => a - b).entries()) {
    seen += count;
    if (position + 1 >= OPENING_DATES && seen >= OPENING_RECORDS) return (day + 1) * DAY;
  }
  return Infinity;
}

/** A classifier numbers its classes from 0, and any answer may be coded 0 or 1. */
function classRange(name: string, opening: number[], scores: number[]): Range | undefined {
  const [low, high] = extent(opening);
  const isCoded = low === 0 && (high === 1 || ([2, 4].includes(high) && mentions(name, "class")));
  const isClass = (score: number): boolean => Number.isInteger(score) && score >= 0 && score <= high;
  return isCoded && scores.every(isClass) ? [0, high] : undefined;
}

function inferRange(name: string, scores: number[], arePercentages: boolean): Range {
  const [low, high] = extent(scores);
  if (arePercentages) return [low < 0 ? -100 : 0, 100];
  // Few customers give a 0, but the question always offers one.
  const isPromoterScore = mentions(name, "promoterScore") && scores.every(Number.isInteger);
  if (isPromoterScore && low >= 0 && high > 7 && high <= 10) return [0, 10];
  return usualRange(scores) ?? SENTIMENT;
}

function checkRange(
  name: string,
  scores: number[],
  range: Range,
  { range: stated, where = [] }: ReadOptions,
  placeOf: (row: number) => string,
): void {
  const [low, high] = extent(range);
  if (scores.every((score) => score >= low && score <= high)) return;
  const distinct = [...new Set(scores)];
  const coded = range === SENTIMENT ? rangeBesideCodes(distinct) : undefined;
  const isOff = (score: number, [first, last]: Range = coded ?? [low, high]): boolean => score < first || score > last;
  const culprit = scores.findIndex((score) => isOff(score));
  const at = `${placeOf(culprit)}, column ${quote(name)}: ${scores[culprit]}`;
  const run = `run from ${extent(scores).join(" to ")}`;
  let fault = `${at} is outside the scale from ${low} to ${high}${stated ? "" : " that the earliest scores suggest"}. The scores ${run}`;
  if (coded)
    fault = `${at} is off the scale of the other scores, ${coded.join(" to ")}, and may be a code for no answer`;
  else if (range === SENTIMENT) {
    // One score is to blame only if most are on a scale.
    const isStray = 2 * scores.filter((score) => isOff(score)).length < scores.length;
    fault = isStray
      ? `${at} is on no scale that is recognised. The scores ${run}`
      : `the scores in ${quote(name)} ${run}, which is no scale that is recognised`;
  }
  const choices = [...likelyRanges(distinct), ...withoutStray(name, distinct, stated ? range : STARS, where)];
  throw new ReadError(`${fault}. Correct them, or give the scale's ends (--range).`, "range", choices);
}

/** One whole number next to a scale may be a code: 0 for "not rated", or 6 for "don't know". */
function withoutStray(name: string, scores: number[], range: Range, where: string[]): ReadingChoice[] {
  const [low, high] = extent(range);
  const [stray, ...others] = scores.filter((score) => score < low || score > high);
  if (others.length > 0 || (stray !== low - 1 && stray !== high + 1)) return [];
  const description = `Scores from ${range.join(" to ")}, and ${stray} as a code for no answer`;
  return [{ description, options: { range: [range], where: [...where, `${name}!=${stray}`] } }];
}

function likelyRanges(scores: number[]): ReadingChoice[] {
  const choice = (range: Range, remark = ""): ReadingChoice => ({
    description: `Scores from ${range.join(" to ")}${remark}`,
    options: { range: [range] },
  });
  const coded = rangeBesideCodes(scores);
  if (coded) return [choice(coded, ", and the other numbers as codes for no answer")];
  const [low, high] = extent(scores);
  const own: Range[] =
    scores.every((score) => Number.isInteger(2 * score)) && low >= 0 && low <= 1 && high <= 10 ? [[low, high]] : [];
  const wider = WIDER_RANGES.filter(
    ([first, last]) => first <= low && last >= high && String([first, last]) !== String(own[0]),
  );
  return [...own, ...wider.slice(0, 1)].map((range) => choice(range));
}

/** The run of whole numbers from 0 or 1, if all other scores look like codes beside it. */
function rangeBesideCodes(scores: number[]): Range | undefined {
  const range: Range = [scores.includes(0) ? 0 : 1, 1];
  while (scores.includes(range[1] + 1)) range[1]++;
  const others = scores.filter((score) => !Number.isInteger(score) || score < range[0] || score > range[1]);
  return range[1] > 1 && others.length > 0 && others.every((score) => isMissingCode(score, range)) ? range : undefined;
}

/** The fewest even levels that the scores all sit on, if they are discrete. */
function naturalLevels(scores: number[], range: Range): number | undefined {
  const width = Math.abs(range[1] - range[0]);
  // On a scale such as 0 to 10, every whole number is a level even if nobody chose it.
  const hasWholePoints = Number.isInteger(width) && width > 2 && width < DEFAULT_BINS[0];
  const candidates = hasWholePoints
    ? [width + 1, 2 * width + 1].filter((bins) => bins <= DEFAULT_BINS[0])
    : Array.from({ length: MOST_NATURAL_LEVELS - 1 }, (_, index) => index + 2);
  return candidates.find((bins) => scores.every((score) => isOnLevel(score, range, bins)));
}

/** Where a score lies, counted in levels from the middle of the scale. */
function positionOf(score: number, [first, last]: Range, bins: number): number {
  return ((score - (first + last) / 2) * (bins - 1)) / (last - first);
}

function isOnLevel(score: number, range: Range, bins: number): boolean {
  const level = positionOf(score, range, bins) + (bins - 1) / 2;
  return Math.abs(level - Math.round(level)) <= ON_LEVEL / (bins - 1);
}

/** Gives the score at the centre of a score's level. */
export function nearestLevel(range: Range, bins: number): (score: number) => number {
  const { levelOf } = evenScale("", range, bins);
  return (score) => {
    const part = levelOf(score) / (bins - 1);
    return range[0] * (1 - part) + range[1] * part;
  };
}

function evenScale(name: string, range: Range, bins: number): Scale {
  const [first, last] = range;
  const middle = (bins - 1) / 2;
  const labelOf = (level: number): string => {
    const score = (first * (bins - 1 - level) + last * level) / (bins - 1);
    return String(Number(score.toPrecision(4)));
  };
  return {
    name,
    levels: Array.from({ length: bins }, (_, level) => labelOf(level)),
    levelOf(score: number): number {
      const position = positionOf(score, range, bins);
      // Ties go away from the middle, whatever the rounding error, so that neither side is favoured.
      return Math.round(middle + position + Math.sign(position) * 1e-9);
    },
  };
}
