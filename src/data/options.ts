import * as z from "zod";
import { quote } from "../common/errors.js";
import {
  DATE_ORDERS,
  type DateOrder,
  DECIMAL_MARKS,
  type DecimalMark,
  MISSING_LEVELS,
  TABLE_VALUES,
} from "./choices.js";
import { DATA_LIMITS } from "./limits.js";
import { ReadError } from "./read-error.js";
import { PERIODS, type Period } from "./series.js";

export type Range = [mostNegative: number, mostPositive: number];

/** How to read a data file. What is left out is inferred, or refused if the file does not settle it. */
export interface ReadOptions {
  /** What messages call the file. */
  name?: string;
  /** The column of dates. */
  date?: string;
  /** For records: the column of scores, or two columns for two sentiment dimensions. */
  score?: string[];
  /** Most negative first: the columns of counts or shares or, with `score`, the answers in that column. */
  levels?: string[];
  /** The ends of the scale: one range for all score columns, or one for each. */
  range?: Range[];
  /** The number of levels that scores are rounded to: one for all score columns, or one for each. */
  bins?: number[];
  /** What an empty cell in a level column means: that its row is skipped, or that nobody gave that answer. */
  missing?: (typeof MISSING_LEVELS)[number];
  /** Whether the file holds counts, which give the sample size, or shares, which do not. */
  values?: (typeof TABLE_VALUES)[number];
  /** The column of survey weights of records, or of sample sizes beside level columns; null for none. */
  weight?: string | null;
  /** The column that says how many people a row stands for; null for none. */
  count?: string | null;
  /** The column that names the source of each poll. The series then lists its `polls`. */
  pollster?: string;
  /** The column that parts the rows into groups. The reading then lists its `groups`. */
  by?: string;
  /** Conditions such as "party=all" or "mode!=online". Several "=" on one column are alternatives. */
  where?: string[];
  /** The first and last day to read, as YYYY-MM-DD. */
  from?: string;
  until?: string;
  period?: Period;
  dateOrder?: DateOrder;
  decimal?: DecimalMark;
  separator?: string;
  encoding?: string;
  sheet?: string;
}

const column = z.string().min(1, "must not be empty");
const distinct = (names: string[]): boolean => new Set(names).size === names.length;
const day = z.iso.date("must be a date such as 2024-03-31");
const end = z.number("must be two numbers, such as 1,5");
const range = z.tuple([end, end], "must be two numbers, such as 1,5");
const binsMessage = `must be a whole number from 2 to ${DATA_LIMITS.levels}`;

const schema: z.ZodType<ReadOptions> = z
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

export function validateOptions(options: unknown): ReadOptions {
  const result = schema.safeParse(options, { reportInput: true });
  if (result.success) return Object.fromEntries(Object.entries(result.data).filter(([, value]) => value !== undefined));
  const [issue] = result.error.issues;
  if (issue.path.length === 0) throw new ReadError(`Reading options: ${issue.message}.`);
  const option = issue.path[0] as keyof ReadOptions;
  const flag = option.replace(/[A-Z]/, (capital) => `-${capital.toLowerCase()}`);
  throw new ReadError(`--${flag} ${quote(issue.input)}: ${issue.message}.`, option);
}
