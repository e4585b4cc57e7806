import { existsSync } from "node:fs";
import { fileURLToPath } from "node:url";

/** A path in the folder of reference data beside the checkout. */
export function sharedPath(path: string): string {
  return fileURLToPath(new URL(`../../../shared/${path}`, import.meta.url));
}

/** For `skipIf`: users may lack the reference data, but where CI is set its absence is a failure. */
export function lacksShared(path: string): boolean {
  if (existsSync(sharedPath(path))) return false;
  if (process.env.CI) throw new Error(`${sharedPath(path)} is missing, and CI must run the tests that need it.`);
  return true;
}
