import { quote } from "../common/errors.js";
import { flagOf } from "./flags.js";
import { DATA_LIMITS } from "./limits.js";
import type { ReadOptions } from "./options.js";
import { ReadError } from "./read-error.js";
import type { Layout } from "./roles/layout.js";

/** An option that would have no effect shows that the file is not being read as its owner thinks. */
export function checkLayout({ shape, values, amount, count, used }: Layout, settings: ReadOptions): void {
  const { range = [], bins = [], missing, nonAnswers, text } = settings;
  const twice = used.find((column, index) => used.indexOf(column) < index);
  if (twice) throw new ReadError(`the options give the column ${quote(twice.name)} two roles.`);
  const [isPair, isByLevel] = [shape === "scores" && values.length > 1, shape === "levels" || shape === "answers"];
  const takesZero = shape === "levels" || amount || count;
  const faults: [keyof ReadOptions, unknown, string][] = [
    [
      "levels",
      values.length > DATA_LIMITS.levels,
      `there are ${values.length} level columns; the limit is ${DATA_LIMITS.levels}`,
    ],
    ["levels", shape === "answers" && values.length > 1, "levels can be listed for one column of answers, not for two"],
    ["amount", amount && (values.length > 1 || text), "amounts are for a long table, with one column of answers"],
    ["range", range.length > 0 && isByLevel, "a range is for numeric scores, but this file is read by level"],
    ["bins", bins.length > 0 && isByLevel, "a number of levels is for numeric scores, but this file is read by level"],
    ["range", range.length > values.length, "a range is given for two scores, but there is one"],
    ["bins", bins.length > values.length, "a number of levels is given for two scores, but there is one"],
    ["missing", missing === "zero" && !takesZero, "empty as 0 is for level columns, but this file is read as records"],
    ["nonAnswers", nonAnswers === "keep" && (isPair || text), "non-answers can be kept only for one question"],
    [
      "text",
      text && (settings.score || settings.levels),
      "posts are scored in place of scores or levels, not beside them",
    ],
  ];
  const [option, , reason] = faults.find(([, isWrong]) => isWrong) ?? [];
  if (option) throw new ReadError(`${reason} (${flagOf(option)}).`, option);
}
