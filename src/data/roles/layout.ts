import { quote } from "../../common/errors.js";
import type { ReadContext } from "../context.js";
import { asFlags, flagOf } from "../flags.js";
import { DATA_LIMITS } from "../limits.js";
import type { ReadOptions } from "../options.js";
import { ReadError } from "../read-error.js";
import { givenDate } from "../table/date-parts.js";
import { RowFilter } from "../table/filter.js";
import { filledDown, narrowed } from "../table/narrow.js";
import { type Column, columnNamed, namesOf, type Table } from "../table/table.js";
import { listed } from "../wording.js";
import { isSizeName } from "../words/phrases.js";
import { adviseOnGroups, adviseOnLevels, checkMeasures } from "./advice.js";
import type { Candidate } from "./candidate.js";
import { chooseReading } from "./choose.js";
import { findDate } from "./date-column.js";
import { COUNT, WEIGHT } from "./evidence.js";
import { arePolls, isCalledWeight, isDeclaredWeight } from "./features/sizes.js";
import { least, median, type Profile, profileOf, says } from "./profile.js";
import { followsFrom } from "./relations.js";
import { sampleOf } from "./sample.js";
import { LIKELY, weigh } from "./weigh.js";

/** The reading that won: the role of each column that is read. */
export interface Layout extends Partial<Record<"amount" | "weight" | "count" | "pollster" | "by", Column>> {
  /** With a sample of the rows that `filter` passes. */
  table: Table;
  filter: RowFilter;
  date: Column;
  shape: Candidate["shape"];
  values: Column[];
  drivers: Column[];
  /** Beside level columns, those of don't-knows and the like. */
  nonAnswers: Column[];
  /** A row is a poll or a part of one, and not a person. */
  arePolls: boolean;
  /** The file's own columns that are read. */
  used: Column[];
}

const GIVEN = ["pollster", "by", "weight", "count", "amount"] as const;

/** Gives the columns their roles: by the options first, then by the evidence of their names and their cells. */
export function chooseLayout(whole: Table, context: ReadContext): Layout {
  const { settings, notes } = context;
  const given = GIVEN.map((option) => (settings[option] ? columnNamed(whole, settings[option], option) : undefined));
  const [pollster, by, givenWeight, givenCount, givenAmount] = given;
  const drivers = settings.driver?.map((name) => columnNamed(whole, name, "driver")) ?? [];
  const taken = [...given, ...drivers].filter((column) => column !== undefined);
  const open = whole.columns.filter((column) => !column.derive && !taken.includes(column));
  const { date, parts } = settings.date ? givenDate(whole, settings.date) : findDate(whole, open, taken, notes);
  settings.date = date.name;
  const dated = filledDown(whole, parts[0], notes);
  const filter = new RowFilter(dated, settings.where ?? []);
  const table = narrowed(dated, date, filter);

  const sample = sampleOf(
    table,
    open.filter((column) => !parts.includes(column)),
    { date, pollster, by, count: givenCount },
    settings,
  );
  const chosen = chooseReading(sample);
  const reading = givenAmount ? { ...chosen, amount: profileOf(table, givenAmount) } : chosen;
  const [shape, values, amount] = [reading.shape, reading.values.map(({ column }) => column), reading.amount?.column];
  const count = givenCount ?? findSize("count", reading, context);
  const weight = givenWeight ?? findSize("weight", reading, context);
  for (const [option, column] of Object.entries({ weight, count, amount }))
    if (column) Object.assign(settings, { [option]: column.name });
  const used = [...parts, ...values, amount, weight, count, pollster, by, ...drivers].filter(
    (column) => column !== undefined,
  );
  const spare = sample.free.filter(
    ({ column, kind }) => !used.includes(column) && (column.heading !== "" || kind !== "empty"),
  );
  const nonAnswers = shape === "levels" ? nonAnswersOf(reading, spare) : [];
  const layout = {
    table,
    filter,
    shape,
    date,
    values,
    amount,
    weight,
    count,
    pollster,
    by,
    drivers,
    nonAnswers,
    used,
    arePolls: arePolls(reading),
  };
  checkLayout(layout, settings);

  const unused = spare.filter(({ column }) => !nonAnswers.includes(column));
  if (nonAnswers.length > 0) notes.push(`The non-answers are in ${listed(namesOf(nonAnswers))}.`);
  if (unused.length > 0)
    notes.push(`Columns not read as sentiment: ${listed(unused.map(({ column }) => column.name))}.`);
  if (shape === "levels") adviseOnLevels(reading, unused, context);
  if (layout.arePolls) checkMeasures(unused, settings.where);
  // A column that only codes the answers of a long table names no groups.
  adviseOnGroups(
    sample,
    unused.filter((each) => !amount || !followsFrom(each, reading.values[0])),
    layout.arePolls,
    context,
  );
  return layout;
}

