import readXlsxFile from "read-excel-file/universal";
import { quote } from "../../common/errors.js";
import { looksLikeDate } from "../cells/dates.js";
import type { ReadContext } from "../context.js";
import { ReadError } from "../read-error.js";
import { folded, listed } from "../wording.js";
import { firstRows, type Grid, isBlank, type Row, toCell } from "./grid.js";

interface Sheet {
  name: string;
  rows: Row[];
}

const TRIAL_ROWS = 50;
const FEWEST_DATED_ROWS = 3;

export async function openWorkbook(bytes: Uint8Array, context: ReadContext): Promise<Grid> {
  const sheets = await readSheets(bytes);
  context.sheets = sheets.map(({ name }) => name);
  const { name, rows } = chooseSheet(sheets, context);
  context.settings.sheet = name;
  return { rows: () => rows };
}

async function readSheets(bytes: Uint8Array): Promise<Sheet[]> {
  try {
    const sheets = await readXlsxFile(new Uint8Array(bytes).buffer);
    return sheets.map(({ sheet, data }) => ({
      name: sheet,
      rows: data.map((values, index) => ({ line: index + 1, cells: values.map(toCell) })),
    }));
  } catch {
    throw new ReadError(
      "this is a zip archive, but not an xlsx workbook that can be read. Save the table as xlsx or CSV.",
    );
  }
}

function chooseSheet(sheets: Sheet[], { settings: { sheet }, sheets: names, notes }: ReadContext): Sheet {
  if (sheet !== undefined) {
    const named = sheets.find(({ name }) => folded(name) === folded(sheet));
    if (named) return named;
    throw new ReadError(`--sheet ${quote(sheet)}: no such sheet. The sheets are ${listed(names)}.`, "sheet");
  }
  const dated = sheets.filter(hasDatedRows);
  const candidates = dated.length > 0 ? dated : sheets.filter(({ rows }) => !rows.every(isBlank));
  if (candidates.length === 0) throw new ReadError("the workbook is empty.");
  if (candidates.length > 1) {
    const choices = listed(candidates.map(({ name }) => name));
    throw new ReadError(`several sheets hold data: ${choices}. Choose one with --sheet.`, "sheet");
  }
  if (sheets.length > 1)
    notes.push(`Read the sheet ${quote(candidates[0].name)}, the only one with a table (--sheet).`);
  return candidates[0];
}

function hasDatedRows({ rows }: Sheet): boolean {
  return firstRows(rows, TRIAL_ROWS).filter(({ cells }) => cells.some(looksLikeDate)).length >= FEWEST_DATED_ROWS;
}
