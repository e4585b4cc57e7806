import { mkdtemp, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import type { TestProject } from "vitest/node";
import { buildWeb } from "../../scripts/build/web.js";
import { serveApp } from "../../src/cli/server.js";

declare module "vitest" {
  interface ProvidedContext {
    url: string;
    /** Holds the built app, as web/. */
    folder: string;
  }
}

/** One build of the app, behind the server of `mfgcast web`. */
export default async function setup(project: TestProject): Promise<() => Promise<void>> {
  const folder = await mkdtemp(join(tmpdir(), "mfgcast-web-"));
  // Vitest sets this to "test", for which Vite would make a development build.
  process.env.NODE_ENV = "production";
  const { url, close } = await serveApp(await buildWeb(folder), 0);
  project.provide("url", url);
  project.provide("folder", folder);
  return async () => {
    await close();
    await rm(folder, { recursive: true });
  };
}
