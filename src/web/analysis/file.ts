// An analysis as one JSON file, with its data inside. Gzip keeps it small, and its checksum tells of damage.
import * as z from "zod";
import { InputError, quote } from "../../common/errors.js";
import { decodeJson, parseJson } from "../../common/json.js";
import { validate } from "../../common/validate.js";
import { checkFileSize } from "../../data/limits.js";
import { ANALYSIS_VERSION, type Analysis, choicesSchema, newAnalysis } from "./analysis.js";

const FORMAT = "mfgcast-analysis";
export const ANALYSIS_SUFFIX = ".mfgcast";

const fileSchema = z.strictObject({
  format: z.literal(FORMAT),
  version: z.literal(ANALYSIS_VERSION, `expected version ${ANALYSIS_VERSION}; a later one needs a later mfgcast`),
  choices: choicesSchema,
  files: z.array(z.strictObject({ name: z.string(), gzipBase64: z.string() })).min(1),
});

/** A multiple of 3, so that the pieces' base64 can be joined. */
const PIECE = 3 * 2 ** 13;

async function pack(file: File): Promise<string> {
  const zipped = new Response(file.stream().pipeThrough(new CompressionStream("gzip")));
  const bytes = new Uint8Array(await zipped.arrayBuffer());
  let text = "";
  for (let at = 0; at < bytes.length; at += PIECE) text += btoa(String.fromCharCode(...bytes.subarray(at, at + PIECE)));
  return text;
}

async function unpack(name: string, base64: string): Promise<File> {
  const pieces: BlobPart[] = [];
  try {
    const binary = atob(base64);
    const bytes = new Uint8Array(binary.length).map((_, index) => binary.charCodeAt(index));
    const reader = new Blob([bytes]).stream().pipeThrough(new DecompressionStream("gzip")).getReader();
    for (let size = 0, piece = await reader.read(); !piece.done; piece = await reader.read()) {
      size += piece.value.length;
      checkFileSize(size);
      pieces.push(piece.value);
    }
  } catch (error) {
    throw error instanceof InputError ? error : new InputError(`its copy of ${quote(name)} is damaged.`);
  }
  return new File(pieces, name);
}

export async function analysisToJson({ choices, files }: Analysis): Promise<z.output<typeof fileSchema>> {
  const packed = files.map(async (file) => ({ name: file.name, gzipBase64: await pack(file) }));
  return { format: FORMAT, version: ANALYSIS_VERSION, choices, files: await Promise.all(packed) };
}

/** Tells a saved analysis from data, even if it has been renamed. */
export async function isAnalysisFile(file: File): Promise<boolean> {
  const start = await file
    .slice(0, 100)
    .text()
    .catch(() => "");
  return file.name.endsWith(`${ANALYSIS_SUFFIX}.json`) || start.includes(`"${FORMAT}"`);
}

export async function analysisFromFile(file: File): Promise<Analysis> {
  const value = parseJson(decodeJson(new Uint8Array(await file.arrayBuffer())));
  // A later version may have keys that this one lacks; its number is the better clue.
  validate(fileSchema.pick({ format: true, version: true }).loose(), value, "analysis");
  const { choices, files } = validate(fileSchema, value, "analysis");
  return newAnalysis(await Promise.all(files.map(({ name, gzipBase64 }) => unpack(name, gzipBase64))), choices);
}
