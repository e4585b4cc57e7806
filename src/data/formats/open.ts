// biome-ignore-all lint/suspicious/noControlCharactersInRegex: signatures are binary
import type { ReadContext } from "../context.js";
import { checkFileSize, DATA_LIMITS } from "../limits.js";
import { ReadError } from "../read-error.js";
import { openDelimited } from "./delimited.js";
import type { Bytes, Grid } from "./grid.js";
import { openJsonArray, openJsonLines } from "./json.js";
import { openText } from "./text.js";

type Opener = (bytes: Uint8Array, context: ReadContext) => Promise<Grid>;

const FORMATS = "CSV, TSV, JSON, a workbook, Parquet, SPSS or Stata";
const SIGNATURE_BYTES = 64;
/** Comments and Markdown fences are not JSON, but the JSON reader is the one to say so. */
const PREAMBLE = /^\s*((\/\/|#|```).*\s*)*/;

function refuse(reason: string): Opener {
  return () => Promise.reject(new ReadError(reason));
}

/** Each reader is loaded only when a file needs it. Signatures are matched against the first bytes, in Latin-1. */
const BINARY_FORMATS: [signature: RegExp, open: Opener][] = [
  [/^\xd0\xcf\x11\xe0/, async (bytes, context) => (await import("./workbook.js")).openWorkbook(bytes, context)],
  [/^PAR1(?![ -~]{4})/, async (bytes) => (await import("./parquet/open.js")).openParquet(bytes)],
  [/^\$FL[23]/, async (bytes, context) => (await import("./spss/open.js")).openSpss(bytes, context)],
  [
    /^<stata_dta>|^[\x66-\x73][\x01\x02]\x01/,
    async (bytes, context) => (await import("./stata/open.js")).openStata(bytes, context),
  ],
  [/^%PDF/, refuse(`this is a PDF, not a table. Give ${FORMATS}.`)],
  [
    /^(BZh\d1AY|\xfd7zXZ|\x28\xb5\x2f\xfd|7z\xbc\xaf|Rar!)/,
    refuse("this is compressed, but not with gzip or zip. Unpack it."),
  ],
];

function signatureOf(bytes: Bytes): string {
  return String.fromCharCode(...bytes.subarray(0, SIGNATURE_BYTES));
}

function whole(bytes: Bytes): Uint8Array {
  return bytes.subarray(0, bytes.length);
}

/** The format is told from the content: standard input has no name, and names mislead. */
export async function openGrid(input: Bytes | string, context: ReadContext): Promise<Grid> {
  checkFileSize(input.length);
  if (typeof input === "string") return openTextGrid(input, context);
  let bytes = input;
  if (signatureOf(bytes).startsWith("\x1f\x8b")) bytes = await (await import("./inflate.js")).gunzip(whole(bytes));
  if (signatureOf(bytes).startsWith("PK\x03\x04")) {
    const { workbook, hidden, file } = (await import("./zip.js")).unzip(whole(bytes));
    if (workbook) return (await import("./workbook.js")).openWorkbook(workbook, context, hidden);
    bytes = file;
  }
  const start = signatureOf(bytes);
  const open = BINARY_FORMATS.find(([signature]) => signature.test(start))?.[1];
  return open ? open(whole(bytes), context) : openTextGrid(bytes, context);
}

function openTextGrid(input: Bytes | string, context: ReadContext): Grid {
  const text = openText(input, context);
  const [start = ""] = text();
  if (start.trim() === "" && input.length <= 2 * start.length + 4) throw new ReadError("the file is empty.");
  if (start.includes("\0")) throw new ReadError(`it holds NUL bytes, as binary data do. Give ${FORMATS}.`);
  const content = start.replace(PREAMBLE, "");
  if (content.startsWith("{")) return openJsonLines(text);
  if (!/^\[\s*[{[\]]/.test(content)) return openDelimited(text, context);
  checkFileSize(input.length, DATA_LIMITS.wholeFileBytes, "Save it as JSON Lines, which may be larger.");
  return openJsonArray(text);
}
