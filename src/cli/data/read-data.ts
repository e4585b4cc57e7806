import { createReadStream, readSync } from "node:fs";
import { type FileHandle, open, readFile, stat } from "node:fs/promises";
import { basename, resolve } from "node:path";
import { InputError } from "../../common/errors.js";
import type { Bytes } from "../../data/formats/grid.js";
import { checkFileSize } from "../../data/limits.js";
import { type DataFile, type Reading, readSeries } from "../../data/read-series.js";
import { expectLongSteps } from "../interruption.js";
import { inFile } from "../json-file.js";
import { withProgress } from "../progress.js";
import { explainSystemError } from "../system-error.js";
import { type DataFlags, pathsOf, readOptions } from "./flags.js";

const SMALL_FILE = 1 << 20;

/** Reads the data files that the flags name, or standard input for "-". */
export async function readData(flags: DataFlags): Promise<Reading> {
  const options = readOptions(flags);
  const paths = pathsOf(flags);
  const twice = paths.find((path, index) => paths.findIndex((other) => resolve(other) === resolve(path)) < index);
  if (twice) throw new InputError(`${twice} is named twice, so its rows would count twice.`);
  // Notes get passed on in reports, so several files go by their own names, without the folders they were in.
  const areShort = paths.length > 1 && new Set(paths.map((path) => basename(path))).size === paths.length;
  const files: DataFile[] = [];
  const handles: FileHandle[] = [];
  try {
    for (const path of paths) {
      const content = await inFile(path, () => openBytes(path, handles));
      files.push({ name: path === "-" ? "standard input" : areShort ? basename(path) : path, content });
      checkFileSize(files.reduce((total, file) => total + file.content.length, 0));
    }
    await expectLongSteps();
    if (options.text === undefined) return await readSeries(files, options);
    return await withProgress("Scoring posts", 1, (advance) =>
      readSeries(files, { ...options, onProgress: ({ done, total = done }) => advance(done, "", total) }),
    );
  } finally {
    await Promise.all(handles.map((handle) => handle.close()));
  }
}

async function openBytes(path: string, handles: FileHandle[]): Promise<Bytes> {
  try {
    if (path === "-") {
      if (process.stdin.isTTY) throw new InputError("nothing is piped in. Name a file, or pipe one to this command.");
      return await readStream(process.stdin);
    }
    const file = await stat(path);
    checkFileSize(file.size);
    if (!file.isFile()) return await readStream(createReadStream(path));
    if (file.size <= SMALL_FILE) return await readFile(path);
    const handle = await open(path);
    handles.push(handle);
    return onDisk(path, handle.fd, file.size);
  } catch (error) {
    throw explainSystemError(error, "read it");
  }
}

/** A large file is read piece by piece, as each is needed. */
function onDisk(path: string, descriptor: number, length: number): Bytes {
  const piece = new Uint8Array(SMALL_FILE);
  return {
    length,
    subarray(start, end) {
      const size = Math.min(end, length) - start;
      const bytes = size <= piece.length ? piece.subarray(0, size) : new Uint8Array(size);
      for (let filled = 0; filled < size; ) {
        const read = readSync(descriptor, bytes, filled, size - filled, start + filled);
        if (read === 0) throw new InputError(`${path} changed while it was being read. Try again.`);
        filled += read;
      }
      return bytes;
    },
  };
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
