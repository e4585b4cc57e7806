import { quote } from "../../common/errors.js";
import type { Range, ReadOptions } from "../options.js";
import { ReadError, type ReadingChoice } from "../read-error.js";
import { type Column, columnNamed, findColumn, namesOf } from "../table/table.js";
import { folded, listed } from "../wording.js";
import { isNonAnswer } from "../words/answers.js";
import type { Candidate, Evidence, Sentiment } from "./candidate.js";
import { levelReadings } from "./level-readings.js";
import { isTabulatedBy, longReadings } from "./long-readings.js";
import { areFractions, type Profile, profileOf } from "./profile.js";
import { answersIn, recordReadings } from "./score-readings.js";
import { contenders, pointsFor } from "./weigh.js";

const MOST_CHOICES = 8;
/** The points of a column of understood answers. */
const CONVINCING = 4;

/** Weighs the readings that the options leave open, and takes the one that clearly wins. */
export function chooseSentiment(evidence: Evidence): Candidate {
  const readings = givenReadings(evidence) ?? openReadings(evidence);
  const found = contenders(readings);
  // Unless the options rule it out, a column that could head a long table would be read as one.
  const optionsOf = ({ shape, values, amount, isDoubtful }: Candidate): ReadOptions => {
    if (evidence.settings.text) return {};
    if (shape === "levels") return { levels: namesOf(values) };
    const couldBeLong = isDoubtful || readings.some((other) => other.amount && other.values[0] === values[0]);
    return { score: namesOf(values), ...(couldBeLong && { amount: amount?.name ?? null }) };
  };
  if (found.length === 1 && !found[0].isDoubtful) {
    Object.assign(evidence.settings, optionsOf(found[0]));
    return found[0];
  }
  const columns = listed(namesOf(evidence.table.columns));
  if (found.length === 0) {
    throw new ReadError(
      `it is not clear which of the columns ${columns} hold the sentiment. ` +
        "Name a column of scores or answers (--score), or the columns of counts or shares (--levels).",
      "score",
      evidence.free.flatMap(asOddsOfOneSide).slice(0, MOST_CHOICES),
    );
  }
  const choices = found
    .slice(0, MOST_CHOICES)
    .map((each) => ({ description: describe(each), options: optionsOf(each) }));
  const option = found[0].shape === "levels" ? "levels" : "score";
  throw new ReadError(
    found.length > 1
      ? "it can be read in several ways. Say which:"
      : "it is not clear what a row stands for. If this is right, say so:",
    option,
    choices,
  );
}

/** A classifier may give only its odds on one side, as "prob_positive" does. */
function asOddsOfOneSide(profile: Profile): ReadingChoice[] {
  const { column, meaning, kind } = profile;
  if (kind !== "numbers" || !meaning?.pole || !areFractions(profile)) return [];
  const range: Range = meaning.pole * (meaning.factor ?? 1) > 0 ? [0, 1] : [1, 0];
  const description = `Scores in ${quote(column.name)}, of which ${range[1]} is the most positive`;
  return [{ description, options: { score: [column.name], range: [range] } }];
}

function openReadings(evidence: Evidence): Candidate[] {
  const { settings, free, rowsArePolls } = evidence;
  if (settings.amount) return recordReadings(evidence);
  const levels = settings.range || settings.bins ? [] : levelReadings(evidence);
  const records = settings.missing === "zero" && levels.length > 0 ? [] : recordReadings(evidence);
  const likelyLevels = contenders(levels);
  const areLevelsNamed = likelyLevels.some(({ isNamed }) => isNamed);
  const hasRecords = records.some(({ points }) => points >= CONVINCING);
  // Beside a table of polls, a score is a summary of them. Beside people's scores, levels are a classifier's odds.
  const forRecords = pointsFor([rowsArePolls && likelyLevels.length > 0, -3], [rowsArePolls && areLevelsNamed, -6]);
  const forLevels = pointsFor([!rowsArePolls && hasRecords, -8]);
  const inLevels = new Set(likelyLevels.flatMap(({ values, isNamed }) => (isNamed ? values : [])));
  return [
    ...records
      .filter(({ values }) => !inLevels.has(values[0]))
      .map((each) => unlessTabulated({ ...each, points: each.points + forRecords }, evidence)),
    ...levels.map((each) => ({ ...each, points: each.points + forLevels })),
    ...longReadings(evidence, free),
  ];
}

/** A reading of the rows as people is only a last resort where they look like a table. */
function unlessTabulated(reading: Candidate, evidence: Evidence): Candidate {
  const key = evidence.free.find(({ column }) => column === reading.values[0]);
  const isTable = key && reading.values.length === 1 && isTabulatedBy(key, evidence);
  return isTable ? { ...reading, points: Math.min(reading.points, 1), isDoubtful: true } : reading;
}

/** --score and --levels leave open only whether the table is long. */
function givenReadings(evidence: Evidence): Candidate[] | undefined {
  const { table, settings } = evidence;
  const { score, levels, text } = settings;
  if (text) return [{ shape: "scores", values: [columnNamed(table, text, "text")], points: 1 }];
  if (!score && !levels) return undefined;
  const joined = score && findColumn(table, score.join());
  const values = joined
    ? [joined]
    : (score?.map((name) => columnNamed(table, name, "score")) ?? answerColumn(evidence));
  if (!values)
    return [{ shape: "levels", values: levels?.map((name) => columnNamed(table, name, "levels")) ?? [], points: 1 }];
  const profile = evidence.free.find(({ column }) => column === values[0]) ?? profileOf(table, values[0]);
  const wantsNumbers = (settings.range || settings.bins) && profile.kind === "numbers";
  const isWorded = profile.kind === "words" || (answersIn(profile) !== undefined && !wantsNumbers);
  const shape = levels || (values.length === 1 && isWorded) ? "answers" : "scores";
  const long = values.length === 1 ? longReadings(evidence, [profile]) : [];
  return [
    unlessTabulated({ shape, values, points: 1 }, evidence),
    ...long.map((each): Candidate => ({ ...each, shape })),
  ];
}

/** The one column that holds the given levels as its cells, if no column bears the name of one. */
function answerColumn({ table, free, settings: { levels = [] } }: Evidence): Column[] | undefined {
  const answers = new Set(levels.map(folded));
  if (table.columns.some(({ name }) => answers.has(folded(name)))) return undefined;
  const holds = ({ column, texts, labels }: Profile): boolean =>
    [texts, [...labels.values()].map(folded), [...(column.labels?.values() ?? [])].map(folded)].some((written) => {
      const found = written.filter((text) => answers.has(text)).length;
      return found > 0 && 2 * found >= written.filter((text) => !isNonAnswer(text)).length;
    });
  const columns = free.filter(holds).map(({ column }) => column);
  if (columns.length < 2) return columns.length === 1 ? columns : undefined;
  const choices = columns.map(({ name }) => ({ description: `Answers in ${quote(name)}`, options: { score: [name] } }));
  throw new ReadError("several columns hold these answers. Say which:", "score", choices.slice(0, MOST_CHOICES));
}

function describe({ shape, values, amount }: Sentiment): string {
  const names = namesOf(values);
  if (shape === "levels") return `${names.length} levels, from ${quote(names[0])} to ${quote(names.at(-1))}`;
  const what = `${shape === "scores" ? "Scores" : "Answers"} in ${listed(names)}`;
  return amount ? `${what}, each with its count or share in ${quote(amount.name)}` : what;
}
