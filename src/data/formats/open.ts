import type { ReadContext } from "../context.js";
import { checkFileSize, DATA_LIMITS } from "../limits.js";
import { ReadError } from "../read-error.js";
import { openDelimited } from "./delimited.js";
import type { Grid } from "./grid.js";
import { openJsonArray, openJsonLines } from "./json.js";
import { openText } from "./text.js";

const ZIP = "PK\x03\x04";
/** Comments and Markdown fences are not JSON, but the JSON reader is the one to say so. */
const PREAMBLE = /^\s*((\/\/|#|```).*\s*)*/;
const UNREADABLE: [signature: string, advice: string][] = [
  ["\xd0\xcf\x11\xe0", "this is an old xls workbook, or one with a password. Save it as plain xlsx or CSV."],
  ["\x1f\x8b", "this is compressed with gzip. Unpack it first, or pipe it in through gunzip -c."],
  ["%PDF", "this is a PDF, not a table. Give CSV, TSV, xlsx or JSON Lines."],
];

/** The format is told from the content: standard input has no name, and names mislead. */
export async function openGrid(input: Uint8Array | string, context: ReadContext): Promise<Grid> {
  checkFileSize(input.length);
  if (typeof input !== "string") {
    const signature = String.fromCharCode(...input.subarray(0, ZIP.length));
    const unreadable = UNREADABLE.find(([start]) => signature.startsWith(start));
    if (unreadable) throw new ReadError(unreadable[1]);
    if (signature === ZIP) {
      checkFileSize(input.length, DATA_LIMITS.wholeFileBytes, "Save it as CSV, which may be larger.");
      return (await import("./workbook.js")).openWorkbook(input, context);
    }
  }
  const text = openText(input, context);
  const [start = ""] = text();
  if (start.trim() === "" && input.length <= 2 * start.length + 4) throw new ReadError("the file is empty.");
  if (start.includes("\0"))
    throw new ReadError("it holds NUL bytes, as binary data do. Give CSV, TSV, xlsx or JSON Lines.");
  const content = start.replace(PREAMBLE, "");
  if (content.startsWith("{")) return openJsonLines(text);
  if (!/^\[\s*[{[\]]/.test(content)) return openDelimited(text, context);
  checkFileSize(input.length, DATA_LIMITS.wholeFileBytes, "Save it as JSON Lines, which may be larger.");
  return openJsonArray(text);
}
