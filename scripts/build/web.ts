import { writeFile } from "node:fs/promises";
import { join } from "node:path";
import { build, type Plugin } from "vite";
import { CONTENT_SECURITY_POLICY } from "../../src/web/policy.js";
import { ROOT } from "./cli.js";
import { licenseNotices } from "./licenses.js";

const policy: Plugin = {
  name: "content-security-policy",
  transformIndexHtml: () => [
    { tag: "meta", attrs: { "http-equiv": "Content-Security-Policy", content: CONTENT_SECURITY_POLICY } },
  ],
};

const rolldownOptions = { checks: { pluginTimings: false } };

/** Keeps shared code out of the worker's entry file, which a browser may run again if another file imports it. */
const sharedByTasks = {
  name: "common",
  tags: ["$initial" as const],
  test: (id: string): boolean => !/worker[\\/](main|tasks)\.ts$/.test(id),
};

/** Builds the browser app into `<folder>/web`, as plain files that work under any path of any host. */
export async function buildWeb(folder: string): Promise<string> {
  const outDir = join(folder, "web");
  // Vite's own list of licences leaves out what workers bundle.
  const bundled = new Set<string>();
  const inventory: Plugin = { name: "inventory", moduleParsed: ({ id }) => void bundled.add(id) };
  await build({
    configFile: false,
    root: join(ROOT, "src/web"),
    base: "./",
    // Each backend is then a file of its own, loaded when it is chosen.
    resolve: { alias: [{ find: /^@tensorflow\/tfjs$/, replacement: join(ROOT, "scripts/build/slim-tfjs.ts") }] },
    worker: {
      format: "es",
      plugins: () => [inventory],
      rolldownOptions: { ...rolldownOptions, output: { codeSplitting: { groups: [sharedByTasks] } } },
    },
    plugins: [policy, inventory],
    build: { outDir, emptyOutDir: true, chunkSizeWarningLimit: 1000, modulePreload: false, rolldownOptions },
    logLevel: "warn",
  });
  await writeFile(join(outDir, "licenses.txt"), licenseNotices(bundled));
  return outDir;
}
