import {
  answerColumns,
  filledCells,
  findDate,
  findSentiment,
  isNumeric,
  orderedAnswers,
  recordsIn,
  type Sentiment,
} from "./column-kinds.js";
import { isCountName, isWeightName } from "./column-names.js";
import type { ReadContext } from "./context.js";
import { DATA_LIMITS } from "./limits.js";
import type { ReadOptions } from "./options.js";
import { ReadError } from "./read-error.js";
import { type Column, columnNamed, namesOf, type Table } from "./table.js";
import { listed } from "./wording.js";

/** The role of each column that is read. */
export interface Layout extends Sentiment {
  date: Column;
  weight?: Column;
  count?: Column;
  pollster?: Column;
  by?: Column;
  unused: Column[];
}

/** Gives the columns their roles: by the options first, then by what the remaining ones hold and are called. */
export function chooseLayout(table: Table, { settings, notes }: ReadContext): Layout {
  const named = (option: "date" | "weight" | "count" | "pollster" | "by"): Column | undefined => {
    const name = settings[option];
    return name ? columnNamed(table, name, option) : undefined;
  };
  const [pollster, by] = [named("pollster"), named("by")];
  const without = (...taken: (Column | undefined)[]): Column[] =>
    table.columns.filter((each) => ![pollster, by, ...taken].includes(each));

  const date = named("date") ?? findDate({ ...table, columns: without() });
  settings.date = date.name;
  const given = givenSentiment(table, settings);
  const spare = without(date, named("weight"), named("count"), ...(given?.values ?? []));
  const [weight, count] = (["weight", "count"] as const).map((option) => {
    if (settings[option] !== undefined) return named(option);
    const fits = option === "weight" ? isWeightName : isCountName;
    const column = spare.find((each) => fits(each.name) && isNumeric(table, each));
    if (column) settings[option] = column.name;
    return column;
  });
  const { shape, values } = given ?? findSentiment(table, without(date, weight, count));
  settings[shape === "levels" ? "levels" : "score"] = namesOf(values);

  const unused = without(date, weight, count, ...values).filter(
    (column) => !/^column \d+$/.test(column.name) || filledCells(table, column).length > 0,
  );
  if (unused.length > 0) notes.push(`Columns not read as sentiment: ${listed(namesOf(unused))}.`);
  const layout = { shape, date, values, weight, count, pollster, by, unused };
  checkLayout(layout, settings);
  if (shape === "answers") settings.levels ??= orderedAnswers(table, values[0]);
  return layout;
}

function givenSentiment(table: Table, { score, levels }: ReadOptions): Sentiment | undefined {
  if (!score) {
    if (!levels) return undefined;
    const answers = answerColumns(table, levels);
    if (answers.length === 1) return { shape: "answers", values: answers };
    return { shape: "levels", values: levels.map((name) => columnNamed(table, name, "levels")) };
  }
  const values = score.map((name) => columnNamed(table, name, "score"));
  return levels ? { shape: "answers", values } : recordsIn(table, values);
}

/** An option that would have no effect shows that the file is not being read as its owner thinks. */
function checkLayout({ shape, date, values, weight, count, pollster, by }: Layout, settings: ReadOptions): void {
  const twice = [date, ...values, weight, count, pollster, by].find(
    (column, index, all) => column && all.indexOf(column) < index,
  );
  if (twice) throw new ReadError(`the options give the column ${listed([twice.name])} two roles.`);
  if (values.length > DATA_LIMITS.levels) {
    throw new ReadError(`there are ${values.length} level columns; the limit is ${DATA_LIMITS.levels}.`, "levels");
  }
  if (shape === "answers" && values.length > 1) {
    throw new ReadError("--levels lists the answers of one --score column, not of two.", "levels");
  }
  for (const option of ["range", "bins"] as const) {
    const given = settings[option]?.length ?? 0;
    if (given > 0 && shape !== "scores") {
      throw new ReadError(`--${option} is for numeric scores, but this file is read by level. See --score.`, option);
    }
    if (given > values.length) throw new ReadError(`--${option} is given for two scores, but there is one.`, option);
  }
  if (settings.missing === "zero" && shape !== "levels") {
    throw new ReadError("--missing zero is for level columns, but this file is read as records.", "missing");
  }
}
