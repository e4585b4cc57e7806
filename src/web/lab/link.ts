import { InputError, quote } from "../../common/errors.js";
import { validate } from "../../common/validate.js";
import { type LabSettings, settingsSchema } from "./settings.js";

const VERSION = "1";

export function isLabLink(hash: string): boolean {
  return hash === "#lab" || hash.startsWith("#lab?");
}

/**
 * The settings as a URL's fragment, which no server sees. All are spelled out, formulas too, so that the link means
 * the same whatever a later release's defaults are.
 */
export function toLink(settings: LabSettings): string {
  // The file comes first, so that a link cut short lacks settings, and is refused.
  const { file, ...rest } = settings;
  const entries = Object.entries(file === undefined ? rest : { file, ...rest }).map(([name, value]) => [
    name,
    String(value),
  ]);
  return `#lab?${new URLSearchParams([["v", VERSION], ...entries])}`;
}

/** Browsers take addresses of a megabyte or two, and escaping trebles a file's length. */
const LONGEST_LINKED_FILE = 200_000;

export function fitsInLink({ file = "" }: LabSettings): boolean {
  return file.length <= LONGEST_LINKED_FILE;
}

/** The settings in a fragment, or none for a plain `#lab`. */
export function fromLink(hash: string): LabSettings | undefined {
  const query = new URLSearchParams(hash.slice("#lab".length));
  const names = [...query.keys()];
  if (names.length === 0) return undefined;
  const { v: version, ...settings } = Object.fromEntries(query);
  if (version === undefined) throw new InputError("it has no version (v)");
  if (version !== VERSION) {
    throw new InputError(
      `its version is ${quote(version)}, and this mfgcast reads version ${VERSION}; try a later one`,
    );
  }
  const repeated = names.find((name, index) => names.indexOf(name) < index);
  if (repeated !== undefined) throw new InputError(`it gives ${quote(repeated)} twice`);
  const missing = Object.entries(settingsSchema.shape).flatMap(([name, schema]) =>
    query.has(name) || schema.safeParse(undefined).success ? [] : [name],
  );
  if (missing.length > 0) throw new InputError(`it lacks ${missing.join(", ")}; it may have been cut short`);
  return validate(settingsSchema, settings, "the settings");
}
