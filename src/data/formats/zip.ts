import CRC32 from "crc-32";
import { strFromU8, strToU8, type UnzipFileInfo, unzipSync, zipSync } from "fflate";
import { quote } from "../../common/errors.js";
import { checkFileSize, checkUnpackedSize, DATA_LIMITS } from "../limits.js";
import { ReadError } from "../read-error.js";
import { counted, listed } from "../wording.js";
import { zipChecksums } from "./zip-directory.js";

const WORKBOOK_PART = /^(xl\/workbook\.(xml|bin)|content\.xml)$/i;
const SPREADSHEET_TYPE = "application/vnd.openxmlformats-officedocument.spreadsheetml";
const DAMAGED = "this zip archive is cut short or damaged";
const NO_DATA = /\/$|^__MACOSX\/|(^|\/)\.DS_Store$|^(xl\/media|Pictures|Thumbnails)\//;

/** What a zip archive holds: a workbook, packed again without compression, or one file of any kind. */
export function unzip(
  bytes: Uint8Array,
): { workbook: Uint8Array; hidden?: number[]; file?: never } | { workbook?: never; hidden?: never; file: Uint8Array } {
  checkFileSize(bytes.length, DATA_LIMITS.wholeFileBytes, "Save it as CSV, plain or with gzip, which may be larger.");
  const all: UnzipFileInfo[] = [];
  extract(bytes, (entry) => all.push(entry) < 0);
  const checksums = zipChecksums(bytes);
  if (checksums.length !== all.length)
    throw new ReadError(`${DAMAGED}: its directory is not whole. Get the file again.`);
  const entries = all.filter(({ name }) => !NO_DATA.test(name));
  const names = entries.map(({ name }) => name);
  const isWorkbook = names.some((name) => WORKBOOK_PART.test(name));
  if (!isWorkbook && names.length !== 1) {
    throw new ReadError(`this zip archive holds ${listed(names) || "nothing"}. Unpack it, and name the files to read.`);
  }
  // No entry is unpacked past the size that it declares.
  const size = entries.reduce((total, { originalSize }) => total + originalSize, 0);
  checkUnpackedSize(size, isWorkbook ? DATA_LIMITS.unpackedWorkbookBytes : DATA_LIMITS.bytes);
  const files = extract(bytes, ({ name }) => !NO_DATA.test(name));
  // Of entries that share a name, the last is the one that is unpacked.
  for (const [name, checksum] of new Map(all.map(({ name }, index) => [name, checksums[index]]))) {
    if (!files[name] || CRC32.buf(files[name]) === checksum) continue;
    throw new ReadError(`${DAMAGED}: ${quote(name)} does not match its checksum. Get the file again.`);
  }
  if (!isWorkbook) return { file: files[names[0]] };
  const content = files["content.xml"] ? strFromU8(files["content.xml"]) : "";
  checkRepeats(content);
  // Simple writers leave out these parts, which SheetJS cannot do without.
  if (files["content.xml"]) files["styles.xml"] ??= strToU8("<office:document-styles/>");
  else files["[Content_Types].xml"] ??= strToU8(contentTypes(names));
  return { workbook: zipSync(files, { level: 0 }), hidden: content ? hiddenSheets(content) : undefined };
}

/** OpenDocument hides a sheet through its style, which SheetJS does not read. Gives their places, from 0. */
function hiddenSheets(content: string): number[] {
  const attribute = (tag: string, name: string): string | undefined =>
    new RegExp(`:${name}=["']([^"']*)`).exec(tag)?.[1];
  const styles = content.match(/<style:style\s[^<>]*>\s*<style:table-properties\s[^<>]*display=["']false/g) ?? [];
  const names = styles.map((tag) => attribute(tag, "name"));
  const sheets = content.match(/<table:table\s[^<>]*>/g) ?? [];
  return sheets.flatMap((tag, place) => (names.includes(attribute(tag, "style-name")) ? place : []));
}

/** OpenDocument packs in its own way too: one filled cell may stand for any number of rows and columns. */
function checkRepeats(content: string): void {
  let [rows, cells] = [1, 0];
  for (const [tag, kind] of content.matchAll(/<[\w:]*table-(row|cell)(?:\s[^<>]*)?>/g)) {
    const repeats = Number(/-repeated=["'](\d+)/.exec(tag)?.[1] ?? 1);
    if (kind === "row") rows = repeats;
    else if (tag.includes("value-type") || !tag.endsWith("/>")) cells += rows * repeats;
  }
  if (cells > DATA_LIMITS.odsCells)
    throw new ReadError(`there are more than ${counted(DATA_LIMITS.odsCells, "cell")}. Save it as CSV.`);
}

function contentTypes(names: string[]): string {
  const kinds = { workbook: "sheet.main", styles: "styles", sharedStrings: "sharedStrings" };
  const parts = Object.entries(kinds)
    .filter(([part]) => names.includes(`xl/${part}.xml`))
    .map(([part, kind]) => `<Override PartName="/xl/${part}.xml" ContentType="${SPREADSHEET_TYPE}.${kind}+xml"/>`);
  return `<Types xmlns="http://schemas.openxmlformats.org/package/2006/content-types">${parts.join("")}</Types>`;
}

function extract(bytes: Uint8Array, filter: (entry: UnzipFileInfo) => boolean): Record<string, Uint8Array> {
  try {
    return unzipSync(bytes, { filter });
  } catch {
    throw new ReadError(`${DAMAGED}: it is not an xlsx workbook that can be read.`);
  }
}
