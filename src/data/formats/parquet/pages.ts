import CRC32 from "crc-32";
import type { ColumnMetaData } from "hyparquet";
import { compressors } from "hyparquet-compressors";
import { ByteReader } from "../byte-reader.js";

// hyparquet allocates whatever a page says that it holds, so one damaged byte could ask for gigabytes.
// Each page is therefore checked against its column's totals first.

/** A Thrift struct, by the numbers of its fields. */
interface Struct {
  [field: number]: number | Struct | undefined;
}

/** How many bits a column's repetition and definition levels take; 0 if it has none. */
export type LevelWidths = [repetition: number, definition: number];

const PAGE = { data: 0, dictionary: 2, dataV2: 3 };
const ENCODING = { plainDictionary: 2, runs: 3, runDictionary: 8 };
/** Writers may fill up their last run. */
const PADDING = 1024;

/** Throws if a chunk's pages cannot be what its totals say. Gives the bytes of its dictionary, if it has one. */
export function checkPages(file: Uint8Array, chunk: ColumnMetaData, widths: LevelWidths): Uint8Array | undefined {
  const start = Number(chunk.dictionary_page_offset || chunk.data_page_offset);
  const pages = new ByteReader(file, "Parquet", true, start);
  const end = start + Number(chunk.total_compressed_size);
  if (!(start >= 0 && start <= end && end <= file.length)) throw pages.damage("a column is lost");
  function unpacked(bytes: Uint8Array, size: number): ByteReader {
    return pages.fork(chunk.codec === "UNCOMPRESSED" ? bytes : compressors[chunk.codec]?.(bytes, size));
  }
  let dictionary: Uint8Array | undefined;
  for (let left = Number(chunk.num_values); left > 0 && pages.position < end - 1; ) {
    const header = readStruct(pages);
    const [type, size, packedSize] = [1, 2, 3].map((field) => Number(header[field]));
    const packed = pages.take(packedSize);
    const own = (header[5] ?? header[7] ?? header[8] ?? {}) as Struct;
    const count = Number(own[1]);
    const most = type === PAGE.dictionary ? 8 * size : left;
    if (!(size >= 0 && size <= Number(chunk.total_uncompressed_size) && count >= 0 && count <= most)) {
      throw pages.damage("a page is larger than its column");
    }
    if (header[4] !== undefined && header[4] !== CRC32.buf(packed)) throw pages.damage("a checksum does not match");
    if (type === PAGE.dictionary) {
      dictionary = unpacked(packed, size).bytes;
      continue;
    }
    left -= count;
    // The first kind of page states the length of its levels within; the second, in its header and unpacked.
    const isFirstKind = type === PAGE.data;
    let page = isFirstKind ? unpacked(packed, size) : pages.fork(packed);
    for (const [index, width] of widths.entries()) {
      const length = isFirstKind ? width && page.number("uint32") : Number(own[6 - index]);
      if (width > 0) checkRuns(page.fork(), width, count);
      page.skip(length);
    }
    const encoding = Number(own[isFirstKind ? 2 : 4]);
    if (!Object.values(ENCODING).includes(encoding) || page.remaining === 0) continue;
    if (!isFirstKind && own[7] !== 0) page = unpacked(packed.subarray(page.position), size - page.position);
    if (encoding === ENCODING.runs) page.skip(4);
    if (page.remaining > 0) checkRuns(page, encoding === ENCODING.runs ? 1 : page.number("uint8"), count);
  }
  return dictionary;
}

/** Small numbers come as runs of one value, or packed eight at a time. */
function checkRuns(page: ByteReader, width: number, count: number): void {
  for (let seen = 0; seen < count && page.remaining > 0; ) {
    const header = readVarint(page);
    const isPacked = header % 2 === 1;
    const length = Math.floor(header / 2) * (isPacked ? 8 : 1);
    if (length > count + PADDING) throw page.damage("a run is longer than its page");
    page.skip(Math.min(page.remaining, isPacked ? (length / 8) * width : Math.ceil(width / 8)));
    seen += length;
  }
}

function readVarint(reader: ByteReader): number {
  let value = 0;
  for (let unit = 1, byte = 128; byte >= 128; unit *= 128) {
    byte = reader.number("uint8");
    value += (byte % 128) * unit;
  }
  return value;
}

/** Page headers hold only flags, whole numbers, bytes and further structs. */
function readStruct(reader: ByteReader, depth = 0): Struct {
  const signed = (value = readVarint(reader)): number => (value % 2 === 0 ? value / 2 : -(value + 1) / 2);
  const struct: Struct = {};
  for (let field = 0, byte = reader.number("uint8"); byte !== 0; byte = reader.number("uint8")) {
    const type = byte % 16;
    field = byte >= 16 ? field + (byte >> 4) : signed();
    if (type === 1 || type === 2) struct[field] = 2 - type;
    else if (type >= 4 && type <= 6) struct[field] = signed();
    else if (type === 8) reader.skip(readVarint(reader));
    else if (type === 12 && depth < 3) struct[field] = readStruct(reader, depth + 1);
    else throw reader.damage("a page has no header");
  }
  return struct;
}
