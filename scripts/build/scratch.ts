import { mkdtemp, rm, symlink, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { buildCli, ROOT } from "./cli.js";

/** Builds the command line in a temporary folder, for tests and scripts that must not depend on the state of dist/. */
export async function buildScratchCli(): Promise<{ main: string; folder: string; remove(): Promise<void> }> {
  const folder = await mkdtemp(join(tmpdir(), "mfgcast-build-"));
  await symlink(join(ROOT, "node_modules"), join(folder, "node_modules"), "junction");
  await writeFile(join(folder, "package.json"), '{ "type": "module" }\n');
  return { main: await buildCli(join(folder, "dist")), folder, remove: () => rm(folder, { recursive: true }) };
}
