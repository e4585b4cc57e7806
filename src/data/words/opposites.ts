import { quote } from "../../common/errors.js";
import { folded, listed } from "../wording.js";
import { meaningOf, pointOf } from "./answers.js";
import { unaccented } from "./phrases.js";
import { OPPOSITES } from "./vocabulary.js";

const PAIRS = OPPOSITES.split(/,\s*/).map((pair) => pair.split("/"));

function standingOf(answer: string): number {
  const { pole = Number.NaN, factor = 1 } = meaningOf(answer) ?? {};
  return factor > 0 ? pole * factor : Number.NaN;
}

/** The answer with its pole turned round: "strongly disagree" for "strongly agree". */
function mirrored(answer: string, pair: string[]): string | undefined {
  const words = ` ${unaccented(answer).replaceAll("_", " ")} `;
  const side = pair.findIndex((pole) => words.includes(` ${pole} `));
  const mirror = side < 0 ? "" : words.replace(` ${pair[side]} `, ` ${pair[1 - side]} `).trim();
  return standingOf(mirror) === -standingOf(answer) ? mirror : undefined;
}

/**
 * The answers that a two-sided scale must also have offered, although nobody gave them. That is known only where all
 * are degrees of one pair of opposites, and one side has every degree of the other.
 */
export function unchosenAnswers(answers: string[]): string[] {
  const sided = answers.filter((answer) => standingOf(answer) !== 0);
  const pair = PAIRS.find((each) => sided.every((answer) => mirrored(answer, each))) ?? [];
  const standings = sided.map(standingOf);
  const lone = sided.filter((answer) => !standings.includes(-standingOf(answer)));
  const areOfOneSide = new Set(lone.map((answer) => Math.sign(standingOf(answer)))).size === 1;
  return areOfOneSide ? lone.flatMap((answer) => mirrored(answer, pair) ?? []) : [];
}

/** A warning, if more answers stand on one side of the neutral one than on the other. */
export function doubtOfMiddle(levels: string[]): string[] {
  const [middle, ...others] = levels.filter((level) => meaningOf(level)?.pole === 0);
  if (!middle || others.length > 0 || levels.indexOf(middle) === (levels.length - 1) / 2) return [];
  return [
    `${quote(middle)} is not in the middle of the scale, so it does not count as neutral. ` +
      "If an answer is missing that nobody gave, list them all (--levels).",
  ];
}

/** A warning, if level columns lack one that nobody chose, as a pivot table does. The others then shift. */
export function doubtOfGaps(levels: string[]): string[] {
  const points = levels.map((level) => pointOf(level) ?? Number.NaN);
  const steps = new Set(points.slice(1).map((point, index) => Math.abs(point - points[index]).toFixed(1)));
  const [lowest, highest] = [Math.min(...points), Math.max(...points)];
  const lacksPoint = points.every(Number.isInteger) && highest <= 10 && (steps.size > 1 || lowest > 1);
  if (!lacksPoint && (unchosenAnswers(levels.map(folded)).length === 0 || doubtOfMiddle(levels).length === 0))
    return [];
  return [
    `The levels ${listed(levels)} seem to lack one, which shifts the others. If nobody chose it, add a column of zeros.`,
  ];
}
