import { execFileSync } from "node:child_process";
import { copyFile, writeFile } from "node:fs/promises";
import { basename, join } from "node:path";
import { fileURLToPath } from "node:url";
import { type OutputFile, transform } from "esbuild";

/** Writes the bundler's modules as scripts for load-chunk.cjs, as Node 20 can keep the bytecode of no others. */
export async function writeChunks(outdir: string, modules: OutputFile[], entries: string[]): Promise<void> {
  for (const { path, text } of modules) {
    const options = { define: { "import.meta.url": "moduleUrl" }, supported: { "dynamic-import": false } };
    const script = async (): Promise<string> => {
      const { code } = await transform(text, {
        ...options,
        format: "cjs",
        minifyWhitespace: true,
        legalComments: "none",
      });
      const ascii = code.replace(/[^\0-\x7f]/g, (letter) => `\\u${letter.charCodeAt(0).toString(16).padStart(4, "0")}`);
      return `(function(module,require,requireInstalled,moduleUrl){${ascii.replace(/^#!.*/, "")}\n})`;
    };
    await writeFile(join(outdir, basename(path)), path.endsWith(".js") ? await script() : text);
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
