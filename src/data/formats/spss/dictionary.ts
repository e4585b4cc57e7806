import type { ByteReader } from "../byte-reader.js";

// The part of an SPSS system file that comes before its cases. Values take slots of 8 bytes.

export const SLOT = 8;

export interface Variable {
  shortName: Uint8Array;
  /** Of a string, in bytes; 0 for a number. */
  width: number;
  firstSlot: number;
  /** The code of its display format, which is what makes a number a date. */
  format: number;
  /** Values declared missing. With `hasMissingRange`, the first two are the ends of a range. */
  missing: Uint8Array[];
  hasMissingRange: boolean;
  labels: [value: Uint8Array, label: Uint8Array][];
}

export interface Dictionary {
  compression: "none" | "bytecode" | "zlib";
  /** Bytecode stores a small whole number as itself plus this. */
  bias: number;
  /** −1 if the file does not say. */
  cases: number;
  slots: number;
  /** The variable that weights the cases, if one is declared. */
  weight?: Variable;
  variables: Variable[];
  /** The content of the extension records, by their subtype. */
  extensions: Map<number, Uint8Array>;
}

const RECORD = { variable: 2, labels: 3, labelled: 4, document: 6, extension: 7, end: 999 };
const COMPRESSIONS = ["none", "bytecode", "zlib"] as const;
const DOCUMENT_LINE = 80;
/** The width of a record that only continues the string before it. */
const CONTINUATION = -1;

/** Leaves the reader at the first case. */
export function readDictionary(file: ByteReader): Dictionary {
  file.skip(64);
  file.littleEndian = [2, 3].includes(file.fork().number("int32"));
  const [, , compressionCode, weightSlot, cases] = file.list(5, () => file.number("int32"));
  const bias = file.number("float64");
  file.skip(84);
  const compression = COMPRESSIONS[compressionCode];
  if (!compression) throw file.damage("its compression is unknown");

  const bySlot: (Variable | undefined)[] = [];
  const extensions = new Map<number, Uint8Array>();
  for (let type = file.number("int32"); type !== RECORD.end; type = file.number("int32")) {
    if (type === RECORD.variable) bySlot.push(readVariable(file, bySlot.length));
    else if (type === RECORD.labels) readLabels(file, bySlot);
    else if (type === RECORD.document) file.skip(DOCUMENT_LINE * file.number("int32"));
    else if (type === RECORD.extension) {
      const [subtype, size, count] = file.list(3, () => file.number("int32"));
      extensions.set(subtype, file.take(size * count));
    } else throw file.damage(`a record has the unknown type ${type}`);
  }
  file.skip(4);
  const variables = bySlot.filter((variable) => variable !== undefined);
  const slots = variables.reduce((total, { width }) => total + Math.max(1, Math.ceil(width / SLOT)), 0);
  if (slots === 0 || slots !== bySlot.length) throw file.damage("its variables do not fill a case");
  return { compression, bias, cases, slots, variables, extensions, weight: bySlot[weightSlot - 1] };
}

function readVariable(file: ByteReader, firstSlot: number): Variable | undefined {
  const [width, hasLabel, missingCount, printFormat] = file.list(5, () => file.number("int32"));
  if (width < CONTINUATION || width > 255 || Math.abs(missingCount) > 3) throw file.damage("a variable is malformed");
  const shortName = file.take(SLOT);
  if (hasLabel) file.skip(4 * Math.ceil(file.number("int32") / 4));
  const missing = file.list(Math.abs(missingCount), () => file.take(SLOT));
  if (width === CONTINUATION) return undefined;
  const format = (printFormat >> 16) & 0xff;
  return { shortName, width, firstSlot, format, missing, hasMissingRange: missingCount < -1, labels: [] };
}

function readLabels(file: ByteReader, bySlot: (Variable | undefined)[]): void {
  const labels = file.list(file.number("int32"), (): Variable["labels"][number] => {
    const value = file.take(SLOT);
    const length = file.number("uint8");
    return [value, file.take(SLOT * Math.ceil((length + 1) / SLOT) - 1).subarray(0, length)];
  });
  if (file.number("int32") !== RECORD.labelled) throw file.damage("value labels belong to no variable");
  for (const slot of file.list(file.number("int32"), () => file.number("int32"))) {
    const variable = bySlot[slot - 1];
    if (!variable) throw file.damage("value labels belong to no variable");
    variable.labels = labels;
  }
}
