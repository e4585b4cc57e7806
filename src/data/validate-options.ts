import * as z from "zod";
import { quote } from "../common/errors.js";
import { DATE_ORDERS, DECIMAL_MARKS, MISSING_LEVELS, NON_ANSWER_RULES, TABLE_VALUES } from "./choices.js";
import { flagOf } from "./flags.js";
import { DATA_LIMITS } from "./limits.js";
import type { ReadHooks, ReadOptions } from "./options.js";
import { ReadError } from "./read-error.js";
import { PERIODS } from "./series.js";

const column = z.string().min(1, "must not be empty");
const distinct = (names: string[]): boolean => new Set(names).size === names.length;
const day = z.iso.date("must be a date such as 2024-03-31");
const end = z.number("must be two numbers, such as 1,5");
const range = z.tuple([end, end], "must be two numbers, such as 1,5");
const binsMessage = `must be a whole number from 2 to ${DATA_LIMITS.levels}`;

const hook = z.custom<never>((value) => typeof value === "function", "must be a function");

const schema: z.ZodType<ReadOptions & ReadHooks> = z
  .strictObject({
    name: z.string(),
    date: column,
    score: z.array(column).min(1).max(2, "takes one or two columns").refine(distinct, "names a column twice"),
    levels: z
      .array(column)
      .min(2, "needs at least two levels")
      .max(DATA_LIMITS.levels, `takes at most ${DATA_LIMITS.levels} levels`)
      .refine(distinct, "names a level twice"),
    range: z
      .array(range.refine(([first, last]) => first !== last, "must have two different ends"))
      .min(1)
      .max(2),
    bins: z.array(z.int(binsMessage).min(2, binsMessage).max(DATA_LIMITS.levels, binsMessage)).min(1).max(2),
    text: column,
    scorer: hook,
    onProgress: hook,
    driver: z.array(column).refine(distinct, "names a column twice"),
    nonAnswers: z.enum(NON_ANSWER_RULES),
    amount: column.nullable(),
    missing: z.enum(MISSING_LEVELS),
    values: z.enum(TABLE_VALUES),
    weight: column.nullable(),
    count: column.nullable(),
    pollster: column,
    by: column,
    where: z.array(z.string().regex(/^[^=]+=/, "must look like COLUMN=VALUE or COLUMN!=VALUE")),
    from: day,
    until: day,
    period: z.enum(PERIODS),
    dateOrder: z.enum(DATE_ORDERS),
    decimal: z.enum(DECIMAL_MARKS),
    separator: z.string().regex(/^[^"\r\n\uFEFF]$/, "must be one character, other than a quote"),
    encoding: z.string().min(1),
    sheet: z.string().min(1),
  })
  .partial();

export function validateOptions(options: unknown): ReadOptions & ReadHooks {
  const result = schema.safeParse(options, { reportInput: true });
  if (result.success) return Object.fromEntries(Object.entries(result.data).filter(([, value]) => value !== undefined));
  const [issue] = result.error.issues;
  if (issue.path.length === 0) throw new ReadError(`Reading options: ${issue.message}.`);
  const option = issue.path[0] as keyof ReadOptions;
  const isHook = ["scorer", "onProgress"].includes(option);
  const fault =
    issue.code === "invalid_value"
      ? `must be one of ${issue.values.join(", ")}`
      : issue.message.replace(/^[A-Z]/, "is wrong: $&");
  throw new ReadError(`${quote(issue.input)}${isHook ? `, the ${option},` : ` (${flagOf(option)})`} ${fault}.`, option);
}
