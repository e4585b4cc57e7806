import { existsSync } from "node:fs";
import { mkdir, readFile, writeFile } from "node:fs/promises";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { build, type Plugin } from "esbuild";
import { saveBytecode, writeChunks } from "./bytecode.js";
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
  const entryPoints = { main: "src/cli/main.ts", worker: "src/cli/threads/worker.ts", watchdog: "src/cli/watchdog.ts" };
  const { metafile, outputFiles } = await build({
    absWorkingDir: ROOT,
    entryPoints,
    entryNames: "[name]-entry",
    write: false,
    outdir,
    bundle: true,
    splitting: true,
    format: "esm",
    platform: "node",
    target: "node20.19",
    mainFields: ["module", "main"],
    alias: {
      "@tensorflow/tfjs": "./scripts/build/slim-tfjs.ts",
      "string-width": "./scripts/build/plain-width.cjs",
      // Its build for Node awaits an optional package, which a script cannot do. SVG needs no canvas.
      "vega-canvas": "./node_modules/vega-canvas/build/vega-canvas.browser.js",
    },
    external: [
      "@tensorflow/tfjs-node",
      "@tensorflow/tfjs-backend-webgl",
      "@tensorflow/tfjs-backend-webgpu",
      // TensorFlow.js imports this, but does not use it here.
      "node-fetch",
    ],
    plugins: [wasmBinaries],
    minifyWhitespace: true,
    legalComments: "linked",
    logLevel: "error",
    metafile: true,
  });
  await mkdir(outdir, { recursive: true });
  await writeChunks(outdir, outputFiles, Object.keys(entryPoints));
  const example = (name: string): string => join(ROOT, "examples", name);
  saveBytecode(outdir, [
    ["forecast", example("sample.csv")],
    ["solve", example("equilibrium.json")],
    ["solve", example("two-dimensions.json")],
  ]);
  const bundled = Object.keys(metafile.inputs).map((path) => join(ROOT, path));
  await writeFile(join(outdir, "licenses.txt"), licenseNotices(bundled.filter((path) => existsSync(path))));
  return join(outdir, "main.js");
}
