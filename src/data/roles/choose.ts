import { quote } from "../../common/errors.js";
import type { Range, ReadOptions } from "../options.js";
import { ReadError, type ReadingChoice } from "../read-error.js";
import { namesOf } from "../table/table.js";
import { listed } from "../wording.js";
import { type Candidate, isLevelSet, type Sample } from "./candidate.js";
import * as evidence from "./evidence.js";
import { isOneShare } from "./features/records.js";
import { longTables, mayHeadTable } from "./long-tables.js";
import { areFractions, type Profile, says } from "./profile.js";
import { givenReading, openReadings } from "./readings.js";
import { contenders, LIKELY, type Weight, weigh } from "./weigh.js";

interface Weighed extends Weight {
  reading: Candidate;
  /** Its points before the price of what it leaves unexplained. */
  merit: number;
}

const MOST_CHOICES = 8;
/** The merit of a column of understood answers. Such a one is always offered. */
const CONVINCING = 4;

/** Weighs the readings that the options leave open. Takes the one that clearly wins, or else asks. */
export function chooseReading(sample: Sample): Candidate {
  const given = givenReading(sample);
  const all = given ? weighGiven(given) : openReadings(sample).map(weighed);
  const distinct = all
    .toSorted((a, b) => b.points - a.points)
    .filter((each, _, ranked) => each === ranked.find((other) => areSame(other.reading, each.reading)));
  const likely = distinct.filter(({ merit }) => merit >= LIKELY);
  // All that there is gets read, so that the error can name what is wrong with it.
  const sole = distinct.filter(({ reading }) => !isLevelSet(reading));
  const found = likely.length > 0 ? contenders(likely) : sole.length === 1 && !isMere(sole[0].reading) ? sole : [];
  const optionsOf = (reading: Candidate): ReadOptions => {
    const names = namesOf(reading.values.map(({ column }) => column));
    if (reading.shape === "levels" || reading.shape === "text")
      return reading.shape === "text" ? { text: names[0] } : { levels: names };
    // Unless the options rule it out, a column that could head a long table would be read as one.
    const couldBeLong = all.some((other) => other.reading.amount && other.reading.values[0] === reading.values[0]);
    const isOpen = couldBeLong || mayHeadTable(reading.values[0], reading);
    return { score: names, ...(isOpen && { amount: reading.amount?.column.name ?? null }) };
  };
  if (found.length === 1 && !found[0].mustAsk) {
    Object.assign(sample.settings, optionsOf(found[0].reading));
    return found[0].reading;
  }
  const isOffered = (each: Weighed): boolean =>
    each.merit >= LIKELY
      ? found.includes(each) ||
        (!isLevelSet(found[0].reading) && !isLevelSet(each.reading) && (each.mustAsk || each.merit >= CONVINCING))
      : each.reading.shape === "text" && likely.every(({ merit }) => merit < CONVINCING);
  const offered = distinct.filter(isOffered).map(({ reading }) => reading);
  const choices = offered.map((reading) => ({ description: describe(reading), options: optionsOf(reading) }));
  throw question(sample, offered, choices);
}

function weighed(reading: Candidate): Weighed {
  const { sample, shape, values, amount } = reading;
  const rules = { levels: [], answers: evidence.ANSWER, scores: evidence.SCORE, text: evidence.TEXT }[shape];
  // Of two scores, the likelier counts as the first.
  const [first] = values.map((column) => weigh(rules, [column], reading)).sort((a, b) => b.points - a.points);
  const roles = isLevelSet(reading)
    ? [weigh(evidence.LEVELS, [reading], reading)]
    : amount
      ? [weigh(evidence.AMOUNT, [amount], reading)]
      : [first, weigh(evidence.SECOND_SCORE, values.slice(1), reading)];
  const unused = sample.free.filter((column) => column !== amount && !values.includes(column));
  const price = weigh(evidence.UNUSED, unused, reading).points + weigh(evidence.ROWS, [reading], reading).points;
  const merit = roles.reduce((total, { points }) => total + points, 0);
  return { reading, merit, points: merit + price, mustAsk: roles.some(({ mustAsk }) => mustAsk) };
}

/** What the options name is likely whatever its looks, and yields only to its own long table. */
function weighGiven(reading: Candidate): Weighed[] {
  const isOpen = reading.shape === "answers" || reading.shape === "scores";
  const mustAsk = isOpen && mayHeadTable(reading.values[0], reading);
  return [{ reading, merit: LIKELY, points: LIKELY, mustAsk }, ...(isOpen ? longTables(reading).map(weighed) : [])];
}

/** A confidence, a summary or one level's share is no score, even where there is no other. */
function isMere(reading: Candidate): boolean {
  return says("confidence", "summary", "bound")(reading.values[0]) || isOneShare(reading.values[0], reading);
}

function areSame(first: Candidate, second: Candidate): boolean {
  const { shape, amount, values } = first;
  return (
    shape === second.shape &&
    amount === second.amount &&
    values.length === second.values.length &&
    values.every((column, index) => column === second.values[index])
  );
}

function question({ table, free }: Sample, offered: Candidate[], choices: ReadingChoice[]): ReadError {
  const ask = (text: string, option: keyof ReadOptions, offers = choices): ReadError =>
    new ReadError(text, option, offers.slice(0, MOST_CHOICES));
  if (offered.some(({ shape }) => shape !== "text")) {
    const text =
      offered.length > 1
        ? "it can be read in several ways. Say which:"
        : "it is not clear what a row stands for. If this is right, say so:";
    return ask(text, offered[0].shape === "levels" ? "levels" : "score");
  }
  const offers = [...free.flatMap(asOddsOfOneSide), ...choices];
  const problem = `it is not clear which of the columns ${listed(namesOf(table.columns))} hold the sentiment.`;
  const remedy = "Name a column of scores or answers (--score), or the columns of counts or shares (--levels)";
  return offered.length > 0
    ? ask(`${problem} ${remedy}, or have the posts scored (--text):`, "text", offers)
    : ask(`${problem} ${remedy}.`, "score", offers);
}

/** A classifier may give only its odds on one side, as "prob_positive" does. */
function asOddsOfOneSide(profile: Profile): ReadingChoice[] {
  const { column, meaning, kind } = profile;
  if (kind !== "numbers" || !meaning?.pole || !areFractions(profile)) return [];
  const range: Range = meaning.pole * (meaning.factor ?? 1) > 0 ? [0, 1] : [1, 0];
  const description = `Scores in ${quote(column.name)}, of which ${range[1]} is the most positive`;
  return [{ description, options: { score: [column.name], range: [range] } }];
}

function describe({ shape, values, amount }: Candidate): string {
  const names = values.map(({ column }) => column.name);
  if (shape === "levels") return `${names.length} levels, from ${quote(names[0])} to ${quote(names.at(-1))}`;
  if (shape === "text") return `Score the posts in ${listed(names)} with an English lexicon`;
  const what = `${shape === "scores" ? "Scores" : "Answers"} in ${listed(names)}`;
  return amount ? `${what}, each with its count or share in ${quote(amount.column.name)}` : what;
}
