// Usage: npm run build [-- FOLDER]. Builds the package into FOLDER, by default dist.
import { execFileSync } from "node:child_process";
import { rm, writeFile } from "node:fs/promises";
import { join, resolve } from "node:path";
import { z } from "zod";
import { scenarioSchema } from "../src/forecast/scenarios/schema.js";
import { gameSchema } from "../src/forecast/stated/schema.js";
import { problemSchema } from "../src/problem/schema.js";
import { buildCli, ROOT } from "./build/cli.js";
import { buildWeb } from "./build/web.js";

function buildLibrary(folder: string): void {
  const tsc = join(ROOT, "node_modules/typescript/bin/tsc");
  const project = join(ROOT, "tsconfig.lib.json");
  execFileSync(process.execPath, [tsc, "--project", project, "--outDir", join(folder, "lib")], { stdio: "inherit" });
}

async function writeSchemas(folder: string): Promise<void> {
  for (const [name, schema] of Object.entries({ problem: problemSchema, scenario: scenarioSchema, game: gameSchema })) {
    const json = JSON.stringify(z.toJSONSchema(schema, { io: "input" }), null, 2);
    await writeFile(join(folder, `${name}.schema.json`), `${json}\n`);
  }
}

const folder = resolve(process.argv[2] ?? join(ROOT, "dist"));
for (const part of ["lib", "cli"]) await rm(join(folder, part), { recursive: true, force: true });
buildLibrary(folder);
await buildCli(folder);
await buildWeb(folder);
await writeSchemas(folder);
