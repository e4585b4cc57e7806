import { quote } from "../../common/errors.js";
import { DATA_LIMITS } from "../limits.js";
import { ReadError } from "../read-error.js";
import { longRow } from "./delimited.js";
import { type Cell, type Grid, type Row, toCell } from "./grid.js";
import type { Text } from "./text.js";

type Entry = [line: number, value: unknown];

/** Columns are the keys of this many first objects. */
const KEYED_ROWS = 10_000;
const DEEPEST_KEY = 4;

export function openJsonLines(text: Text): Grid {
  return gridOf(() => parseLines(text));
}

/** An array of objects; messages count its entries as lines. */
export function openJsonArray(text: Text): Grid {
  const values = parseJson([...text()].join(""), "the file") as unknown[];
  return gridOf(() => values.map((value, index) => [index + 1, value]));
}

function gridOf(entries: () => Iterable<Entry>): Grid {
  const keys = new Set<string>();
  let seen = 0;
  for (const entry of entries()) {
    for (const key of fieldsOf(entry).keys()) keys.add(key);
    if (++seen === KEYED_ROWS) break;
  }
  const names = [...keys];
  function* rows(): Generator<Row> {
    for (const entry of entries()) {
      const fields = fieldsOf(entry);
      yield { line: entry[0], cells: names.map((name) => fields.get(name) ?? "") };
    }
  }
  return { names, rows };
}

/** An object's values by key; nested ones as "outer.inner". */
function fieldsOf([line, value]: Entry): Map<string, Cell> {
  if (!isObject(value)) {
    throw new ReadError(`line ${line}: ${quote(value)} is not an object such as {"date": "2024-03-31", "score": 0.5}.`);
  }
  const fields = new Map<string, Cell>();
  const add = (object: object, prefix: string, depth: number): void => {
    for (const [key, inner] of Object.entries(object)) {
      if (isObject(inner) && depth < DEEPEST_KEY) add(inner, `${prefix}${key}.`, depth + 1);
      else fields.set(prefix + key, toCell(inner));
    }
  };
  add(value, "", 1);
  return fields;
}

function isObject(value: unknown): value is object {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

function* parseLines(text: Text): Generator<Entry> {
  let pending = "";
  let line = 0;
  for (const piece of ended(text())) {
    const lines = (pending + piece).split("\n");
    pending = lines.pop() ?? "";
    for (const source of lines) {
      line++;
      if (source.trim() !== "") yield [line, parseJson(source, `line ${line}`)];
    }
    if (pending.length > DATA_LIMITS.rowCharacters) throw longRow(line + 1);
  }
}

function* ended(pieces: Iterable<string>): Generator<string> {
  yield* pieces;
  yield "\n";
}

/** Python writes NaN and Infinity bare, which JSON forbids. */
function withQuotedWords(source: string): string {
  if (!/NaN|Infinity/.test(source)) return source;
  return source.replace(/"[^"\\]*(?:\\.[^"\\]*)*"|(NaN|-?Infinity)/g, (text, word) => (word ? `"${word}"` : text));
}

function parseJson(source: string, place: string): unknown {
  try {
    return JSON.parse(withQuotedWords(source));
  } catch (error) {
    const reason = (error as SyntaxError).message.replace(/\s+/g, " ");
    throw new ReadError(`${place} is not valid JSON (${reason}). Give one object a line, or one array of objects.`);
  }
}
