import { InputError } from "../common/errors.js";
import type { StoredRun } from "../solver/stored.js";
import { runIn } from "../solver/stored.js";
import type { SolveOptions } from "../solver/types.js";
import { readJsonFile } from "./json-file.js";

/** Reads a problem file, or the problem and settings of a stored result. */
export function readProblemFile(path: string): Promise<StoredRun> {
  return readJsonFile(path, runIn);
}

/** The stored settings, under whatever the flags say. */
export function overrideSettings({ settings }: StoredRun, flags: SolveOptions): SolveOptions {
  // The stored lineSearch may be only the default that followed from having no rate.
  const reset = flags.learningRate === undefined ? {} : { lineSearch: undefined };
  // What one method chose does not suit the other.
  const unheld = flags.method === undefined || flags.method === settings.method ? {} : { held: undefined };
  const { optimizer, ...rest } = { ...settings, ...reset, ...unheld, ...flags };
  if (optimizer === "custom")
    throw new InputError("it was made with a program's own optimizer. Choose one with --optimizer.");
  return { ...rest, optimizer };
}
