import { existsSync } from "node:fs";
import { chmod, readFile, writeFile } from "node:fs/promises";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { build, type Plugin } from "esbuild";
import { licenseNotices } from "./licenses.js";

export const ROOT = fileURLToPath(new URL("../..", import.meta.url));

const WASM_BACKEND = "@tensorflow/tfjs-backend-wasm";

/** The WebAssembly backend looks for its binaries beside its own code, so tell it where its package is installed. */
const wasmBinaries: Plugin = {
  name: "wasm-binaries",
  setup(bundler) {
    bundler.onLoad({ filter: /wasm-out[\\/]tfjs-backend-wasm[\w-]*\.js$/ }, async ({ path }) => {
      const folder = `require("node:path").dirname(requireInstalled.resolve("${WASM_BACKEND}"))`;
      return { contents: `var __dirname = ${folder};\n${await readFile(path, "utf8")}` };
    });
  },
};

/** Bundles the command line into `<folder>/cli`, split so that each command loads only what it uses. */
export async function buildCli(folder: string): Promise<string> {
  const outdir = join(folder, "cli");
  const { metafile } = await build({
    absWorkingDir: ROOT,
    entryPoints: { main: "src/cli/main.ts", worker: "src/cli/threads/worker.ts", watchdog: "src/cli/watchdog.ts" },
    outdir,
    bundle: true,
    splitting: true,
    format: "esm",
    platform: "node",
    target: "node20.19",
    mainFields: ["module", "main"],
    alias: { "@tensorflow/tfjs": "./scripts/build/slim-tfjs.ts", "string-width": "./scripts/build/plain-width.cjs" },
    external: [
      "@tensorflow/tfjs-node",
      "@tensorflow/tfjs-backend-webgl",
      "@tensorflow/tfjs-backend-webgpu",
      // Optional or unused imports of Vega and TensorFlow.js.
      "canvas",
      "node-fetch",
    ],
    // Bundled CommonJS still calls `require` for Node's own modules.
    banner: {
      js: 'import{createRequire as makeRequire}from"node:module";const require=makeRequire(import.meta.url),requireInstalled=require;',
    },
    plugins: [wasmBinaries],
    minifyWhitespace: true,
    legalComments: "linked",
    logLevel: "error",
    metafile: true,
  });
  const bundled = Object.keys(metafile.inputs).map((path) => join(ROOT, path));
  await writeFile(join(outdir, "licenses.txt"), licenseNotices(bundled.filter((path) => existsSync(path))));
  const main = join(outdir, "main.js");
  await chmod(main, 0o755);
  return main;
}
