import type { ReadContext } from "../../context.js";
import { checkColumnCount } from "../../limits.js";
import { isNonAnswer } from "../../words/answers.js";
import { ByteReader } from "../byte-reader.js";
import { type Cell, type Grid, percentCell, type Row, toCell, type ValueLabels } from "../grid.js";
import { fieldDecoder } from "../text.js";
import { casesOf, inflateBlocks, SYSTEM_MISSING } from "./cases.js";
import { type Dictionary, readDictionary, SLOT, type Variable } from "./dictionary.js";

type Decode = (bytes: Uint8Array) => string;

/** A column. A string of over 255 bytes is stored as several variables. */
interface Field {
  name: string;
  segments: Variable[];
}

const EXTENSION = { machine: 3, longNames: 13, longStrings: 14, encoding: 20, stringLabels: 21, stringMissing: 22 };
const DATE_FORMATS = [20, 22, 23, 24, 28, 29, 30, 38, 39, 41];
const PERCENT_FORMAT = 31;
/** Dates count seconds from the eve of the Gregorian calendar. */
const EPOCH = Date.UTC(1582, 9, 14);
/** A long string has a segment for each of this many bytes. */
const SEGMENT = 252;

/** Reads sav and zsav. A value that is declared missing becomes an empty cell, or a non-answer that is kept. */
export async function openSpss(bytes: Uint8Array, context: ReadContext): Promise<Grid> {
  const file = new ByteReader(bytes, "SPSS");
  const dictionary = readDictionary(file);
  const decode = fieldDecoder(encodingOf(dictionary, file), context);
  const fields = fieldsOf(dictionary, decode);
  checkColumnCount(fields.length);
  addLongStringValues(fields, dictionary, file, decode);
  const data = dictionary.compression === "zlib" ? await inflateBlocks(file) : file;

  const columns = fields.map(({ segments }) => columnReader(segments, file, decode, context));
  const weightIndex = fields.findIndex(({ segments }) => segments[0] === dictionary.weight);
  function* rows(): Generator<Row> {
    let line = 0;
    for (const bytes of casesOf(data, dictionary)) {
      const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
      yield { line: ++line, cells: columns.map(({ read }) => read(bytes, view)) };
    }
  }
  return { names: fields.map(({ name }) => name), valueLabels: columns.map(({ labels }) => labels), weightIndex, rows };
}

function encodingOf({ extensions }: Dictionary, file: ByteReader): string | undefined {
  const [name, machine] = [extensions.get(EXTENSION.encoding), extensions.get(EXTENSION.machine)];
  if (name) return new TextDecoder().decode(name);
  const codePage = machine && file.fork(machine.subarray(28)).number("int32");
  return codePage ? `windows-${codePage}` : undefined;
}

function fieldsOf({ variables, extensions }: Dictionary, decode: Decode): Field[] {
  const pairsIn = (subtype: number): Map<string, string> => {
    const text = decode((extensions.get(subtype) ?? new Uint8Array()).filter((byte) => byte !== 0));
    return new Map(text.split("\t").map((pair) => pair.split("=") as [string, string]));
  };
  const [longNames, widths] = [pairsIn(EXTENSION.longNames), pairsIn(EXTENSION.longStrings)];
  const fields: Field[] = [];
  for (let index = 0; index < variables.length; ) {
    const shortName = decode(variables[index].shortName);
    const count = Math.max(1, Math.ceil(Number(widths.get(shortName)) / SEGMENT) || 1);
    fields.push({ name: longNames.get(shortName) ?? shortName, segments: variables.slice(index, index + count) });
    index += count;
  }
  return fields;
}

/** The labels and missing values of strings wider than a slot have records of their own. */
function addLongStringValues(fields: Field[], { extensions }: Dictionary, file: ByteReader, decode: Decode): void {
  const visit = (subtype: number, read: (record: ByteReader, sized: () => Uint8Array) => Partial<Variable>): void => {
    const record = file.fork(extensions.get(subtype) ?? new Uint8Array());
    const sized = (): Uint8Array => record.take(record.number("int32"));
    while (record.remaining > 0) {
      const name = decode(sized()).toLowerCase();
      const field = fields.find((each) => each.name.toLowerCase() === name);
      Object.assign(field?.segments[0] ?? {}, read(record, sized));
    }
  };
  visit(EXTENSION.stringLabels, (record, sized) => {
    record.skip(4);
    return { labels: record.list(record.number("int32"), () => [sized(), sized()]) };
  });
  visit(EXTENSION.stringMissing, (record) => {
    const [count, size] = [record.number("uint8"), record.number("int32")];
    return { missing: record.list(count, () => record.take(size)) };
  });
}

function columnReader(
  segments: Variable[],
  file: ByteReader,
  decode: Decode,
  { settings }: ReadContext,
): { read(bytes: Uint8Array, view: DataView): Cell; labels?: ValueLabels } {
  const [{ width, firstSlot, format, missing, hasMissingRange, labels }] = segments;
  const parse = (bytes: Uint8Array): Cell => (width > 0 ? decode(bytes) : file.fork(bytes).number("float64"));
  const codes = missing.map(parse);
  const [low, high] = hasMissingRange ? codes : [Infinity, -Infinity];
  const isMissing = (value: Cell): boolean =>
    value === SYSTEM_MISSING || codes.includes(value) || (value >= low && value <= high);
  const named = labels.map(([code, label]) => [parse(code), decode(label)] as const);
  const declined = new Map(settings.nonAnswers === "keep" ? named.filter(([, label]) => isNonAnswer(label)) : []);
  const isDate = DATE_FORMATS.includes(format);
  return {
    labels: labels.length > 0 ? new Map(named.filter(([code]) => !isMissing(code))) : undefined,
    read(bytes, view) {
      const value =
        width > 0 ? decode(stringIn(bytes, segments)) : view.getFloat64(firstSlot * SLOT, file.littleEndian);
      if (isMissing(value)) return declined.get(value) ?? "";
      if (typeof value === "string") return value;
      if (format === PERCENT_FORMAT) return percentCell(value);
      return toCell(isDate ? new Date(EPOCH + Math.round(value * 1000)) : value);
    },
  };
}

function stringIn(bytes: Uint8Array, segments: Variable[]): Uint8Array {
  const parts = segments.map(({ firstSlot, width }) => bytes.subarray(firstSlot * SLOT, firstSlot * SLOT + width));
  if (parts.length === 1) return parts[0];
  const joined = new Uint8Array(parts.reduce((total, { length }) => total + length, 0));
  let filled = 0;
  for (const part of parts) {
    joined.set(part, filled);
    filled += part.length;
  }
  return joined;
}
