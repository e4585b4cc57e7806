import { spawn } from "node:child_process";
import { once } from "node:events";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, inject, it } from "vitest";
import { problemFile } from "./problems.js";
import { scratchFolder } from "./run.js";

/** Loaded before the command line. It presses Ctrl-C as the work starts, or from within a step that never ends. */
const PRELOADS = {
  "between steps": `
    const press = () => (process.listenerCount("SIGINT") ? process.kill(process.pid, "SIGINT") : wait());
    const wait = () => require("node:worker_threads").isMainThread && setTimeout(press, 1000).unref();
    wait();`,
  "in a step": `
    const { exp } = Math;
    Math.exp = (x) => {
      if (x !== -12.345) return exp(x);
      process.kill(process.pid, "SIGINT");
      for (;;);
    };`,
  "between two renames": `
    const fs = require("node:fs");
    const { renameSync } = fs;
    fs.renameSync = (...paths) => {
      fs.renameSync = renameSync;
      require("node:module").syncBuiltinESMExports();
      renameSync(...paths);
      process.kill(process.pid, process.env.SIGNAL);
      for (const end = Date.now() + 2000; Date.now() < end; );
    };
    require("node:module").syncBuiltinESMExports();`,
};

const LARGE = { grid: { space: [101], time: 41 } };
const ENDLESS = ["--metric", "euclidean", "--max-iterations", "1000000000"];

async function interrupted(
  when: keyof typeof PRELOADS,
  args: string[],
  files: Record<string, string>,
  SIGNAL = "SIGINT",
) {
  const cwd = scratchFolder({ ...files, "result.json": "earlier", "fields.csv": "earlier" });
  const preload = join(scratchFolder({ "press.cjs": PRELOADS[when] }), "press.cjs");
  const child = spawn(process.execPath, ["--require", preload, inject("cli"), ...args, "--out", "."], {
    cwd,
    env: { ...process.env, SIGNAL },
  });
  const [stderr, [code, signal]] = await Promise.all([child.stderr.toArray(), once(child, "close")]);
  const kept = ["result.json", "fields.csv"].filter((name) => readFileSync(join(cwd, name), "utf8") === "earlier");
  const leftovers = readdirSync(cwd).filter((name) => name.startsWith("."));
  return { code: code ?? signal, stderr: stderr.join(""), kept: kept.length, leftovers };
}

describe.skipIf(process.platform === "win32")("Ctrl-C", () => {
  const ended = { code: 130, stderr: "mfgcast: interrupted.\n", kept: 2, leftovers: [] };
  const stuck = problemFile({ ...LARGE, f: "exp(-12.345 + 0 * x)" });
  const sweep = JSON.stringify({
    problem: "problem.json",
    vary: { metric: ["euclidean"], maxIterations: [1e9, 2e9], tolerance: [1e-300] },
  });

  it("ends a small solve between two steps, and keeps earlier output", async () => {
    expect(await interrupted("between steps", ["solve", "problem.json", ...ENDLESS], problemFile())).toEqual(ended);
  });

  it.each(["solve", "gradcheck"])("ends %s in the middle of a step", async (command) => {
    expect(await interrupted("in a step", [command, "problem.json"], stuck)).toEqual(ended);
  });

  it("ends a sweep on its threads", async () => {
    const run = await interrupted("between steps", ["sweep", "sweep.json"], { ...problemFile(), "sweep.json": sweep });
    expect(run).toMatchObject({ ...ended, stderr: expect.stringContaining("interrupted") });
  });

  it("waits until the output is whole", async () => {
    const args = ["solve", "problem.json", "--max-iterations", "0"];
    expect(await interrupted("between two renames", args, problemFile(LARGE))).toEqual({ ...ended, kept: 0 });
  });

  it("waits for that on SIGTERM too, and then ends by it", async () => {
    const args = ["solve", "problem.json", "--max-iterations", "0"];
    const run = await interrupted("between two renames", args, problemFile(), "SIGTERM");
    expect(run).toMatchObject({ code: "SIGTERM", kept: 0, leftovers: [] });
  });
});
