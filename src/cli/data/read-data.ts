import { createReadStream } from "node:fs";
import { readFile, stat } from "node:fs/promises";
import { basename, resolve } from "node:path";
import { InputError } from "../../common/errors.js";
import { checkFileSize } from "../../data/limits.js";
import { type DataFile, type Reading, readSeries } from "../../data/read-series.js";
import { expectLongSteps } from "../interruption.js";
import { inFile } from "../json-file.js";
import { withProgress } from "../progress.js";
import { explainSystemError } from "../system-error.js";
import { type DataFlags, pathsOf, readOptions } from "./flags.js";

/** Reads the data files that the flags name, or standard input for "-". */
export async function readData(flags: DataFlags): Promise<Reading> {
  const options = readOptions(flags);
  const paths = pathsOf(flags);
  const twice = paths.find((path, index) => paths.findIndex((other) => resolve(other) === resolve(path)) < index);
  if (twice) throw new InputError(`${twice} is named twice, so its rows would count twice.`);
  // Notes get passed on in reports, so several files go by their own names, without the folders they were in.
  const areShort = paths.length > 1 && new Set(paths.map((path) => basename(path))).size === paths.length;
  const files: DataFile[] = [];
  for (const path of paths) {
    const content = await inFile(path, () => readBytes(path));
    files.push({ name: path === "-" ? "standard input" : areShort ? basename(path) : path, content });
    checkFileSize(files.reduce((total, file) => total + file.content.length, 0));
  }
  await expectLongSteps();
  if (options.text === undefined) return readSeries(files, options);
  return withProgress("Scoring posts", 1, (advance) =>
    readSeries(files, { ...options, onProgress: ({ done, total = done }) => advance(done, "", total) }),
  );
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
