import { InputError } from "../../common/errors.js";
import { checkFileSize } from "../../data/limits.js";
import type { ReadOptions } from "../../data/options.js";
import { type Reading, readSeries } from "../../data/read-series.js";

export async function readFile({ file, options }: { file: File; options: ReadOptions }): Promise<Reading> {
  checkFileSize(file.size);
  const content = await file.arrayBuffer().catch(() => {
    throw new InputError(`${file.name} cannot be read: it is a folder, or has changed since. Choose the file again.`);
  });
  return readSeries(new Uint8Array(content), { ...options, name: file.name });
}
