import Papa from "papaparse";
import { isCalendarNumber, isPlainDate, looksLikeDate } from "../cells/dates.js";
import type { ReadContext } from "../context.js";
import { DATA_LIMITS } from "../limits.js";
import { ReadError } from "../read-error.js";
import { counted } from "../wording.js";
import type { Grid, Row } from "./grid.js";
import { literalRow, swallowsRows } from "./stray-quotes.js";
import type { Text } from "./text.js";

const SEPARATORS = [",", ";", "\t", "|", " "];
/** Eurostat packs a row's keys into its first cell, under a heading such as "unit,geo\time". */
const EUROSTAT_KEYS = /^\w+(,\w+)+\\\w+$/;
const TRIAL_ROWS = 50;
const TRIAL_CHARACTERS = DATA_LIMITS.rowCharacters;

export function openDelimited(text: Text, { settings, notes }: ReadContext): Grid {
  settings.separator ??= detectSeparator(text);
  const { separator } = settings;
  let isNoted = false;
  const noteStray = (line: number): void => {
    if (!isNoted) notes.push(`Read quotation marks that enclose no cell as text (the first at line ${line}).`);
    isNoted = true;
  };
  const rows = (): Iterable<Row> => parseRows(text, separator, noteStray);
  const [header] = rows();
  return { rows: EUROSTAT_KEYS.test(String(header?.cells[0])) ? () => withKeysApart(rows()) : rows };
}

function* withKeysApart(rows: Iterable<Row>): Generator<Row> {
  for (const { line, cells } of rows)
    yield { line, cells: [...String(cells[0]).split("\\")[0].split(","), ...cells.slice(1)] };
}

/** The separator that sets dates apart. Counting fields alone would be misled by titles and decimal commas. */
function detectSeparator(text: Text): string {
  let start = "";
  for (const piece of text()) {
    start += piece;
    if (start.length > TRIAL_CHARACTERS) break;
  }
  const trials = SEPARATORS.map((delimiter) => {
    const { data } = Papa.parse<string[]>(start, { delimiter, newline: "\n", preview: TRIAL_ROWS, fastMode: false });
    const split = data.filter((cells) => cells.length > 1);
    const holding = (test: (cell: string) => boolean): number =>
      split.filter((cells) => cells.some((cell) => test(cell.trim()))).length;
    // A space also splits titles, and dates from their times, so it is the last resort.
    if (delimiter === " ") return Math.min(holding(isPlainDate) + holding(isCalendarNumber), 0.5);
    return (holding(isPlainDate) + holding(looksLikeDate)) * TRIAL_ROWS + split.length + holding(isCalendarNumber) / 2;
  });
  return SEPARATORS[trials.indexOf(Math.max(...trials))];
}

function* parseRows(text: Text, delimiter: string, noteStray: (line: number) => void): Generator<Row> {
  const parser = new Papa.Parser({ delimiter, newline: "\n" });
  let pending = "";
  let line = 1;
  /** Of the row before. */
  let width = 0;

  function toRow(cells: string[], lines: number): Row {
    const row = { line, cells: delimiter === " " ? cells.filter((cell) => cell !== "") : cells };
    for (let column = 0; column < row.cells.length; column++) row.cells[column] = row.cells[column].trim();
    line += lines;
    if (cells.length > 1) width = cells.length;
    return row;
  }

  /** Takes the whole rows that some text starts with, as far as their quotes are sound. */
  function takeSound(source: string, moreToCome: boolean, rows: Row[]): void {
    const { data, errors, meta }: Papa.ParseResult<string[]> = parser.parse(source, 0, moreToCome);
    const lines = source.includes('"') ? source.split("\n") : undefined;
    let taken = 0;
    for (const [index, cells] of data.entries()) {
      const span = lines ? cells.join("").split("\n").length : 1;
      const swallows = lines && span > 1 && swallowsRows(lines.slice(taken, taken + span), delimiter, width);
      if (swallows || index === errors[0]?.row) {
        pending = pending.slice(lines?.slice(0, taken).reduce((size, { length }) => size + length + 1, 0));
        return;
      }
      taken += span;
      rows.push(toRow(cells, span));
    }
    pending = moreToCome ? pending.slice(meta.cursor) : "";
  }

  function takeRows(moreToCome: boolean): Row[] {
    const rows: Row[] = [];
    takeSound(pending, moreToCome, rows);
    // What is left starts with an unfinished row, or with a stray quote. After one, lines are taken singly.
    while (pending !== "") {
      const [first, second] = pending.split("\n", 2);
      const [, next, isWhole] = /\n+([^\n]+)(\n?)/.exec(pending) ?? [];
      if (moreToCome && !isWhole) break;
      const before = line;
      const cells = literalRow(first, next, delimiter, width);
      if (cells) {
        noteStray(line);
        rows.push(toRow(cells, 1));
        pending = pending.slice(first.length + 1);
      } else if (second !== undefined) takeSound(`${first}\n`, true, rows);
      if (line === before) takeSound(pending, moreToCome, rows);
      if (line === before && moreToCome) break;
      if (line === before && pending !== "") throw unclosedQuote(line);
    }
    return rows;
  }

  for (const piece of text()) {
    pending += piece;
    yield* takeRows(true);
    if (pending.length > DATA_LIMITS.rowCharacters) throw pending.includes('"') ? unclosedQuote(line) : longRow(line);
  }
  yield* takeRows(false);
}

function unclosedQuote(line: number): ReadError {
  return new ReadError(`line ${line}: a quoted cell is not closed. A quote inside one must be doubled ("").`);
}

export function longRow(line: number): ReadError {
  return new ReadError(
    `line ${line}: the row is longer than the limit of ${counted(DATA_LIMITS.rowCharacters, "character")}.`,
  );
}
