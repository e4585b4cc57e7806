import {
  accessSync,
  constants,
  copyFileSync,
  existsSync,
  linkSync,
  lstatSync,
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
import { shielded } from "./interruption.js";
import { explainSystemError } from "./system-error.js";

/** Within the staging folder, where the files that are being replaced are kept. */
const EARLIER = ".earlier";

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
 * If a rename fails, those before it are undone.
 */
export function writeFiles(folder: string, files: Files, inputs: string[] = []): void {
  shielded(() => replaceFiles(folder, files, inputs));
}

function replaceFiles(folder: string, files: Files, inputs: string[]): void {
  const names = Object.keys(files);
  const placed: string[] = [];
  let staging: string | undefined;
  try {
    for (const name of names) checkReplaceable(join(folder, name), inputs);
    mkdirSync(folder, { recursive: true });
    staging = mkdtempSync(join(folder, ".mfgcast-"));
    mkdirSync(join(staging, EARLIER));
    for (const name of names) {
      writeFileSync(join(staging, name), files[name]);
      keepCopy(join(folder, name), join(staging, EARLIER, name));
    }
    for (const name of names) {
      renameSync(join(staging, name), join(folder, name));
      placed.push(name);
    }
  } catch (error) {
    // If this fails too, the staging folder stays: it has the only copies.
    if (staging) restore(folder, join(staging, EARLIER), placed);
    if (staging) rmSync(staging, { recursive: true, force: true });
    throw explainSystemError(error, `write to ${folder}`);
  }
  rmSync(staging, { recursive: true, force: true });
}

/** A second link costs nothing, but some file systems have none. */
function keepCopy(path: string, copy: string): void {
  if (!lstatSync(path, { throwIfNoEntry: false })) return;
  try {
    linkSync(path, copy);
  } catch {
    copyFileSync(path, copy);
  }
}

function restore(folder: string, earlier: string, names: string[]): void {
  try {
    for (const name of names) {
      if (lstatSync(join(earlier, name), { throwIfNoEntry: false })) putBack(join(earlier, name), join(folder, name));
      else rmSync(join(folder, name));
    }
  } catch (error) {
    throw explainSystemError(error, `write to ${folder}, nor put back its earlier files, which are in ${earlier}`);
  }
}

/** Whatever stopped one rename may stop the next. */
function putBack(copy: string, path: string): void {
  try {
    renameSync(copy, path);
  } catch {
    copyFileSync(copy, path);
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
