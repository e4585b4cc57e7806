import { checkColumnCount } from "../../limits.js";
import { ReadError } from "../../read-error.js";
import type { ByteReader } from "../byte-reader.js";

// The parts of a Stata file. From format 117 on, each stands between tags such as <data> and </data>.

/** A kind of number, a string of this many bytes, or a reference to a long string. */
export type StorageType = (typeof NUMBER_TYPES)[number] | number | "strL";

export interface Variable {
  name: Uint8Array;
  type: StorageType;
  format: Uint8Array;
  labelSet: Uint8Array;
}

export interface Sections {
  version: number;
  variables: Variable[];
  cases: number;
  data: ByteReader;
  /** By "variable,case". */
  longStrings: Map<string, Uint8Array>;
  labelSets: { name: Uint8Array; labels: [code: number, label: Uint8Array][] }[];
}

const VERSIONS = [108, 110, 111, 113, 114, 115, 117, 118, 119];
const NUMBER_TYPES = ["int8", "int16", "int32", "float32", "float64"] as const;
const SIZES: Record<string, number> = { int8: 1, int16: 2, int32: 4, float32: 4, float64: 8, strL: 8 };

export function readSections(file: ByteReader): Sections {
  const isTagged = file.bytes[0] === "<".charCodeAt(0);
  const expect = (tags: string): void => {
    if (isTagged && file.ascii(tags.length) !== tags) throw file.damage(`${tags} is not where it belongs`);
  };
  const section = <Content>(tag: string, read: () => Content): Content => {
    expect(`<${tag}>`);
    const content = read();
    expect(`</${tag}>`);
    return content;
  };
  const isAt = (text: string): boolean => file.fork().ascii(text.length) === text;

  expect("<stata_dta><header>");
  const version = section("release", () => (isTagged ? Number(file.ascii(3)) : file.number("uint8")));
  if (!VERSIONS.includes(version) || isTagged !== version >= 117) {
    throw new ReadError(
      `this Stata file is in format ${version}; formats 108 to 119 are read. Save it again, or as CSV.`,
    );
  }
  file.littleEndian = section("byteorder", () => (isTagged ? file.ascii(3) === "LSF" : file.take(3)[0] === 2));
  const count = section("K", () => file.number(version < 119 ? "uint16" : "uint32"));
  const cases = section("N", () => file.number(version < 118 ? "uint32" : "uint64"));
  checkColumnCount(count);
  if (count === 0) throw file.damage("it has no variables");
  section("label", () => file.skip(isTagged ? file.number(version < 118 ? "uint8" : "uint16") : 81));
  section("timestamp", () => file.skip(isTagged ? file.number("uint8") : 18));
  expect("</header>");
  if (isTagged) section("map", () => file.skip(14 * 8));

  const texts = (tag: string, size: number): Uint8Array[] =>
    section(tag, () => file.list(count, () => file.take(size)));
  const nameSize = version < 110 ? 9 : version < 118 ? 33 : 129;
  const types = section("variable_types", () => file.list(count, () => readType(file, version)));
  const names = texts("varnames", nameSize);
  section("sortlist", () => file.skip((count + 1) * (version < 119 ? 2 : 4)));
  const formats = texts("formats", version < 114 ? 12 : version < 118 ? 49 : 57);
  const setNames = texts("value_label_names", nameSize);
  texts("variable_labels", version < 118 ? 81 : 321);
  section("characteristics", () => {
    if (!isTagged) skipExpansionFields(file, version);
    else while (isAt("<ch>")) section("ch", () => file.skip(file.number("uint32")));
  });

  const caseSize = types.reduce((total: number, type) => total + (SIZES[type] ?? type), 0);
  const data = section("data", () => file.fork(file.take(cases * caseSize)));
  const longStrings = new Map<string, Uint8Array>();
  section("strls", () => {
    while (isTagged && isAt("GSO")) {
      file.skip(3);
      const key = `${file.number("uint32")},${file.number(version < 118 ? "uint32" : "uint64")}`;
      file.skip(1);
      longStrings.set(key, file.take(file.number("uint32")));
    }
  });
  const labelSets: Sections["labelSets"] = [];
  section("value_labels", () => {
    while (isTagged ? isAt("<lbl>") : file.remaining > 0) {
      labelSets.push(section("lbl", () => readLabelSet(file, nameSize)));
    }
  });
  expect("</stata_dta>");
  const variables = types.map((type, index) => ({
    type,
    name: names[index],
    format: formats[index],
    labelSet: setNames[index],
  }));
  return { version, variables, cases, data, longStrings, labelSets };
}

function readType(file: ByteReader, version: number): StorageType {
  const code = file.number(version < 117 ? "uint8" : "uint16");
  let type: StorageType;
  if (version < 111) type = NUMBER_TYPES["bilfd".indexOf(String.fromCharCode(code))] ?? code - 127;
  else if (version < 117) type = NUMBER_TYPES[code - 251] ?? code;
  else type = code === 32768 ? "strL" : (NUMBER_TYPES[65530 - code] ?? code);
  if (typeof type === "number" && (type < 1 || type > 2045))
    throw file.damage(`a variable has the unknown type ${code}`);
  return type;
}

function skipExpansionFields(file: ByteReader, version: number): void {
  for (let type = 1; type !== 0; ) {
    type = file.number("uint8");
    file.skip(file.number(version < 110 ? "uint16" : "uint32"));
  }
}

function readLabelSet(file: ByteReader, nameSize: number): Sections["labelSets"][number] {
  const size = file.number("uint32");
  const name = file.take(nameSize);
  file.skip(3);
  const table = file.fork(file.take(size));
  const [count, textSize] = [table.number("uint32"), table.number("uint32")];
  const offsets = table.list(count, () => table.number("uint32"));
  const codes = table.list(count, () => table.number("int32"));
  const text = table.take(textSize);
  if (offsets.some((offset) => offset >= textSize)) throw file.damage("a value label lies outside its table");
  return { name, labels: codes.map((code, index) => [code, text.subarray(offsets[index])]) };
}
