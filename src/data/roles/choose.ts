import { quote } from "../../common/errors.js";
import type { Range, ReadOptions } from "../options.js";
import { ReadError, type ReadingChoice } from "../read-error.js";
import { namesOf } from "../table/table.js";
import { listed } from "../wording.js";
import type { Candidate, Sample } from "./candidate.js";
import { COLUMN } from "./features/columns.js";
import { LEVELS } from "./features/levels.js";
import type { LevelSet } from "./level-sets.js";
import { tableOf } from "./long-tables.js";
import { partedBy } from "./named-sets.js";
import { namesIn, type Profile } from "./profile.js";
import { givenReading, longTables, openReadings } from "./readings.js";
import { contenders, LIKELY, weigh } from "./weigh.js";

/** `merit` is its points before the price of what it leaves unexplained. */
type Weighed = Candidate & { merit: number; points: number; mustAsk: boolean };

const MOST_CHOICES = 8;
/** The merit of a column of understood answers. Such a one is offered along with the winners. */
const CONVINCING = 4;

/** Weighs the readings that the options leave open. Takes the one that clearly wins, or else asks. */
export function chooseReading(sample: Sample): Candidate {
  const given = givenReading(sample);
  const ranked = (given ? weighGiven(given) : openReadings(sample).map(weighed)).sort((a, b) => b.points - a.points);
  const all = partedBy(ranked, (reading) => JSON.stringify(optionsOf(reading))).map(([best]) => best);
  const likely = all.filter(({ merit }) => merit >= LIKELY);
  const found = contenders(likely);
  if (found.length === 1 && !found[0].mustAsk) {
    Object.assign(sample.settings, optionsOf(found[0]));
    return found[0];
  }
  const isRival = (it: Weighed): boolean => !it.order && !found[0].order && (it.mustAsk || it.merit >= CONVINCING);
  const offered = likely.filter((it) => it.shape !== "text" && (found.includes(it) || isRival(it)));
  const posts = likely.some(({ merit }) => merit >= CONVINCING) ? [] : all.filter(({ shape }) => shape === "text");
  const odds = offered.length > 0 ? [] : sample.free.flatMap(asOddsOfOneSide);
  const choices = [
    ...odds,
    ...[...offered, ...posts].map((it) => ({ description: describe(it), options: optionsOf(it) })),
  ];
  let problem = `it is not clear which of the columns ${listed(namesOf(sample.table.columns))} hold the sentiment. `;
  problem += "Name a column of scores or answers (--score), or the columns of counts or shares (--levels).";
  if (offered.length > 0) problem = "it is not clear what a row stands for. If this is right, say so:";
  if (offered.length > 0 && choices.length > 1) problem = "it can be read in several ways. Say which:";
  const option = offered[0]?.order ? "levels" : offered.length === 0 && posts.length > 0 ? "text" : "score";
  throw new ReadError(problem, option, choices.slice(0, MOST_CHOICES));
}

function weighed(reading: Candidate): Weighed {
  const { sample, shape, values, amount } = reading;
  const roles =
    shape === "levels"
      ? [weigh("levels", LEVELS, [reading as LevelSet], reading)]
      : amount
        ? [weigh("amount", COLUMN, [amount], reading)]
        : [weigh(shape, COLUMN, [values[0]], reading), weigh("second", COLUMN, values.slice(1), reading)];
  const unused = sample.free.filter((column) => column !== amount && !values.includes(column));
  const price = weigh("unused", COLUMN, unused, reading).points + weigh("rows", COLUMN, [values[0]], reading).points;
  const merit = roles.reduce((total, { points }) => total + points, 0);
  return { ...reading, merit, points: merit + price, mustAsk: roles.some(({ mustAsk }) => mustAsk) };
}

/** What the options name is likely whatever its looks, and yields only to its own long table. */
function weighGiven(reading: Candidate): Weighed[] {
  const mustAsk = isOneColumn(reading) && COLUMN.mayHeadTable(reading.values[0], reading);
  return [
    { ...reading, merit: LIKELY, points: LIKELY, mustAsk },
    ...(isOneColumn(reading) ? longTables(reading).map(weighed) : []),
  ];
}

const isOneColumn = ({ shape, values }: Candidate): boolean => shape !== "text" && values.length === 1;

function optionsOf(reading: Candidate): ReadOptions {
  const names = namesIn(reading.values);
  if (reading.shape === "levels") return { levels: names };
  if (reading.shape === "text") return { text: names[0] };
  // Unless the options rule it out, a column that could head a long table would be read as one.
  const isOpen =
    isOneColumn(reading) && (tableOf(reading).amounts.length > 0 || COLUMN.mayHeadTable(reading.values[0], reading));
  return { score: names, ...(isOpen && { amount: reading.amount?.column.name ?? null }) };
}

/** A classifier may give only its odds on one side, as "prob_positive" does. */
function asOddsOfOneSide(profile: Profile): ReadingChoice[] {
  const { column, meaning, kind } = profile;
  if (kind !== "numbers" || !meaning?.pole || !profile.areFractions) return [];
  const range: Range = meaning.pole * (meaning.factor ?? 1) > 0 ? [0, 1] : [1, 0];
  const description = `Scores in ${quote(column.name)}, of which ${range[1]} is the most positive`;
  return [{ description, options: { score: [column.name], range: [range] } }];
}

function describe({ shape, values, amount }: Candidate): string {
  const names = namesIn(values);
  if (shape === "levels") return `${names.length} levels, from ${quote(names[0])} to ${quote(names.at(-1))}`;
  if (shape === "text") return `Score the posts in ${listed(names)} with an English lexicon`;
  const what = `${shape === "scores" ? "Scores" : "Answers"} in ${listed(names)}`;
  return amount ? `${what}, each with its count or share in ${quote(amount.column.name)}` : what;
}
