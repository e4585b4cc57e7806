import type { TestProject } from "vitest/node";
import { buildScratchCli } from "../../scripts/build/scratch.js";

declare module "vitest" {
  interface ProvidedContext {
    cli: string;
    scratch: string;
  }
}

/** One build of the command line for all its tests. Removing it also removes their scratch folders. */
export default async function setup(project: TestProject): Promise<() => Promise<void>> {
  const { main, folder, remove } = await buildScratchCli();
  project.provide("cli", main);
  project.provide("scratch", folder);
  return remove;
}
