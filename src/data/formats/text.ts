import { InputError, quote } from "../../common/errors.js";
import type { ReadContext } from "../context.js";
import { ReadError } from "../read-error.js";
import type { Bytes } from "./grid.js";

/** A text in pieces, with every line ending turned into "\n". Each call starts from the top. */
export type Text = () => Iterable<string>;

/** Small, so that the rows of a piece are garbage before the collector has to move them. */
const PIECE = 1 << 14;
const FALLBACK_ENCODING = "windows-1252";
const CODE_PAGES: Record<number, string> = {
  ...{ 866: "ibm866", 932: "shift_jis", 936: "gbk", 949: "euc-kr", 950: "big5", 10000: "macintosh" },
  ...{ 20866: "koi8-r", 20932: "euc-jp", 21866: "koi8-u", 51932: "euc-jp", 51949: "euc-kr", 54936: "gb18030" },
};

export function openText(input: Bytes | string, context: ReadContext): Text {
  function* tracked(pieces: Iterable<string>): Generator<string> {
    let count = 0;
    for (const piece of withPlainLines(pieces)) {
      context.position = Math.min(1, (++count * PIECE) / input.length);
      yield piece;
    }
  }
  if (typeof input === "string") return () => tracked(slices(input));
  context.settings.encoding ??= detectEncoding(input, context.notes);
  const { encoding } = context.settings;
  return () => tracked(decode(input, encoding));
}

function detectEncoding(bytes: Bytes, notes: string[]): string {
  const [first, second, third, fourth] = bytes.subarray(0, 4);
  if ((first === 0 && second === 0) || (third === 0 && fourth === 0)) {
    throw new ReadError("this is binary data or UTF-32 text. Save it as CSV in UTF-8.");
  }
  if ((first === 0xff && second === 0xfe) || second === 0) return "utf-16le";
  if ((first === 0xfe && second === 0xff) || first === 0) return "utf-16be";
  if (isUtf8(bytes)) return "utf-8";
  notes.push(
    "The text is not UTF-8, so it was read as Windows-1252. If names look wrong, name the encoding (--encoding).",
  );
  return FALLBACK_ENCODING;
}

function isUtf8(bytes: Bytes): boolean {
  try {
    for (const _ of decode(bytes, "utf-8"));
    return true;
  } catch (error) {
    if (!(error instanceof ReadError)) throw error;
    return false;
  }
}

function* decode(bytes: Bytes, encoding: string): Generator<string> {
  const decoder = decoderFor(encoding);
  try {
    for (let start = 0; start < bytes.length; start += PIECE) {
      yield decoder.decode(bytes.subarray(start, start + PIECE), { stream: true });
    }
    yield decoder.decode();
  } catch (error) {
    if (error instanceof InputError) throw error;
    throw new ReadError(`the text is not valid ${encoding}. Name its encoding (--encoding).`, "encoding");
  }
}

function decoderFor(encoding: string): TextDecoder {
  try {
    return new TextDecoder(nameOf(encoding), { fatal: true });
  } catch {
    throw new ReadError(
      `the encoding ${quote(encoding)} (--encoding) is unknown. Try utf-8, windows-1250 or shift_jis.`,
      "encoding",
    );
  }
}

function* slices(text: string): Generator<string> {
  for (let start = 0; start < text.length; start += PIECE) yield text.slice(start, start + PIECE);
}

/** Also removes byte-order marks, which joined files have in the middle, and the end-of-file mark of DOS. */
function* withPlainLines(pieces: Iterable<string>): Generator<string> {
  let afterReturn = false;
  for (const piece of pieces) {
    const rest: string = afterReturn && piece.startsWith("\n") ? piece.slice(1) : piece;
    afterReturn = piece.endsWith("\r");
    yield rest.replace(/\r\n?/g, "\n").replaceAll("\uFEFF", "").replaceAll("\x1a", "");
  }
}

/** Decodes the fixed-width texts of a binary file, which end at a NUL. One in no stated encoding is UTF-8 if it can be. */
export function fieldDecoder(stated: string | undefined, { settings }: ReadContext): (bytes: Uint8Array) => string {
  const known = settings.encoding ? decoderFor(settings.encoding).encoding : knownEncoding(stated);
  const decoder = new TextDecoder(known ?? "utf-8");
  const fallback = new TextDecoder(FALLBACK_ENCODING);
  return (bytes) => {
    const end = bytes.indexOf(0);
    const field = end < 0 ? bytes : bytes.subarray(0, end);
    const text = decodeAll(decoder, field);
    return (!known && text.includes("\uFFFD") ? decodeAll(fallback, field) : text).trim();
  };
}

/** Unless it streams, Node 20 takes Windows-1252 for Latin-1. */
function decodeAll(decoder: TextDecoder, bytes: Uint8Array): string {
  return decoder.encoding === FALLBACK_ENCODING ? decoder.decode(bytes, { stream: true }) : decoder.decode(bytes);
}

/** Windows numbers its code pages, and SPSS may write the number in place of a name. */
function nameOf(encoding: string): string {
  const page = Number(/^(?:cp|windows-?)?(\d+)$/i.exec(encoding)?.[1]);
  if (page > 28590 && page < 28610) return `iso-8859-${page - 28590}`;
  return CODE_PAGES[page] ?? (page ? `windows-${page}` : encoding);
}

function knownEncoding(name: string | undefined): string | undefined {
  try {
    return name && new TextDecoder(nameOf(name)).encoding;
  } catch {
    return undefined;
  }
}