/** Where a file has several questions, each has its own: those that follow its levels, up to the next question's. */
function nonAnswersOf({ sample, values }: Candidate, spare: Profile[]): Column[] {
  const others = sample.named.flatMap(({ members }) => members).filter((each) => spare.includes(each));
  const first = Math.min(...values.map(({ column }) => column.index));
  const isOwn = ({ index }: Column): boolean =>
    others.length === 0 ||
    (index > first && !others.some(({ column }) => column.index > first && column.index < index));
  return sample.declined.filter((each) => spare.includes(each) && isOwn(each.column)).map(({ column }) => column);
}

/** The column of people per row or of weights, unless the options settle it. */
function findSize(
  option: "count" | "weight",
  reading: Candidate,
  { settings, warnings }: ReadContext,
): Column | undefined {
  if (settings[option] !== undefined) return undefined;
  const isCount = (it: Profile): boolean => isSizeName(it.column.name) && !(it.isIdentifier && least(it) <= 1);
  const isWeight = (it: Profile): boolean =>
    isCalledWeight(it) ||
    isDeclaredWeight(it) ||
    (says("weight")(it) && !it.areWhole && Math.abs(median(it) - 1) < 0.5);
  const [best] = reading.sample.free
    .filter((it) => it.kind === "numbers" && it !== reading.amount && !reading.values.includes(it))
    .filter((it) => (option === "count" ? isCount(it) : isWeight(it) && !isCount(it)))
    .map((it) => ({ column: it.column, ...weigh(option === "count" ? COUNT : WEIGHT, [it], reading) }))
    .sort((a, b) => b.points - a.points);
  if (best?.points >= LIKELY) return best.column;
  if (best && !arePolls(reading)) {
    const flags = asFlags({ [option]: best.column.name });
    warnings.push(
      `Took ${quote(best.column.name)} for a fact about each person. If it is the row's ${option}, say so (${flags}).`,
    );
  }
  return undefined;
}

/** An option that would have no effect shows that the file is not being read as its owner thinks. */
function checkLayout(
  { shape, date, values, amount, weight, count, pollster, by, drivers }: Layout,
  settings: ReadOptions,
): void {
  const twice = [date, ...values, amount, weight, count, pollster, by, ...drivers].find(
    (column, index, all) => column && all.indexOf(column) < index,
  );
  if (twice) throw new ReadError(`the options give the column ${listed([twice.name])} two roles.`);
  if (values.length > DATA_LIMITS.levels) {
    throw new ReadError(`there are ${values.length} level columns; the limit is ${DATA_LIMITS.levels}.`, "levels");
  }
  const refuse = (isWrong: unknown, option: keyof ReadOptions, reason: string): void => {
    if (isWrong) throw new ReadError(`${reason} (${flagOf(option)}).`, option);
  };
  const isPair = shape !== "levels" && values.length > 1;
  refuse(shape === "answers" && isPair, "levels", "levels can be listed for one column of answers, not for two");
  refuse(
    amount && (shape === "levels" || isPair || settings.text),
    "amount",
    "amounts are for a long table, with one column of answers",
  );
  for (const option of ["range", "bins"] as const) {
    const given = settings[option]?.length ?? 0;
    const what = option === "range" ? "a range" : "a number of levels";
    refuse(
      given > 0 && (shape === "levels" || shape === "answers"),
      option,
      `${what} is for numeric scores, but this file is read by level`,
    );
    refuse(given > values.length, option, `${what} is given for two scores, but there is one`);
  }
  const isZero = settings.missing === "zero" && shape !== "levels" && !amount && !count;
  refuse(isZero, "missing", "counting empty cells as zero is for level columns, but this file is read as records");
  refuse(settings.nonAnswers === "keep" && isPair, "nonAnswers", "non-answers can be kept on one scale, not on two");
  refuse(
    settings.text && (settings.score || settings.levels),
    "text",
    "posts are scored in place of a column of scores or levels, not beside one",
  );
  refuse(settings.text && settings.nonAnswers === "keep", "nonAnswers", "posts have no non-answers to keep");
}
