import { quote } from "../../common/errors.js";
import type { ReadContext } from "../context.js";
import type { Bytes } from "../formats/grid.js";
import { openGrid } from "../formats/open.js";
import { checkFileSize } from "../limits.js";
import { ReadError } from "../read-error.js";
import { findTable } from "./find-table.js";
import { joinTables, type NamedTable } from "./join.js";
import { type Column, findColumn, namesOf, type Table } from "./table.js";

/** One of several files that are read as one table. */
export interface DataFile {
  /** What messages, and the column "file", call it. */
  name: string;
  content: Uint8Array | string | Bytes;
}

/** Settings that each file has of its own. They are reported only where all agree. */
const PER_FILE = ["separator", "encoding", "sheet"] as const;

export interface OpenTable {
  table: Table;
  /** Refuses a file that lacks one of these columns, whose rows would all be left out. */
  checkHas(columns: Column[]): void;
}

export async function openTables(files: DataFile[], context: ReadContext): Promise<OpenTable> {
  if (files.length === 1)
    return { table: findTable(await openGrid(files[0].content, context), context), checkHas() {} };
  checkFileSize(files.reduce((total, { content }) => total + content.length, 0));
  const parts: (NamedTable & { own: ReadContext })[] = [];
  for (const { name, content } of files) {
    const own: ReadContext = { ...context, settings: { ...context.settings }, notes: [] };
    try {
      parts.push({ name, own, table: findTable(await openGrid(content, own), own) });
    } catch (error) {
      throw error instanceof ReadError ? error.within(name) : error;
    } finally {
      context.fault ??= own.fault;
      context.sheets = [...new Set([...context.sheets, ...own.sheets])];
    }
    context.notes.push(...own.notes.map((note) => `${name}: ${note}`));
  }
  for (const option of PER_FILE) {
    const [value, ...others] = new Set(parts.map(({ own }) => own.settings[option]));
    if (value !== undefined && others.length === 0) context.settings[option] = value;
  }
  const table = joinTables(parts);
  context.columns = namesOf(table.columns);
  function checkHas(columns: Column[]): void {
    for (const { name, table: own } of parts) {
      const lacked = columns.find((column) => !column.derive && !findColumn(own, column.name));
      if (lacked)
        throw new ReadError(
          `${name} has no column ${quote(lacked.name)}. Files read together must name their columns alike.`,
        );
    }
  }
  return { table, checkHas };
}
