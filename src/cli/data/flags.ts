import type { Argv, InferredOptionTypes } from "yargs";
import { InputError, quote } from "../../common/errors.js";
import { DATE_ORDERS, DECIMAL_MARKS, MISSING_LEVELS, NON_ANSWER_RULES, TABLE_VALUES } from "../../data/choices.js";
import type { Range, ReadOptions } from "../../data/options.js";
import { PERIODS } from "../../data/series.js";

const text = { type: "string", requiresArg: true } as const;
const texts = { ...text, array: true } as const;

const dataFlags = {
  date: { ...text, describe: "Column of dates, or those of their parts: year,month" },
  score: { ...texts, describe: "Column of scores, or two: valence,arousal" },
  text: { ...text, describe: "Column of posts in English, to be scored with a lexicon" },
  levels: { ...texts, describe: "Columns of counts or shares, most negative first; with --score, its answers" },
  amount: {
    ...text,
    describe: "In a long table, with a row for each answer in --score: the column of counts or shares",
  },
  range: { ...texts, describe: "Most negative and most positive score, such as 1,5 or --range=-2,2" },
  bins: { ...texts, describe: "Number of levels that scores are rounded to" },
  values: { choices: TABLE_VALUES, requiresArg: true, describe: "What the numbers per level are" },
  missing: { choices: MISSING_LEVELS, requiresArg: true, describe: "An empty level skips its row, or counts as zero" },
  "non-answers": {
    choices: NON_ANSWER_RULES,
    requiresArg: true,
    describe: "Leave out don't-knows, or keep them in the base as published figures do",
  },
  weight: { ...text, describe: 'Column of weights, or "none"' },
  count: { ...text, describe: 'Column of people per row (sample sizes), or "none"' },
  pollster: { ...text, describe: "Column that names each poll's source, whose lean is then allowed for" },
  by: { ...text, describe: "Column of groups, such as regions, to forecast one by one" },
  driver: { ...texts, describe: "Column of an outside quantity, such as a price; may be repeated" },
  where: { ...texts, describe: "Keep rows with COLUMN=VALUE or COLUMN!=VALUE; may be repeated" },
  from: { ...text, describe: "First day to read, as YYYY-MM-DD" },
  until: { ...text, describe: "Last day to read" },
  period: { choices: PERIODS, requiresArg: true, describe: "Length of a period" },
  "date-order": { choices: DATE_ORDERS, requiresArg: true, describe: "How to read 01/02/03" },
  decimal: { choices: DECIMAL_MARKS, requiresArg: true, describe: "Decimal mark" },
  separator: { ...text, describe: 'Character between cells, or "tab"' },
  encoding: { ...text, describe: "Text encoding, such as windows-1250" },
  sheet: { ...text, describe: "Sheet of a workbook" },
} as const;

type ReadingFlags = Partial<InferredOptionTypes<typeof dataFlags>>;

/** The argument and flags that say what to read. */
export interface DataFlags extends ReadingFlags {
  data: string;
  more?: string[];
}

export function pathsOf({ data, more = [] }: DataFlags): string[] {
  return [data, ...more];
}

export function withDataFlags(parser: Argv): Argv<DataFlags> {
  return parser
    .updateStrings({
      "Not enough arguments following: %s":
        "--%s needs a value. Join one that starts with a minus sign to its flag, as in --range=-2,2.",
    })
    .positional("data", {
      type: "string",
      demandOption: true,
      describe: "CSV, TSV, JSON, a workbook, Parquet, SPSS or Stata, or - for standard input",
    })
    .positional("more", { type: "string", array: true, describe: "Further files with the same columns" })
    .nargs("data", 1)
    .options(dataFlags)
    .group(Object.keys(dataFlags), "Reading the file (what is left out is inferred):");
}

export function readOptions(flags: ReadingFlags): ReadOptions {
  const { date, values, missing, where, from, until, period, decimal, separator, encoding, sheet } = flags;
  return {
    ...{ date, values, missing, where, from, until, period, decimal, encoding, sheet },
    pollster: flags.pollster,
    by: flags.by,
    text: flags.text,
    driver: flags.driver,
    nonAnswers: flags["non-answers"],
    score: listOf(flags.score),
    levels: listOf(flags.levels),
    range: flags.range?.map(parseRange),
    bins: listOf(flags.bins)?.map(parseBins),
    amount: columnOrNone(flags.amount),
    weight: columnOrNone(flags.weight),
    count: columnOrNone(flags.count),
    dateOrder: flags["date-order"],
    separator: separator === "tab" || separator === "\\t" ? "\t" : separator,
  };
}

/** One value is a comma-separated list. A repeated flag is taken as it is, for names that hold commas. */
function listOf(values: string[] | undefined): string[] | undefined {
  if (values?.length !== 1) return values;
  return String(values[0])
    .split(",")
    .map((name) => name.trim());
}

function columnOrNone(name: string | undefined): string | null | undefined {
  return name === "none" ? null : name;
}

function parseRange(value: string): Range {
  const ends = String(value).split(/,|:|\.\./);
  if (ends.length === 2 && ends.every((end) => end.trim() !== "" && Number.isFinite(Number(end)))) {
    return [Number(ends[0]), Number(ends[1])];
  }
  throw new InputError(`--range is ${quote(value)}; it must be the two ends of the scale, such as 1,5.`);
}

function parseBins(value: string): number {
  if (/^\d+$/.test(value)) return Number(value);
  throw new InputError(`--bins is ${quote(value)}; it must be a whole number.`);
}
