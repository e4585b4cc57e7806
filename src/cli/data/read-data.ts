import { createReadStream } from "node:fs";
import { readFile, stat } from "node:fs/promises";
import { InputError } from "../../common/errors.js";
import { checkFileSize } from "../../data/limits.js";
import { type Reading, readSeries } from "../../data/read-series.js";
import { inFile } from "../json-file.js";
import { explainSystemError } from "../system-error.js";
import { type DataFlags, readOptions } from "./flags.js";

/** Reads the data file that the flags name, or standard input for "-". */
export async function readData(flags: DataFlags): Promise<Reading> {
  const options = { ...readOptions(flags), name: flags.data === "-" ? "standard input" : flags.data };
  return readSeries(await inFile(flags.data, () => readBytes(flags.data)), options);
}

async function readBytes(path: string): Promise<Uint8Array> {
  try {
    if (path === "-") {
      if (process.stdin.isTTY) throw new InputError("nothing is piped in. Name a file, or pipe one to this command.");
      return await readStream(process.stdin);
    }
    const file = await stat(path);
    checkFileSize(file.size);
    // Reading a plain file in one piece takes half the memory of joining its chunks.
    return await (file.isFile() ? readFile(path) : readStream(createReadStream(path)));
  } catch (error) {
    throw explainSystemError(error, "read it");
  }
}

async function readStream(stream: AsyncIterable<Buffer>): Promise<Uint8Array> {
  const chunks: Buffer[] = [];
  let size = 0;
  for await (const chunk of stream) {
    size += chunk.length;
    checkFileSize(size);
    chunks.push(chunk);
  }
  return Buffer.concat(chunks);
}
