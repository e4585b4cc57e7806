import { isWorded } from "./column-kinds.js";
import type { ReadContext } from "./context.js";

import type { Layout } from "./layout.js";
import { type Column, cellAt, namesOf, type Table } from "./table.js";
import { listed } from "./wording.js";

/** A column with more kinds of value than this is a name or a remark, and not a grouping. */
const MOST_GROUPS = 60;

/** Rows of one date that differ in a column such as "question" or "region" may be different series. */
export function warnOfMixedRows(
  table: Table,
  { date, unused, pollster }: Layout,
  { settings, notes, warnings }: ReadContext,
): void {
  const source = pollster ? undefined : unused.find(({ name }) => /pollster|firm|institut/i.test(name));
  if (source) notes.push(`To allow for each source's lean, add --pollster ${listed([source.name])}.`);
  if (settings.where?.length || settings.by || pollster) return;

  const kinds = (...columns: Column[]): number =>
    new Set(table.sample.map((row) => JSON.stringify(columns.map((column) => cellAt(row, column))))).size;
  const groupings = unused.filter(
    (column) =>
      column !== source && isWorded(table, column) && kinds(column) <= MOST_GROUPS && kinds(date, column) > kinds(date),
  );
  if (groupings.length === 0) return;
  warnings.push(
    `Rows of one date differ in ${listed(namesOf(groupings))}, and were pooled. ` +
      `If they are different series, forecast each with --by ${listed([groupings[0].name])}, or choose one with --where COLUMN=VALUE.`,
  );
}
