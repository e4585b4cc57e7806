import { DAY } from "../../calendar.js";
import type { ReadContext } from "../../context.js";
import { ByteReader } from "../byte-reader.js";
import { type Cell, fromSingle, type Grid, type Row, toCell, type ValueLabels } from "../grid.js";
import { fieldDecoder } from "../text.js";
import { readSections, type Sections, type Variable } from "./sections.js";

type Decode = (bytes: Uint8Array) => string;

/** The least value of each type that means "missing": the dot, after which come .a to .z. */
const FIRST_MISSING = { int8: 101, int16: 32741, int32: 2147483621, float32: 2 ** 127, float64: 2 ** 1023 };
/** Before format 113 there were no letters, and whole numbers reached this much further. */
const LETTERS = 26;

const EPOCH = Date.UTC(1960, 0);
const WEEKS_IN_YEAR = 52;
/** The time that a number stands for, by the letter of its display format. */
const CALENDARS: Record<string, (count: number) => number> = {
  c: (milliseconds) => EPOCH + milliseconds,
  d: (days) => EPOCH + days * DAY,
  w(weeks) {
    const years = Math.floor(weeks / WEEKS_IN_YEAR);
    return Date.UTC(1960 + years, 0, 1 + 7 * (weeks - years * WEEKS_IN_YEAR));
  },
  m: (months) => Date.UTC(1960, months),
  q: (quarters) => Date.UTC(1960, 3 * quarters),
  h: (halves) => Date.UTC(1960, 6 * halves),
  y: (year) => Date.UTC(year, 0),
};

/** Reads dta. A missing value, lettered or not, becomes an empty cell. */
export function openStata(bytes: Uint8Array, context: ReadContext): Grid {
  const sections = readSections(new ByteReader(bytes, "Stata"));
  const { version, variables, cases, data, labelSets } = sections;
  const decode = fieldDecoder(version >= 118 ? "utf-8" : undefined, context);
  const sets = new Map(
    labelSets.map(({ name, labels }): [string, ValueLabels] => [
      decode(name),
      new Map(labels.filter(([code]) => code < FIRST_MISSING.int32).map(([code, label]) => [code, decode(label)])),
    ]),
  );
  const readers = variables.map((variable) => cellReader(variable, sections, decode));
  function* rows(): Generator<Row> {
    const cursor = data.fork();
    for (let line = 1; line <= cases; line++) yield { line, cells: readers.map((read) => read(cursor)) };
  }
  return {
    names: variables.map(({ name }) => decode(name)),
    valueLabels: variables.map(({ labelSet }) => sets.get(decode(labelSet))),
    rows,
  };
}

function cellReader({ type, format }: Variable, sections: Sections, decode: Decode): (data: ByteReader) => Cell {
  if (typeof type === "number") return (data) => decode(data.take(type));
  if (type === "strL") return (data) => decode(longString(data, sections));
  const hasLetters = sections.version >= 113 || type.startsWith("float");
  const firstMissing = FIRST_MISSING[type] + (hasLetters ? 0 : LETTERS);
  const [, letter, oldLetter] = /^%-?(?:t(\w)|(d))/.exec(decode(format).toLowerCase()) ?? [];
  const timeOf = CALENDARS[letter ?? oldLetter];
  return (data) => {
    const value = data.number(type);
    if (!(value < firstMissing)) return "";
    if (timeOf) return toCell(new Date(timeOf(value)));
    return type === "float32" ? fromSingle(value) : value;
  };
}

/** How many of a reference's 8 bytes number the variable. For format 119, ReadStat keeps to 2 where Stata has 3. */
const VARIABLE_BYTES: Record<number, number[]> = { 117: [4], 118: [2], 119: [3, 2] };

/** A reference names the variable and the case where the string first came. */
function longString(data: ByteReader, { version, longStrings }: Sections): Uint8Array {
  const reference = data.take(8);
  if (reference.every((byte) => byte === 0)) return reference;
  const numberIn = (digits: Uint8Array): number =>
    (data.littleEndian ? digits.toReversed() : digits).reduce((value, digit) => 256 * value + digit, 0);
  for (const size of VARIABLE_BYTES[version]) {
    const text = longStrings.get(`${numberIn(reference.subarray(0, size))},${numberIn(reference.subarray(size))}`);
    if (text) return text;
  }
  throw data.damage("a long string is lost");
}
