import { createReadStream } from "node:fs";
import { printParseErrorCode, visit } from "jsonc-parser";
import { InputError, quote } from "../common/errors.js";
import { expectLongSteps } from "./interruption.js";
import { explainSystemError } from "./system-error.js";

const MOST_MEGABYTES = 256;
const QUICKLY_PARSED_BYTES = 1_000_000;
const MOST_DEPTH = 32;

/** Reads a JSON file, or standard input for "-", and hands it to `interpret`. Every complaint names the file. */
export async function readJsonFile<Content>(path: string, interpret: (value: unknown) => Content): Promise<Content> {
  const bytes = await readBytes(path);
  if (bytes.length > QUICKLY_PARSED_BYTES) await expectLongSteps();
  return inFile(path, async () => interpret(parseJson(decode(bytes))));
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

/** JSON starts with an ASCII character, so a zero byte betrays UTF-16 even without a byte-order mark. */
function decode(bytes: Uint8Array): string {
  const [first, second] = bytes;
  let encoding = "utf-8";
  if (first === 0xff || second === 0) encoding = "utf-16le";
  if (first === 0xfe || first === 0) encoding = "utf-16be";
  try {
    return new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch {
    throw new InputError("this is not UTF-8 or UTF-16 text. Save it as UTF-8.");
  }
}

function parseJson(text: string): unknown {
  if (text.trim() === "") throw new InputError("it is empty; expected JSON.");
  checkSyntax(text);
  return JSON.parse(text);
}

/** JSON.parse names no line, and keeps only the last of two equal keys. */
function checkSyntax(text: string): void {
  const refuse = (line: number, column: number, reason: string): never => {
    throw new InputError(`line ${line + 1}, column ${column + 1}: ${reason}`);
  };
  const open: Set<string>[] = [];
  const enter = (_offset: number, _length: number, line: number, column: number): void => {
    if (open.push(new Set()) > MOST_DEPTH) refuse(line, column, `nested deeper than the limit of ${MOST_DEPTH}.`);
  };
  const leave = (): void => void open.pop();
  visit(
    text,
    {
      onObjectBegin: enter,
      onArrayBegin: enter,
      onObjectEnd: leave,
      onArrayEnd: leave,
      onObjectProperty(key, _offset, _length, line, column) {
        const keys = open[open.length - 1];
        if (keys.has(key)) refuse(line, column, `the key ${quote(key)} appears twice. Remove one.`);
        keys.add(key);
      },
      onError(code, offset, length, line, column) {
        const reason = printParseErrorCode(code)
          .replace(/\B[A-Z]/g, " $&")
          .toLowerCase();
        const place = length === 0 ? "the end of the file" : quote(text.slice(offset, offset + length));
        refuse(line, column, `not valid JSON (${reason}) at ${place}.`);
      },
    },
    { disallowComments: true },
  );
}
