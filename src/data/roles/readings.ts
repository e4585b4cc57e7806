import { quote } from "../../common/errors.js";
import { STARS, usualRange } from "../cells/ranges.js";
import { choicesOf, ReadError } from "../read-error.js";
import { columnNamed, findColumn } from "../table/table.js";
import { folded } from "../wording.js";
import { isNonAnswer } from "../words/answers.js";
import { isCalled, isDateName, isSizeName } from "../words/phrases.js";
import type { Candidate, Sample } from "./candidate.js";
import { SCORE } from "./evidence.js";
import { levelSets } from "./level-sets.js";
import { longTables } from "./long-tables.js";
import { isOnPoints, isSigned, least, type Profile, profileOf, says } from "./profile.js";
import { LIKELY, weigh } from "./weigh.js";

const CALLED_SCORE = 7;

/** Every reading that the options leave open. */
export function openReadings(sample: Sample): Candidate[] {
  const { free, named, settings } = sample;
  const wantsNumbers = settings.range !== undefined || settings.bins !== undefined;
  const levels = wantsNumbers || settings.amount ? [] : levelSets(sample);
  const reading =
    (shape: Candidate["shape"]) =>
    (column: Profile): Candidate => ({ sample, shape, values: [column] });
  const isLevel = (it: Profile): boolean =>
    levels.length > 0 && sample.arePolls && named.some(({ members, order }) => members.includes(it) && !order.isWeak);
  const worded = wantsNumbers ? [] : free.filter(({ answers }) => answers);
  const scores = free
    .filter((each) => !worded.includes(each) && canBeScores(each, free) && !isLevel(each))
    .map(reading("scores"));
  const records = [...worded.map(reading("answers")), ...scores];
  const keys = free
    .filter((each) => !(wantsNumbers && each.kind !== "numbers"))
    .map((key) => reading(worded.includes(key) ? "answers" : "scores")(key));
  const people = [...records, ...pairOf(scores), ...free.filter(({ prose }) => prose).map(reading("text"))];
  return [...(settings.missing === "zero" && levels.length > 0 ? [] : people), ...levels, ...keys.flatMap(longTables)];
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
    (isDateName(heading) && least(it) > 100)
  )
    return false;
  // Words such as "age" and "price" may say what was rated.
  const isRated = says("score")(it) && (isSigned(it) || (isOnPoints(it) && !says("reaction", "tally")(it)));
  const isAllThereIs = free.length === 1 && (isSigned(it) || usualRange(sorted) === STARS);
  return isRated || isAllThereIs || !says("aside", "reaction")(it);
}

/** Two columns that are called scores; or else one that is, with one that is called a second or is signed like it. */
function pairOf(scores: Candidate[]): Candidate[] {
  const isSecond = ({ heading }: Profile): boolean => isCalled(heading, "secondScore");
  const [first] = scores;
  const worth = (least: number): Profile[] =>
    scores.flatMap((each) => (weigh(SCORE, each.values, each).points >= least ? each.values : []));
  const plain = worth(LIKELY).filter((it) => !says("summary", "bound", "confidence")(it));
  const named = worth(CALLED_SCORE).filter((it) => plain.includes(it) && says("score")(it) && !isSecond(it));
  const seconds = plain.filter(
    (it) => !named.includes(it) && (isSecond(it) || (isSigned(it) && named.every(isSigned))),
  );
  const { range = [], bins = [] } = first?.sample.settings ?? {};
  const pairs = [
    named.length > 1 ? named : named.length === 1 || plain.length === 2 ? [...named, ...seconds] : [],
    Math.max(range.length, bins.length) === 2 ? plain : [],
  ];
  return pairs
    .filter(({ length }) => length === 2)
    .slice(0, 1)
    .map((values) => ({ ...first, values }));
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
