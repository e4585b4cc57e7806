import { quote } from "../common/errors.js";
import type { Row } from "./formats/grid.js";
import { ReadError } from "./read-error.js";
import { type Column, cellAt, cellsOf, columnNamed, type Table } from "./table.js";
import { folded, listed } from "./wording.js";

const MOST_EXAMPLES = 100;

/** The test of a row against conditions such as "party=all" and "mode!=online". */
export function rowFilter(table: Table, conditions: string[]): (row: Row) => boolean {
  const rules = new Map<Column, { wanted: string[]; unwanted: string[] }>();
  for (const condition of conditions) {
    const [, name, negation, value] = /^([^=]*?)(!?)==?(.*)$/s.exec(condition) as RegExpExecArray;
    const column = columnNamed(table, name, "where");
    if (!negation) checkOccurs(table, column, value);
    const rule = rules.get(column) ?? { wanted: [], unwanted: [] };
    (negation ? rule.unwanted : rule.wanted).push(folded(value));
    rules.set(column, rule);
  }
  const tests = [...rules];
  return (row) =>
    tests.every(([column, { wanted, unwanted }]) => {
      const value = folded(String(cellAt(row, column)));
      return (wanted.length === 0 || wanted.includes(value)) && !unwanted.includes(value);
    });
}

/** A value that no row has is most likely mistyped. */
function checkOccurs(table: Table, column: Column, value: string): void {
  const examples = new Set<string>();
  for (const cell of cellsOf(table, [column])) {
    if (folded(String(cell)) === folded(value)) return;
    if (examples.size < MOST_EXAMPLES) examples.add(String(cell));
  }
  const message = `--where: no row has ${quote(value)} in column ${quote(column.name)}, which holds ${listed([...examples])}.`;
  throw new ReadError(message, "where");
}
