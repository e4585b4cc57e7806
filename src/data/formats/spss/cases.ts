import type { ByteReader } from "../byte-reader.js";
import { inflate } from "../inflate.js";
import { type Dictionary, SLOT } from "./dictionary.js";

export const SYSTEM_MISSING = -Number.MAX_VALUE;

/** The bytecodes that do not stand for a small number. */
const CODE = { padding: 0, end: 252, literal: 253, spaces: 254, missing: 255 };
const SPACE = 0x20;

/** The bytecode of a zsav file, which is packed in blocks that a trailer lists. */
export async function inflateBlocks(file: ByteReader): Promise<ByteReader> {
  const [, trailerStart] = file.list(3, () => file.number("uint64"));
  const packed = file.fork(file.take(trailerStart - file.position));
  file.skip(20);
  const blocks = file.list(file.number("int32"), () => {
    file.skip(20);
    return packed.take(file.number("int32"));
  });
  return file.fork(await inflate(blocks, "deflate"));
}

/** Each case as its plain bytes, in one buffer that the next case overwrites. */
export function* casesOf(start: ByteReader, { compression, bias, cases, slots }: Dictionary): Generator<Uint8Array> {
  const data = start.fork();
  const next = compression === "none" ? plainCases(data, slots) : bytecodeCases(data, slots, bias);
  for (let count = 0; count !== cases; count++) {
    const bytes = next();
    if (bytes) yield bytes;
    else if (cases < 0) return;
    else throw data.damage(`it ends after ${count} of its ${cases} cases`);
  }
  if (next()) throw data.damage(`it holds more than the ${cases} cases that it declares`);
}

function plainCases(data: ByteReader, slots: number): () => Uint8Array | undefined {
  return () => (data.remaining > 0 ? data.take(slots * SLOT) : undefined);
}

/** Eight codes come at a time, and then the literal values that they call for. */
function bytecodeCases(data: ByteReader, slots: number, bias: number): () => Uint8Array | undefined {
  const bytes = new Uint8Array(slots * SLOT);
  const view = new DataView(bytes.buffer);
  let [position, end] = [0, 0];
  function nextCode(): number {
    while (position < end || data.remaining > 0) {
      if (position === end) [position, end] = [data.skip(SLOT), data.position];
      const code = data.bytes[position++];
      if (code !== CODE.padding) return code;
    }
    return CODE.end;
  }
  return () => {
    for (let at = 0; at < bytes.length; at += SLOT) {
      const code = nextCode();
      if (code === CODE.end && at === 0) return undefined;
      if (code === CODE.end) throw data.damage("it ends within a case");
      if (code === CODE.literal) bytes.set(data.take(SLOT), at);
      else if (code === CODE.spaces) bytes.fill(SPACE, at, at + SLOT);
      else view.setFloat64(at, code === CODE.missing ? SYSTEM_MISSING : code - bias, data.littleEndian);
    }
    return bytes;
  };
}
