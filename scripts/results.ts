import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { ROOT } from "./build/cli.js";

/** Writes into a folder of results/. Unlike `--out`, it leaves the files of other runs there. */
export function writeResults(folder: string, files: Record<string, string>): void {
  mkdirSync(join(ROOT, "results", folder), { recursive: true });
  for (const [name, content] of Object.entries(files)) writeFileSync(join(ROOT, "results", folder, name), content);
}
