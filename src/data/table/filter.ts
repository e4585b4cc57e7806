import { quote } from "../../common/errors.js";
import type { Row } from "../formats/grid.js";
import { ReadError } from "../read-error.js";
import { folded, listed } from "../wording.js";
import { type Column, cellAt, columnNamed, type Table, textAt } from "./table.js";

const MOST_EXAMPLES = 100;

/** Conditions such as "party=all" and "mode!=online". A labelled code matches as its number, or as its label. */
export class RowFilter {
  private readonly rules: { column: Column; wanted: string[]; unwanted: string[] }[] = [];

  constructor(
    private readonly table: Table,
    conditions: string[],
  ) {
    for (const condition of conditions) {
      const [, name, negation, value] = /^([^=]*?)(!?)==?(.*)$/s.exec(condition) as RegExpExecArray;
      const column = columnNamed(table, name, "where");
      const rule = this.rules.find((each) => each.column === column) ?? { column, wanted: [], unwanted: [] };
      const codes = [...(column.labels ?? [])].filter(([, label]) => folded(label) === folded(value));
      const spellings = codes.length > 0 ? codes.map(([code]) => String(code)) : [value];
      (negation ? rule.unwanted : rule.wanted).push(...spellings.map(folded));
      if (!this.rules.includes(rule)) this.rules.push(rule);
    }
  }

  passes(row: Row): boolean {
    return this.rules.every(({ column }) => this.allows(column, String(cellAt(row, column))));
  }

  names(column: Column): boolean {
    return this.rules.some((rule) => rule.column === column);
  }

  /** Whether a row may have this cell in this column. */
  allows(column: Column, cell: string): boolean {
    const rule = this.rules.find((each) => each.column === column);
    const value = folded(cell);
    return !rule || ((rule.wanted.length === 0 || rule.wanted.includes(value)) && !rule.unwanted.includes(value));
  }

  /** A value that no row has is most likely mistyped. Rows known to pass spare the search for their own values. */
  checkValues(passing: Row[]): void {
    for (const { column, wanted } of this.rules) {
      const has = (row: Row, value: string): boolean => folded(String(cellAt(row, column))) === value;
      for (const value of wanted) if (!passing.some((row) => has(row, value))) this.checkOccurs(column, value);
    }
  }

  private checkOccurs(column: Column, value: string): void {
    const examples = new Set<string>();
    for (const row of this.table.rows()) {
      if (folded(String(cellAt(row, column))) === value) return;
      if (examples.size < MOST_EXAMPLES) examples.add(textAt(row, column));
    }
    const message = `no row has ${quote(value)} (--where) in column ${quote(column.name)}, which holds ${listed([...examples])}.`;
    throw new ReadError(message, "where");
  }
}
