import { createReadStream } from "node:fs";
import { InputError } from "../common/errors.js";
import { decodeJson, parseJson } from "../common/json.js";
import { expectLongSteps } from "./interruption.js";
import { explainSystemError } from "./system-error.js";

const MOST_MEGABYTES = 256;
const QUICKLY_PARSED_BYTES = 1_000_000;

/** Reads a JSON file, or standard input for "-", and hands it to `interpret`. Every complaint names the file. */
export async function readJsonFile<Content>(path: string, interpret: (value: unknown) => Content): Promise<Content> {
  const bytes = await readBytes(path);
  if (bytes.length > QUICKLY_PARSED_BYTES) await expectLongSteps();
  return inFile(path, async () => interpret(parseJson(decodeJson(bytes))));
}

/** Puts the name of the file before any complaint about its content. */
export async function inFile<Result>(path: string, work: () => Promise<Result>): Promise<Result> {
  try {
    return await work();
  } catch (error) {
    throw error instanceof InputError
      ? new InputError(`${path === "-" ? "standard input" : path}: ${error.message}`)
      : error;
  }
}

async function readBytes(path: string): Promise<Buffer> {
  const chunks: Buffer[] = [];
  let size = 0;
  try {
    for await (const chunk of path === "-" ? process.stdin : createReadStream(path)) {
      size += chunk.length;
      if (size > MOST_MEGABYTES * 2 ** 20)
        throw new InputError(`${path} is larger than the limit of ${MOST_MEGABYTES} MB.`);
      chunks.push(chunk);
    }
  } catch (error) {
    throw explainSystemError(error, `read ${path}`);
  }
  return Buffer.concat(chunks);
}
