import { checkUnpackedSize } from "../limits.js";
import { ReadError } from "../read-error.js";

/** Small, because all that one piece unpacks to may be held at once. */
const PIECE = 1 << 15;

/** A browser unpacks only a file of one member, so one of several is cut up for it. */
export async function gunzip(bytes: Uint8Array): Promise<Uint8Array> {
  try {
    return await inflate([bytes], "gzip");
  } catch (error) {
    const starts = await memberStarts(bytes).catch(() => []);
    if (starts.length < 2) throw error;
    return inflate(
      starts.map((start, index) => bytes.subarray(start, starts[index + 1])),
      "gzip",
    );
  }
}

async function memberStarts(bytes: Uint8Array): Promise<number[]> {
  const starts = [0];
  let size = 0;
  const stream = new (await import("fflate")).Gunzip((chunk) => {
    size += chunk.length;
    checkUnpackedSize(size);
  });
  stream.onmember = (start) => starts.push(start);
  for (let start = 0; start < bytes.length; start += PIECE)
    stream.push(bytes.subarray(start, start + PIECE), start + PIECE >= bytes.length);
  return starts;
}

/** Unpacks streams into one array. They are measured first, so that an oversized one takes no memory. */
export async function inflate(streams: Uint8Array[], format: "gzip" | "deflate"): Promise<Uint8Array> {
  let size = 0;
  for await (const chunk of chunksOf(streams, format)) {
    size += chunk.length;
    checkUnpackedSize(size);
  }
  const bytes = new Uint8Array(size);
  let filled = 0;
  for await (const chunk of chunksOf(streams, format)) {
    bytes.set(chunk, filled);
    filled += chunk.length;
  }
  return bytes;
}

async function* chunksOf(streams: Uint8Array[], format: CompressionFormat): AsyncGenerator<Uint8Array> {
  for (const packed of streams) {
    let offset = 0;
    const source = new ReadableStream<BufferSource>({
      pull(controller) {
        if (offset >= packed.length) return controller.close();
        controller.enqueue(new Uint8Array(packed.subarray(offset, offset + PIECE)));
        offset += PIECE;
      },
    });
    const reader = source.pipeThrough(new DecompressionStream(format)).getReader();
    try {
      for (let next = await reader.read(); !next.done; next = await reader.read()) yield next.value;
    } catch {
      throw new ReadError(`its ${format} data are cut short or damaged. Get the file again.`);
    } finally {
      await reader.cancel().catch(() => undefined);
    }
  }
}
