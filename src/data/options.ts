import type { DateOrder, DecimalMark, MISSING_LEVELS, NON_ANSWER_RULES, TABLE_VALUES } from "./choices.js";
import type { Period } from "./series.js";

export type Range = [mostNegative: number, mostPositive: number];

/** How to read a data file. What is left out is inferred, or refused if the file does not settle it. */
export interface ReadOptions {
  /** What messages call the file. */
  name?: string;
  /** The column of dates, or the columns of their parts, such as "year,month". */
  date?: string;
  /** For records: the column of scores, or two columns for two sentiment dimensions. */
  score?: string[];
  /** In place of `score`: the column of posts, which are scored as they are read. */
  text?: string;
  /** Most negative first: the columns of counts or shares or, with `score`, the answers in that column. */
  levels?: string[];
  /** For a long table, with a row for each answer in `score`: the column of its count or share; null for none. */
  amount?: string | null;
  /** The ends of the scale: one range for all score columns, or one for each. */
  range?: Range[];
  /** The number of levels that scores are rounded to: one for all score columns, or one for each. */
  bins?: number[];
  /** What an empty cell in a level column means: that its row is skipped, or that nobody gave that answer. */
  missing?: (typeof MISSING_LEVELS)[number];
  /** Whether those who gave no answer are left out, or kept in the base, in the middle of the scale. */
  nonAnswers?: (typeof NON_ANSWER_RULES)[number];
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
  /** Columns of outside quantities, such as a price. The series then lists its `drivers`. */
  driver?: string[];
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

/** Gives a post a score within `range`, by default −1 to 1; or undefined if it cannot tell, which counts as neutral. */
export type Scorer = (post: string) => number | undefined;

/** What a program may add to the options, for a column of `text`. */
export interface ReadHooks {
  /** In place of the lexicon. */
  scorer?: Scorer;
  /** Told how many posts are scored. `total` is an estimate, where the format allows one. */
  onProgress?(progress: { done: number; total?: number }): void;
}
