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
import { MANIFEST, type Succession, succession } from "./out-manifest.js";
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
 * Writes a run's files, the main one first, and removes those that only the same command's earlier run wrote.
 * It returns the names of those that were left because they have been edited, or are inputs.
 */
export function writeFiles(folder: string, files: Files, inputs: string[] = []): string[] {
  try {
    // A lone file leaves nothing behind, and the shards of a sweep then have no manifest to race for.
    const lone = Object.keys(files).length === 1;
    const { manifest, obsolete = [], edited = [] }: Partial<Succession> = lone ? {} : succession(folder, files);
    const all: Files = manifest ? { ...files, [MANIFEST]: manifest } : files;
    const spared = obsolete.filter((name) => isInput(join(folder, name), inputs));
    const removed = obsolete.filter((name) => !spared.includes(name));
    for (const name of Object.keys(all)) checkReplaceable(join(folder, name), inputs);
    shielded(() => replaceFiles(folder, all, removed));
    return [...edited, ...spared];
  } catch (error) {
    throw explainSystemError(error, `write to ${folder}`);
  }
}

/**
 * Writes every file aside, then renames them into place, so that a full disk leaves earlier output whole.
 * If a rename fails, those before it are undone.
 */
function replaceFiles(folder: string, files: Files, removed: string[]): void {
  const names = Object.keys(files);
  const changed: string[] = [];
  mkdirSync(folder, { recursive: true });
  const staging = mkdtempSync(join(folder, ".mfgcast-"));
  try {
    mkdirSync(join(staging, EARLIER));
    for (const name of names) {
      writeFileSync(join(staging, name), files[name]);
      keepCopy(join(folder, name), join(staging, EARLIER, name));
    }
    for (const name of removed) {
      renameSync(join(folder, name), join(staging, EARLIER, name));
      changed.push(name);
    }
    for (const name of names) {
      renameSync(join(staging, name), join(folder, name));
      changed.push(name);
    }
  } catch (error) {
    // If this fails too, the staging folder stays: it has the only copies.
    restore(folder, join(staging, EARLIER), changed);
    rmSync(staging, { recursive: true, force: true });
    throw error;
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

function isInput(path: string, inputs: string[]): boolean {
  const [target, ...sources] = [path, ...inputs].map((each) => statSync(each, { bigint: true, throwIfNoEntry: false }));
  return target !== undefined && sources.some((source) => source?.dev === target.dev && source.ino === target.ino);
}

function checkReplaceable(path: string, inputs: string[]): void {
  if (statSync(path, { throwIfNoEntry: false })?.isDirectory()) {
    throw new InputError(`Cannot write ${path}: it is a folder. Choose another --out.`);
  }
  if (isInput(path, inputs)) throw new InputError(`Writing ${path} would replace the input. Choose another --out.`);
}
