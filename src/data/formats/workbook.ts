import { type CellObject, read, utils, type WorkBook, type WorkSheet } from "@e965/xlsx";
import { quote } from "../../common/errors.js";
import { isCalendarNumber, looksLikeDate } from "../cells/dates.js";
import type { ReadContext } from "../context.js";
import { checkFileSize, DATA_LIMITS } from "../limits.js";
import { ReadError } from "../read-error.js";
import { counted, folded, listed } from "../wording.js";
import { type Cell, firstRows, type Grid, percentCell, type Row, toCell } from "./grid.js";

interface Sheet extends Grid {
  name: string;
  isHidden: boolean;
  /** Filled columns that lie far from the table, by their letters. */
  strays: string[];
}

const TRIAL_ROWS = 50;
const FEWEST_DATES = 3;
/** After this many empty columns the table has ended. */
const WIDEST_GAP = 50;
/** A per cent sign that is neither quoted nor escaped. */
const PERCENT_FORMAT = /^(?:"[^"]*"|\\.|[^"\\%])*%/;
/** A time of day without a date falls on the first day of the workbook's calendar. */
const TIME_ALONE = /^(1899-12-3.|1904-01-01)/;

/** Reads xlsx, xls or ods. Only ods comes with a list of `hidden` sheets. */
export function openWorkbook(bytes: Uint8Array, context: ReadContext, hidden?: number[]): Grid {
  const book = parse(bytes, hidden === undefined);
  const sheets = book.SheetNames.map((name, index) => ({
    name,
    isHidden: Boolean(book.Workbook?.Sheets?.[index]?.Hidden) || Boolean(hidden?.includes(index)),
    ...tableOf(book.Sheets[name], name),
  }));
  context.sheets = book.SheetNames;
  const sheet = chooseSheet(sheets, context);
  context.settings.sheet = sheet.name;
  if (sheet.strays.length > 0) {
    context.notes.push(
      `Left out ${counted(sheet.strays.length, "column")} far from the table: ${listed(sheet.strays)}.`,
    );
  }
  context.fault = blankUncalculated(book.Sheets[sheet.name], book.Workbook);
  return { rows: sheet.rows, isFrom1904: Boolean(book.Workbook?.WBProps?.date1904) };
}

/** Programs that write formulas leave their results out, or write 0 for each and ask for all to be calculated. */
function blankUncalculated(sheet: WorkSheet, properties: object | undefined): string | undefined {
  const formulas: [CellObject, string][] = [];
  (sheet["!data"] ?? []).forEach((row, r) => {
    row?.forEach((cell, c) => {
      if (cell?.f || cell?.F) formulas.push([cell, utils.encode_cell({ r, c })]);
    });
  });
  const isUnset = (cell: CellObject): boolean => cell.t !== "e" && valueIn(cell) === undefined;
  const { CalcPr } = (properties ?? {}) as { CalcPr?: { fullCalcOnLoad?: string } };
  const areAllZero =
    ["1", "true"].includes(String(CalcPr?.fullCalcOnLoad)) && formulas.every(([cell]) => isUnset(cell) || cell.v === 0);
  const lacking = formulas.filter(([cell]) => areAllZero || isUnset(cell));
  for (const [cell] of lacking) cell.v = undefined;
  if (lacking.length === 0) return undefined;
  return (
    `${counted(lacking.length, "formula")} (the first in ${lacking[0][1]}) had never been calculated when the ` +
    "workbook was saved. Open it in a spreadsheet program, and save it again."
  );
}

/** A formula without a result is kept only as a stub. In ods, stubs would fill every repeated empty cell. */
function parse(bytes: Uint8Array, sheetStubs: boolean): WorkBook {
  checkFileSize(bytes.length, DATA_LIMITS.unpackedWorkbookBytes, "Save it as CSV, which may be larger.");
  try {
    // Without `UTC`, dates would be made in the machine's time zone.
    const wanted = { cellDates: true, cellNF: true, cellText: false, cellHTML: false, cellFormula: true };
    return read(bytes, { dense: true, UTC: true, sheetStubs, ...wanted });
  } catch (error) {
    const fault = /password|encrypt/i.test(String(error)) ? "has a password" : "is damaged, or is no workbook";
    throw new ReadError(`this file ${fault}. Save the table as plain xlsx or CSV.`);
  }
}

/** Neighbouring rows often share their date. */
let lastDate = { time: Number.NaN, text: "" };

