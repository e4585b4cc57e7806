import {
  accessSync,
  constants,
  existsSync,
  mkdirSync,
  mkdtempSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from "node:fs";
import { dirname, join, resolve } from "node:path";
import { InputError } from "../common/errors.js";
import type { Files } from "./command.js";
import { explainSystemError } from "./system-error.js";

/** Refuses a folder that cannot be written, before any work is done and without creating it. */
export function checkOutFolder(folder: string): void {
  if (folder === "") throw new InputError("--out is empty; give it the name of a folder.");
  let existing = resolve(folder);
  while (!existsSync(existing) && existing !== dirname(existing)) existing = dirname(existing);
  try {
    if (!statSync(existing).isDirectory()) throw new InputError(`--out needs a folder, but ${existing} is a file.`);
    accessSync(existing, constants.W_OK);
  } catch (error) {
    throw explainSystemError(error, `write to ${folder}`);
  }
}

/**
 * Writes every file aside, then renames them into place, so that a full disk or a kill leaves earlier output whole.
 * Synchronous, so that Ctrl-C cannot come between two renames.
 */
export function writeFiles(folder: string, files: Files, inputs: string[] = []): void {
  let staging: string | undefined;
  try {
    for (const name of Object.keys(files)) checkReplaceable(join(folder, name), inputs);
    mkdirSync(folder, { recursive: true });
    staging = mkdtempSync(join(folder, ".mfgcast-"));
    for (const [name, content] of Object.entries(files)) writeFileSync(join(staging, name), content);
    for (const name of Object.keys(files)) renameSync(join(staging, name), join(folder, name));
  } catch (error) {
    throw explainSystemError(error, `write to ${folder}`);
  } finally {
    if (staging) rmSync(staging, { recursive: true, force: true });
  }
}

function checkReplaceable(path: string, inputs: string[]): void {
  const target = statSync(path, { bigint: true, throwIfNoEntry: false });
  if (!target) return;
  if (target.isDirectory()) throw new InputError(`Cannot write ${path}: it is a folder. Choose another --out.`);
  for (const input of inputs) {
    const source = statSync(input, { bigint: true, throwIfNoEntry: false });
    if (source?.dev === target.dev && source.ino === target.ino) {
      throw new InputError(`Writing ${path} would replace the input. Choose another --out.`);
    }
  }
}
