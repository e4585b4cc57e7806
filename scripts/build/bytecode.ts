import { execFileSync } from "node:child_process";
import { copyFile, writeFile } from "node:fs/promises";
import { basename, join } from "node:path";
import { fileURLToPath } from "node:url";
import type { OutputFile } from "esbuild";
import { build } from "rolldown";

/**
 * A module as a script for load-chunk.cjs, as Node 20 can keep the bytecode of no other kind. Rolldown converts it, since
 * esbuild would put each export behind two getters, which slow every loop that calls into another chunk.
 */
async function scriptOf({ path, text }: OutputFile): Promise<string> {
  const { output } = await build({
    input: path,
    platform: "node",
    external: (name) => name !== path,
    makeAbsoluteExternalsRelative: false,
    treeshake: false,
    plugins: [{ name: "chunk", resolveId: () => path, load: () => text }],
    transform: { define: { "import.meta.url": "moduleUrl" } },
    logLevel: "silent",
    write: false,
    output: {
      format: "cjs",
      exports: "named",
      esModule: true,
      dynamicImportInCjs: false,
      comments: false,
      minify: { compress: false, mangle: false },
    },
  });
  const ascii = output[0].code.replace(
    /[^\0-\x7f]/g,
    (letter) => `\\u${letter.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );
  return `(function(module,exports,require,requireInstalled,moduleUrl){${ascii.replace(/^#!.*/, "")}\n})`;
}

export async function writeChunks(outdir: string, modules: OutputFile[], entries: string[]): Promise<void> {
  for (const module of modules) {
    const content = module.path.endsWith(".js") ? await scriptOf(module) : module.text;
    await writeFile(join(outdir, basename(module.path)), content);
  }
  await copyFile(fileURLToPath(new URL("load-chunk.cjs", import.meta.url)), join(outdir, "load-chunk.cjs"));
  await writeFile(join(outdir, "package.json"), '{ "type": "commonjs" }\n');
  for (const name of entries) {
    const stub = `#!/usr/bin/env node\nrequire("./load-chunk.cjs").load("./${name}-entry.js");\n`;
    await writeFile(join(outdir, `${name}.js`), stub, { mode: 0o755 });
  }
}

/** Runs each command, and keeps the bytecode of all that they have used. */
export function saveBytecode(outdir: string, commands: string[][]): void {
  const loader = JSON.stringify(join(outdir, "load-chunk.cjs"));
  const program = `const { load, saveBytecode } = require(${loader}); process.on("exit", saveBytecode); load("./main-entry.js");`;
  for (const command of commands)
    execFileSync(process.execPath, ["-e", program, "main", ...command], { stdio: "pipe" });
}
