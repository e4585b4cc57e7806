import type { ReadOptions } from "../options.js";
import type { Column, Table } from "../table/table.js";
import type { Profile } from "./profile.js";
import type { Weighed } from "./weigh.js";

/** The columns that hold the sentiment. */
export interface Sentiment {
  /** Rows with numeric scores, rows with worded answers, or one column per level, most negative first. */
  shape: "scores" | "answers" | "levels";
  values: Column[];
  /** In a long table, the count or share of each row's answer. */
  amount?: Column;
}

/** One reading of which columns hold the sentiment. */
export interface Candidate extends Sentiment, Weighed {
  /** What the user should check, if it is taken. */
  warnings?: string[];
  /** It may be offered, but is never taken unasked. */
  isDoubtful?: boolean;
}

/** What readings are weighed on. */
export interface Evidence {
  table: Table;
  settings: ReadOptions;
  /** The columns that have no role yet. */
  free: Profile[];
  /** The column that --count names. */
  count?: Profile;
  /** For each row of the sample, a text that rows of one date, pollster and group share. */
  occasions: string[];
  /** Each row sums up many people, and is not one person's post or answer. */
  rowsArePolls: boolean;
}
