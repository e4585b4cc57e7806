import { InputError } from "../../common/errors.js";
import { checkFileSize } from "../../data/limits.js";
import type { ReadOptions } from "../../data/options.js";
import { type Reading, readSeries } from "../../data/read-series.js";
import type { TaskContext } from "./context.js";

export async function readFile(
  { files, options }: { files: File[]; options: ReadOptions },
  { report }: TaskContext<{ done: number; total?: number }>,
): Promise<Reading> {
  checkFileSize(files.reduce((total, { size }) => total + size, 0));
  const contents = files.map(async (file) => {
    const content = await file.arrayBuffer().catch(() => {
      throw new InputError(`${file.name} cannot be read: it is a folder, or has changed since. Choose the file again.`);
    });
    return { name: file.name, content: new Uint8Array(content) };
  });
  return readSeries(await Promise.all(contents), { ...options, onProgress: report });
}
