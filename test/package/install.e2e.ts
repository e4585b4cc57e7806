import { spawn } from "node:child_process";
import { once } from "node:events";
import { cp, readdir, readFile, stat, symlink } from "node:fs/promises";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { build } from "esbuild";
import { beforeAll, describe, expect, it, onTestFinished } from "vitest";
import { ROOT } from "../../scripts/build/cli.js";
import { runPage } from "./manual.js";
import { cloneInto, sh, USER_ENV, useFolder } from "./shell.js";

/** Each turns a fresh clone into something to give to `npm install`. */
const SOURCES: Record<string, (clone: string) => Promise<string>> = {
  async "npm pack"(clone) {
    await symlink(join(ROOT, "node_modules"), join(clone, "node_modules"), "junction");
    const printed = await sh(clone, "npm pack --silent");
    return join(clone, printed.trim().split("\n").at(-1) as string);
  },
  "a git URL": async (clone) => `git+${pathToFileURL(clone)}`,
};

describe.each(Object.keys(SOURCES))("installed from %s", (source) => {
  const [clone, project] = [useFolder(), useFolder()];
  const installed = join(project, "node_modules/mfgcast");

  beforeAll(async () => {
    await cloneInto(clone);
    await cp(new URL("user", import.meta.url), project, { recursive: true });
    await sh(project, 'npm init --yes && npm install "$1"', await SOURCES[source](clone));
  });

  it("holds the product and its manual, and no sources or tests", async () => {
    const entries = (await readdir(installed)).filter((name) => name !== "node_modules");
    expect(entries.sort()).toEqual(["LICENSE", "README.md", "dist", "docs", "examples", "package.json"]);
    expect(await sh(project, `node -p 'require("mfgcast/problem.schema.json").title'`)).toBe("mfgcast problem\n");
    expect(await sh(project, `node -p 'require("mfgcast/scenario.schema.json").required'`)).toContain("name");
  });

  it("forecasts", async () => {
    const sample = join(installed, "examples/sample.csv");
    const { periods } = JSON.parse(await sh(project, 'npx mfgcast forecast "$1" --horizon 2 --json', sample));
    expect(periods).toHaveLength(2);
    for (const { shares } of periods) expect(shares.reduce((a: number, b: number) => a + b)).toBeCloseTo(1, 6);
  });

  it("finds its WebAssembly and its sweep workers", async () => {
    const sweep = JSON.stringify({ vary: { test: ["1.1"], method: ["paper"], backend: ["wasm"] } });
    expect(await sh(project, 'echo "$1" | npx mfgcast sweep - --json', sweep)).toContain('"converged"');
  });

  it.each(["--module nodenext", "--module esnext --moduleResolution bundler"])("has types under %s", async (flags) => {
    const tsc = join(ROOT, "node_modules/typescript/bin/tsc");
    const command = `node "$1" --strict --noEmit --skipLibCheck --target es2022 ${flags} typed.mts`;
    expect(await sh(project, command, tsc)).toBe("");
  });

  it("bundles for a browser, with nothing from Node", async () => {
    const entryPoints = [join(project, "typed.mts")];
    const { outputFiles } = await build({
      entryPoints,
      bundle: true,
      format: "esm",
      platform: "browser",
      write: false,
    });
    expect(outputFiles[0].text).toContain("mfgcast-forecast");
  });

  it("shares the user's TensorFlow.js, and leaves their backend and tensors alone", async () => {
    const cores = JSON.parse(await sh(project, `npm query '[name="@tensorflow/tfjs-core"]'`));
    expect(cores).toHaveLength(1);
    expect(JSON.parse(await sh(project, "node own-tensorflow.mjs"))).toEqual({
      solvedOn: ["float64", "wasm"],
      backendsSeen: ["cpu"],
      tensorsLeft: 0,
      ownTensor: [1, 2, 3],
      gradientShape: [5, 9],
    });
  });

  it("serves the page, and every file of it", async () => {
    const server = spawn(join(project, "node_modules/.bin/mfgcast"), ["web", "--port", "0"], { env: USER_ENV });
    onTestFinished(() => void server.kill());
    const [message] = await Promise.race([once(server.stdout, "data"), once(server.stderr, "data")]);
    expect(String(message)).toContain("http://127.0.0.1:");
    const [url] = String(message).match(/http:\S+/) as string[];
    expect(await (await fetch(url)).text()).toMatch(/<script type="module"[^>]* src="\.\/assets\//);
    const assets = await readdir(join(installed, "dist/web/assets"));
    expect(assets.filter((name) => name.endsWith(".wasm"))).not.toEqual([]);
    for (const name of assets) {
      const served = Buffer.from(await (await fetch(`${url}assets/${name}`)).arrayBuffer());
      expect(served.equals(await readFile(join(installed, "dist/web/assets", name))), name).toBe(true);
    }
    expect((await fetch(`${url}package.json`)).status).toBe(404);
  });

  // The two installs hold the same files, so once is enough.
  if (source === "npm pack") {
    it.each([
      ["tutorial.md", "that move came most from North"],
      ["api.md", "converged"],
    ])("runs the commands and code in docs/%s", async (page, printed) => {
      expect(await runPage(join(installed, "docs", page), project)).toContain(printed);
    });

    it("is not built again by npx in the clone that was packed", async () => {
      const builtAt = async (): Promise<number> => (await stat(join(clone, "dist/cli/main.js"))).mtimeMs;
      const before = await builtAt();
      expect(await sh(clone, "npx mfgcast --version")).toMatch(/^\d+\.\d+/);
      expect(await builtAt()).toBe(before);
    });
  }
});
