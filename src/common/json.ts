import { printParseErrorCode, visit } from "jsonc-parser";
import { InputError, quote } from "./errors.js";

const MOST_DEPTH = 32;

/** JSON starts with an ASCII character, so a zero byte betrays UTF-16 even without a byte-order mark. */
export function decodeJson(bytes: Uint8Array): string {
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

export function parseJson(text: string): unknown {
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
