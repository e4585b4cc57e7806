import type { ReadContext } from "../context.js";
import { flagOf } from "../flags.js";
import { DATA_LIMITS } from "../limits.js";
import type { ReadOptions } from "../options.js";
import { ReadError } from "../read-error.js";
import { RowFilter } from "../table/filter.js";
import { filledDown, narrowed } from "../table/narrow.js";
import { type Column, columnNamed, namesOf, type Table } from "../table/table.js";
import { listed } from "../wording.js";
import { isNonAnswer } from "../words/answers.js";
import type { Sentiment } from "./candidate.js";
import { findDate, givenDate } from "./date-column.js";
import { gatherEvidence } from "./evidence.js";
import { adviseOnGroups, checkMeasures } from "./mixed-rows.js";
import { followsFrom } from "./relations.js";
import { chooseSentiment } from "./sentiment.js";
import { findSizes } from "./sizes.js";

/** The role of each column that is read. */
export interface Layout extends Sentiment {
  /** With a sample of the rows that `filter` passes. */
  table: Table;
  filter: RowFilter;
  date: Column;
  weight?: Column;
  count?: Column;
  pollster?: Column;
  by?: Column;
  drivers: Column[];
  /** Beside level columns, those of don't-knows and the like. */
  nonAnswers: Column[];
  /** A row is a poll or a part of one, and not a person. */
  arePolls: boolean;
  /** The file's own columns that are read. */
  used: Column[];
}

/** Gives the columns their roles: by the options first, then by the evidence of their names and their cells. */
export function chooseLayout(whole: Table, context: ReadContext): Layout {
  const { settings, notes, warnings } = context;
  const [pollster, by, givenWeight, givenCount, givenAmount] = (
    ["pollster", "by", "weight", "count", "amount"] as const
  ).map((option) => (settings[option] ? columnNamed(whole, settings[option], option) : undefined));
  const drivers = settings.driver?.map((name) => columnNamed(whole, name, "driver")) ?? [];
  const taken = [pollster, by, givenWeight, givenCount, givenAmount, ...drivers].filter(
    (column) => column !== undefined,
  );
  const open = whole.columns.filter((column) => !column.derive && !taken.includes(column));
  const { date, parts } = settings.date ? givenDate(whole, settings.date) : findDate(whole, open, taken, notes);
  settings.date = date.name;
  const dated = filledDown(whole, parts[0], notes);
  const filter = new RowFilter(dated, settings.where ?? []);
  const table = narrowed(dated, date, filter);

  const spare = open.filter((column) => !parts.includes(column));
  const evidence = gatherEvidence(table, spare, { date, pollster, by, count: givenCount }, settings);
  const sentiment = chooseSentiment(evidence);
  const { shape, values, amount = givenAmount } = sentiment;
  const { weight = givenWeight, count = givenCount } = findSizes(sentiment, evidence, context);
  for (const [option, column] of [
    ["weight", weight],
    ["count", count],
    ["amount", amount],
  ] as const) {
    if (column) settings[option] = column.name;
  }
  const used = [...parts, ...values, amount, weight, count, pollster, by, ...drivers].filter(
    (column) => column !== undefined,
  );
  const arePolls = shape === "levels" || amount !== undefined;
  const declined =
    shape === "levels" ? spare.filter((column) => !used.includes(column) && isNonAnswer(column.name)) : [];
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
    nonAnswers: declined,
    arePolls,
    used,
  };
  checkLayout(layout, settings);

  const unused = evidence.free.filter(
    ({ column, kind }) => !used.includes(column) && (column.heading !== "" || kind !== "empty"),
  );
  const names = namesOf(unused.map(({ column }) => column));
  const nonAnswers = shape === "levels" ? names.filter((name) => isNonAnswer(name)) : [];
  const others = names.filter((name) => !nonAnswers.includes(name));
  if (nonAnswers.length > 0) notes.push(`Left out the non-answers in ${listed(nonAnswers)}.`);
  if (others.length > 0) notes.push(`Columns not read as sentiment: ${listed(others)}.`);
  warnings.push(...(sentiment.warnings ?? []));
  if (arePolls) checkMeasures(unused, settings.where);
  // A column that only codes the answers of a long table names no groups.
  const answer = amount && evidence.free.find(({ column }) => column === values[0]);
  const independent = unused.filter((each) => !answer || !followsFrom(each, answer));
  adviseOnGroups(evidence, independent, arePolls, context);
  return layout;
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
    refuse(given > 0 && shape !== "scores", option, `${what} is for numeric scores, but this file is read by level`);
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