function dateText(time: number): string {
  if (time !== lastDate.time) {
    // A spreadsheet stores times as fractions of a day, which can fall a millisecond short.
    const text = String(toCell(new Date(Math.round(time / 1000) * 1000)));
    lastDate = { time, text: TIME_ALONE.test(text) ? text.slice(11, 19) : text };
  }
  return lastDate.text;
}

const valueIn = (cell: CellObject | undefined): CellObject["v"] => (cell?.t === "z" ? undefined : cell?.v);

function readCell(cell: CellObject | undefined): Cell {
  if (cell?.t === "e") return "#N/A";
  const value = valueIn(cell);
  if (value instanceof Date) return dateText(value.getTime());
  const isPercentage = typeof value === "number" && !Number.isNaN(value) && PERCENT_FORMAT.test(String(cell?.z));
  return isPercentage ? percentCell(100 * value) : toCell(value);
}

/** Visits only the cells that exist, so that a far one costs nothing. */
function tableOf(sheet: WorkSheet | undefined, name: string): Pick<Sheet, "rows" | "strays"> {
  if (!sheet) throw new ReadError(`the sheet ${quote(name)} is damaged. Save the table again, as xlsx or CSV.`);
  const data: CellObject[][] = sheet["!data"] ?? [];
  const filled = new Set<number>();
  const lines = Object.keys(data).map(Number);
  for (const line of lines) {
    for (const column in data[line]) if ((valueIn(data[line][column]) ?? "") !== "") filled.add(Number(column));
  }
  const columns = [...filled].sort((a, b) => a - b);
  const gap = columns.findIndex((column, index) => index > 0 && column - columns[index - 1] > WIDEST_GAP);
  const strays = gap < 0 ? [] : columns.splice(gap).map(utils.encode_col);
  const width = (columns.at(-1) ?? -1) + 1;

  // A label merged over rows stands in each. Merged sideways it is a title or a remark, and stays one cell.
  for (const { s: start, e: end } of sheet["!merges"] ?? []) {
    for (let line = start.r + 1; line <= Math.min(end.r, data.length - 1) && start.c < width; line++) {
      if (data[line]) data[line][start.c] = data[start.r]?.[start.c];
    }
  }
  function* rows(): Generator<Row> {
    for (const line of lines) {
      const cells = new Array<Cell>(width);
      for (let column = 0; column < width; column++) cells[column] = readCell(data[line]?.[column]);
      yield { line: line + 1, cells };
    }
  }
  return { rows, strays };
}

function chooseSheet(sheets: Sheet[], { settings: { sheet }, sheets: names, notes }: ReadContext): Sheet {
  if (sheet !== undefined) {
    const named = sheets.find(({ name }) => folded(name) === folded(sheet));
    if (named) return named;
    throw new ReadError(`${quote(sheet)} (--sheet): no such sheet. The sheets are ${listed(names)}.`, "sheet");
  }
  const used = sheets.filter(({ rows }) => firstRows(rows(), 1).length > 0);
  const shown = used.filter(({ isHidden }) => !isHidden);
  const candidates = [
    shown.filter((each) => hasDates(each, looksLikeDate)),
    shown.filter((each) => hasDates(each, isCalendarNumber)),
    shown.filter(({ rows }) => firstRows(rows(), FEWEST_DATES).length === FEWEST_DATES),
    shown,
  ].find((found) => found.length > 0);
  if (used.length === 0) throw new ReadError("the workbook is empty.");
  if (candidates?.length !== 1) {
    const choices = (candidates ?? used).map(({ name }) => ({
      description: `The sheet ${quote(name)}`,
      options: { sheet: name },
    }));
    const problem = candidates ? "several sheets hold data" : "only hidden sheets hold data";
    throw new ReadError(`${problem}. Choose one (--sheet):`, "sheet", choices);
  }
  if (sheets.length > 1)
    notes.push(`Read the sheet ${quote(candidates[0].name)}, the only visible one with a table (--sheet).`);
  return candidates[0];
}

/** Down a column or along a row. */
function hasDates({ rows }: Sheet, isDate: (cell: Cell) => boolean): boolean {
  const counts = firstRows(rows(), TRIAL_ROWS).map(({ cells }) => cells.filter(isDate).length);
  return counts.filter((count) => count > 0).length >= FEWEST_DATES || counts.some((count) => count >= FEWEST_DATES);
}
