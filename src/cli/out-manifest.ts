// Which files in an `--out` folder are mfgcast's own, so that a later run can clear away those that it does not rewrite.
import { createHash } from "node:crypto";
import { lstatSync, readFileSync } from "node:fs";
import { basename, join } from "node:path";
import { InputError } from "../common/errors.js";
import type { Files } from "./command.js";

export const MANIFEST = "mfgcast-files.json";
const FORMAT = "mfgcast-files";

/** The SHA-256 of each file, by name, under the name of its run's main file: commands may share a folder. */
type Outputs = Record<string, Record<string, string> | undefined>;

export interface Succession {
  /** The manifest's new content. */
  manifest: string;
  /** Files of the earlier run that this one does not write: as they were written, and changed since. */
  obsolete: string[];
  edited: string[];
}

function digestOf(content: string | Buffer): string {
  return createHash("sha256").update(content).digest("hex");
}

function readOutputs(path: string): Outputs {
  if (!lstatSync(path, { throwIfNoEntry: false })) return {};
  const text = readFileSync(path, "utf8");
  try {
    const { format, outputs } = JSON.parse(text);
    if (format === FORMAT) return { ...outputs };
  } catch {}
  throw new InputError(`${path} is not a list of files that mfgcast wrote. Remove it, or choose another --out.`);
}

/** What writing these files, the main one first, means for those of the same command's earlier run. */
export function succession(folder: string, files: Files): Succession {
  const outputs = readOutputs(join(folder, MANIFEST));
  const [main] = Object.keys(files);
  const earlier = outputs[main] ?? {};
  const left = Object.keys(earlier).filter(
    (name) =>
      !Object.hasOwn(files, name) &&
      name === basename(name) &&
      lstatSync(join(folder, name), { throwIfNoEntry: false })?.isFile(),
  );
  const obsolete = left.filter((name) => digestOf(readFileSync(join(folder, name))) === earlier[name]);
  outputs[main] = Object.fromEntries(Object.entries(files).map(([name, content]) => [name, digestOf(content)]));
  return {
    manifest: `${JSON.stringify({ format: FORMAT, version: 1, outputs }, null, 2)}\n`,
    obsolete,
    edited: left.filter((name) => !obsolete.includes(name)),
  };
}
