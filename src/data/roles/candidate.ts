import type { ReadOptions } from "../options.js";
import type { Table } from "../table/table.js";
import type { Order } from "../words/order.js";
import type { NamedSet } from "./named-sets.js";
import type { Profile } from "./profile.js";

/** The first rows of a table, as far as the options and the dates have explained them. */
export interface Sample {
  table: Table;
  settings: ReadOptions;
  /** The columns that have no role yet. */
  free: Profile[];
  /** The column that the options name as the count. */
  count?: Profile;
  /** For each row, a text that rows of one date, pollster and group share. */
  occasions: string[];
  /** Each row sums up many people, and is not one person's post or answer. */
  arePolls: boolean;
  /** The sets of columns whose names make a scale. */
  named: NamedSet[];
  /** Columns that could be levels, although no name says so. */
  plain: Profile[];
  /** Those of them that are numbered in turn: "level1", "level2", "level3". */
  runs: Profile[][];
  /** Columns of don't-knows and the like. */
  declined: Profile[];
}

/** One reading of the whole table. The free columns that it does not name are unused. */
export interface Candidate {
  sample: Sample;
  /** A column for each level, most negative first; or a column of worded answers, of scores or of posts. */
  shape: "levels" | "answers" | "scores" | "text";
  values: Profile[];
  /** In a long table, the count or share of each row's answer. */
  amount?: Profile;
  /** Of levels, and the columns that could be levels as well as those. */
  order?: Order;
  leftOut?: Profile[];
  /** If their names alone picked them. */
  named?: NamedSet;
}

export const isOfPolls = ({ shape, amount }: Candidate): boolean => shape === "levels" || amount !== undefined;
