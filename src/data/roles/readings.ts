import { quote } from "../../common/errors.js";
import { STARS, usualRange } from "../cells/ranges.js";
import { choicesOf, ReadError } from "../read-error.js";
import { columnNamed, findColumn } from "../table/table.js";
import { folded } from "../wording.js";
import { isNonAnswer } from "../words/answers.js";
import { isCalled, isDateName, isSizeName } from "../words/phrases.js";
import type { Candidate, Sample } from "./candidate.js";
import { COLUMN, isSecondScore } from "./features/columns.js";
import { levelSets } from "./level-sets.js";
import { tableOf } from "./long-tables.js";
import { type Profile, profileOf, says } from "./profile.js";
import { LIKELY, weigh } from "./weigh.js";

/** The points of a column that is called a score, and looks like one. */
const CALLED_SCORE = 7;

/** Every reading that the options leave open. */
export function openReadings(sample: Sample): Candidate[] {
  const { free, settings } = sample;
  const wantsNumbers = settings.range !== undefined || settings.bins !== undefined;
  const levels = wantsNumbers || settings.amount ? [] : levelSets(sample);
  const columns = free.map(
    (it): Candidate => ({ sample, shape: it.answers && !wantsNumbers ? "answers" : "scores", values: [it] }),
  );
  const scores = columns.filter(({ shape, values }) => shape === "scores" && canBeScores(values[0], free));
  const posts = columns.flatMap((it): Candidate[] => (it.values[0].prose ? [{ ...it, shape: "text" }] : []));
  const answers = columns.filter(({ shape }) => shape === "answers");
  const people =
    settings.missing === "zero" && levels.length > 0 ? [] : [...answers, ...scores, ...pairOf(scores), ...posts];
  return [...people, ...levels, ...[...answers, ...scores].flatMap(longTables)];
}

export function longTables(reading: Candidate): Candidate[] {
  return tableOf(reading).amounts.map((amount) => ({ ...reading, amount }));
}

/** Not a key, a size, a count of likes, or the column of one level. */
function canBeScores(it: Profile, free: Profile[]): boolean {
  const { heading, kind, sorted, column } = it;
  if (kind !== "numbers" || sorted.length === 0 || column.isWeight || (it.isIdentifier && !isCalled(heading, "score")))
    return false;
  // A heading may list its codes: "9 = don't know".
  if (
    isSizeName(heading) ||
    isNonAnswer(heading.replace(/\d ?=[^,;]*/g, "")) ||
    (isDateName(heading) && it.least > 100)
  )
    return false;
  // Words such as "age" and "price" may say what was rated.
  const isRated = says("score")(it) && (it.isSigned || (it.isOnPoints && !says("reaction", "tally")(it)));
  const isAllThereIs = free.length === 1 && (it.isSigned || usualRange(sorted) === STARS);
  return isRated || isAllThereIs || !says("aside", "reaction")(it);
}

/** Two columns that are called scores; or else one that is, with one that is called a second or is signed like it. */
function pairOf(scores: Candidate[]): Candidate[] {
  const worth = (least: number): Profile[] =>
    scores.flatMap((it) => (weigh("scores", COLUMN, it.values, it).points >= least ? it.values : []));
  const plain = worth(LIKELY).filter((it) => !says("summary", "bound", "confidence")(it));
  const named = worth(CALLED_SCORE).filter((it) => plain.includes(it) && says("score")(it) && !isSecondScore(it));
  const seconds = plain.filter(
    (it) => !named.includes(it) && (isSecondScore(it) || [it, ...named].every((it) => it.isSigned)),
  );
  const { range = [], bins = [] } = scores[0]?.sample.settings ?? {};
  const found = named.length > 1 ? named : named.length === 1 || plain.length === 2 ? [...named, ...seconds] : [];
  const values = found.length !== 2 && Math.max(range.length, bins.length) === 2 ? plain : found;
  return values.length === 2 ? [{ ...scores[0], values }] : [];
}

/** The reading that the options name, if they do. They may leave open whether its table is long. */
export function givenReading(sample: Sample): Candidate | undefined {
  const { table, settings } = sample;
  const { text, score, levels, range, bins } = settings;
  const profiles = (names: string[], option: "text" | "score" | "levels"): Profile[] =>
    names.map((name) => profileOf(table, columnNamed(table, name, option)));
  if (text) return { sample, shape: "text", values: profiles([text], "text") };
  const values = score
    ? profiles(findColumn(table, score.join()) ? [score.join()] : score, "score")
    : levels && answerColumn(sample, levels);
  if (!values) return levels && { sample, shape: "levels", values: profiles(levels, "levels") };
  const isWorded = values[0].kind === "words" || (values[0].answers !== undefined && !range && !bins);
  return { sample, shape: levels || (values.length === 1 && isWorded) ? "answers" : "scores", values };
}

/** The one column that holds the given levels as its cells, if no column bears the name of one. */
function answerColumn({ table, free }: Sample, levels: string[]): Profile[] | undefined {
  const answers = new Set(levels.map(folded));
  if (table.columns.some(({ name }) => answers.has(folded(name)))) return undefined;
  const found = free.filter(({ column, texts, labels }) =>
    [texts, [...labels.values()], [...(column.labels?.values() ?? [])]].some((written) => {
      const count = written.filter((text) => answers.has(folded(text))).length;
      return count > 0 && 2 * count >= written.filter((text) => !isNonAnswer(text)).length;
    }),
  );
  if (found.length < 2) return found.length === 1 ? found : undefined;
  const choices = choicesOf(
    "score",
    found.map(({ column: { name } }) => [[name], `Answers in ${quote(name)}`]),
  );
  throw new ReadError("several columns hold these answers. Say which (--score):", "score", choices);
}
