import { gzipSync } from "node:zlib";
import { type BookType, utils, type WorkSheet, write } from "@e965/xlsx";
import { zipSync } from "fflate";
import { parquetWriteBuffer } from "hyparquet-writer";
import Papa from "papaparse";

export type Rows = unknown[][];

/** A workbook of these sheets. Those whose names start with an underscore are hidden. */
export function book(
  sheets: Record<string, Rows | WorkSheet>,
  bookType: BookType = "xlsx",
  date1904 = false,
): Uint8Array {
  const made = utils.book_new();
  for (const [name, sheet] of Object.entries(sheets)) {
    utils.book_append_sheet(
      made,
      Array.isArray(sheet) ? utils.aoa_to_sheet(sheet, { UTC: true, date1904 }) : sheet,
      name,
    );
  }
  made.Workbook = {
    WBProps: { date1904 },
    Sheets: made.SheetNames.map((name) => ({ name, Hidden: name.startsWith("_") ? 1 : 0 })),
  };
  return write(made, { type: "buffer", bookType });
}

const delimited = (rows: Rows, delimiter: string): string => `${Papa.unparse(rows, { delimiter, newline: "\n" })}\n`;
const objects = ([names, ...rows]: Rows): object[] =>
  rows.map((row) => Object.fromEntries(names.map((name, column) => [name, row[column]])));

/** Each writes a header and its rows. */
export const WRITERS: Record<string, (rows: Rows) => string | Uint8Array> = {
  csv: (rows) => delimited(rows, ","),
  tsv: (rows) => delimited(rows, "\t"),
  semicolons: (rows) =>
    delimited(
      rows.map((row) => row.map((cell) => (typeof cell === "number" ? String(cell).replace(".", ",") : cell))),
      ";",
    ),
  gzip: (rows) => gzipSync(delimited(rows, ",")),
  zip: (rows) => zipSync({ "polls/table.csv": Buffer.from(delimited(rows, ",")) }),
  json: (rows) => JSON.stringify(objects(rows)),
  jsonl: (rows) =>
    objects(rows)
      .map((object) => JSON.stringify(object))
      .join("\n"),
  xlsx: (rows) => book({ Data: rows }),
  xls: (rows) => book({ Data: rows }, "biff8"),
  ods: (rows) => book({ Data: rows }, "ods"),
  parquet([names, ...rows]) {
    const columnData = names.map((name, column) => {
      const data = rows.map((row) => row[column]);
      const isMixed = new Set(data.map((cell) => typeof cell)).size > 1;
      return { name: String(name), data: isMixed ? data.map(String) : data };
    });
    return new Uint8Array(parquetWriteBuffer({ columnData, rowGroupSize: 7 }));
  },
};
