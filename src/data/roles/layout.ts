import type { ReadContext } from "../context.js";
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
  /** The file's own columns that are read. */
  used: Column[];
}

/** Gives the columns their roles: by the options first, then by the evidence of their names and their cells. */
export function chooseLayout(whole: Table, context: ReadContext): Layout {
  const { settings, notes, warnings } = context;
  const [pollster, by, givenWeight, givenCount, givenAmount] = (
    ["pollster", "by", "weight", "count", "amount"] as const
  ).map((option) => (settings[option] ? columnNamed(whole, settings[option], option) : undefined));
  const taken = [pollster, by, givenWeight, givenCount, givenAmount].filter((column) => column !== undefined);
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
  const used = [...parts, ...values, amount, weight, count, pollster, by].filter((column) => column !== undefined);
  const layout = { table, filter, shape, date, values, amount, weight, count, pollster, by, used };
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
  const arePolls = shape === "levels" || amount !== undefined;
  if (arePolls) checkMeasures(unused, settings.where);
  // A column that only codes the answers of a long table names no groups.
  const answer = amount && evidence.free.find(({ column }) => column === values[0]);
  const independent = unused.filter((each) => !answer || !followsFrom(each, answer));
  adviseOnGroups(evidence, independent, arePolls, context);
  return layout;
}

/** An option that would have no effect shows that the file is not being read as its owner thinks. */
function checkLayout(
  { shape, date, values, amount, weight, count, pollster, by }: Layout,
  settings: ReadOptions,
): void {
  const twice = [date, ...values, amount, weight, count, pollster, by].find(
    (column, index, all) => column && all.indexOf(column) < index,
  );
  if (twice) throw new ReadError(`the options give the column ${listed([twice.name])} two roles.`);
  if (values.length > DATA_LIMITS.levels) {
    throw new ReadError(`there are ${values.length} level columns; the limit is ${DATA_LIMITS.levels}.`, "levels");
  }
  if (shape === "answers" && values.length > 1) {
    throw new ReadError("--levels lists the answers of one --score column, not of two.", "levels");
  }
  if (amount && (shape === "levels" || values.length > 1)) {
    throw new ReadError("--amount is for a long table, with one --score column of answers.", "amount");
  }
  for (const option of ["range", "bins"] as const) {
    const given = settings[option]?.length ?? 0;
    if (given > 0 && shape !== "scores") {
      throw new ReadError(`--${option} is for numeric scores, but this file is read by level. See --score.`, option);
    }
    if (given > values.length) throw new ReadError(`--${option} is given for two scores, but there is one.`, option);
  }
  if (settings.missing === "zero" && shape !== "levels" && !amount) {
    throw new ReadError("--missing zero is for level columns, but this file is read as records.", "missing");
  }
}
