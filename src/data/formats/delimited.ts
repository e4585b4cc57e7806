import Papa from "papaparse";
import { looksLikeDate } from "../cells/dates.js";
import type { ReadContext } from "../context.js";
import { DATA_LIMITS } from "../limits.js";
import { ReadError } from "../read-error.js";
import { counted } from "../wording.js";
import type { Grid, Row } from "./grid.js";
import type { Text } from "./text.js";

const SEPARATORS = [",", ";", "\t", "|", " "];
const TRIAL_ROWS = 50;

export function openDelimited(text: Text, { settings }: ReadContext): Grid {
  settings.separator ??= detectSeparator(text);
  const { separator } = settings;
  return { rows: () => parseRows(text, separator) };
}

/** The separator that sets dates apart. Counting fields alone would be misled by titles and decimal commas. */
function detectSeparator(text: Text): string {
  const [start] = text();
  const trials = SEPARATORS.map((delimiter) => {
    const { data } = Papa.parse<string[]>(start, { delimiter, newline: "\n", preview: TRIAL_ROWS });
    const split = data.filter((cells) => cells.length > 1);
    const dated = split.filter((cells) => cells.some((cell) => looksLikeDate(cell.trim())));
    // A space also splits titles, and dates from their times, so it is the last resort.
    return delimiter === " " ? Math.min(dated.length, 0.5) : dated.length * TRIAL_ROWS + split.length;
  });
  return SEPARATORS[trials.indexOf(Math.max(...trials))];
}

function* parseRows(text: Text, delimiter: string): Generator<Row> {
  const parser = new Papa.Parser({ delimiter, newline: "\n" });
  let pending = "";
  let line = 1;

  function takeRows(moreToCome: boolean): Row[] {
    const { data, errors, meta }: Papa.ParseResult<string[]> = parser.parse(pending, 0, moreToCome);
    const hasQuotes = pending.includes('"');
    pending = pending.slice(meta.cursor);
    return data.map((cells, index) => {
      if (index === errors[0]?.row) throw unclosedQuote(line);
      const row = { line, cells: delimiter === " " ? cells.filter((cell) => cell !== "") : cells };
      line += hasQuotes ? cells.join("").split("\n").length : 1;
      for (let column = 0; column < row.cells.length; column++) row.cells[column] = row.cells[column].trim();
      return row;
    });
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
