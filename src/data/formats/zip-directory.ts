import { ReadError } from "../read-error.js";
import { ByteReader } from "./byte-reader.js";

const SIGNATURE = { entry: 0x02014b50, end: 0x06054b50, end64: 0x06064b50 };
/** In place of an offset that a 64-bit record gives. */
const ELSEWHERE = 0xffffffff;
const [STORED, DEFLATED] = [0, 8];
const METHODS: Record<number, string> = {
  9: "Deflate64",
  12: "bzip2",
  14: "LZMA",
  93: "Zstandard",
  95: "xz",
  98: "PPMd",
};

/** The checksum of each entry, in the directory's order, which fflate does not look at. Refuses what it cannot unpack. */
export function zipChecksums(bytes: Uint8Array): number[] {
  const at = (position: number): ByteReader => new ByteReader(bytes, "zip", true, position);
  function lastRecord(signature: number): number {
    for (let position = bytes.length - 22; position >= 0; position--) {
      if (bytes[position] === 0x50 && at(position).number("uint32") === signature) return position;
    }
    throw at(0).damage("it has no directory");
  }
  const start = at(lastRecord(SIGNATURE.end) + 16).number("uint32");
  const file = at(start === ELSEWHERE ? at(lastRecord(SIGNATURE.end64) + 48).number("uint64") : start);
  const checksums: number[] = [];
  while (file.number("uint32") === SIGNATURE.entry) {
    const [, , flags, method] = file.list(6, () => file.number("uint16"));
    const [checksum] = file.list(3, () => file.number("int32"));
    const [nameSize, extraSize, commentSize] = file.list(7, () => file.number("uint16"));
    const local = file.number("uint32");
    const name = file.take(nameSize);
    file.skip(extraSize + commentSize);
    if (flags % 2 === 1) throw new ReadError("this zip archive has a password. Unpack it, and name the file to read.");
    if (method !== STORED && method !== DEFLATED) {
      const known = METHODS[method];
      throw known
        ? new ReadError(`this zip archive is packed with ${known}. Unpack it, or zip it in the usual way.`)
        : file.damage("its packing is unknown");
    }
    // No checksum covers a name, but it is written twice.
    if (
      local !== ELSEWHERE &&
      at(local + 30)
        .take(nameSize)
        .join() !== name.join()
    )
      throw file.damage("a name has changed");
    checksums.push(checksum);
  }
  return checksums;
}
