import Papa from "papaparse";

export type Cell = string | number | boolean | null | undefined;

/** What a spreadsheet would run as a formula. A plain signed number, such as the level "-1", is not one. */
const FORMULA = /^(?![+-]\d+(\.\d+)?$)\s*[=+\-@\t\r]/;

/** CSV in which text stays text: a cell that looks like a formula gets a leading apostrophe. */
export function toCsv(header: string[], rows: Cell[][]): string {
  return `${Papa.unparse([header, ...rows], { escapeFormulae: FORMULA, newline: "\n" })}\n`;
}

/** One row per record, and one column per key in order of first appearance. */
export function recordsToCsv(records: Record<string, Cell>[]): string {
  const header = [...new Set(records.flatMap(Object.keys))];
  return toCsv(
    header,
    records.map((record) => header.map((key) => record[key])),
  );
}
