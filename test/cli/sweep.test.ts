import { existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { setTimeout } from "node:timers/promises";
import Papa from "papaparse";
import { describe, expect, it } from "vitest";
import { problemFile } from "./problems.js";
import { mfgcast, scratchFolder, start } from "./run.js";

const ARGS = ["sweep", "sweep.json", "--out", "out", "--json", "--workers", "2"];

function folderWith(vary: object): string {
  return scratchFolder({ ...problemFile(), "sweep.json": JSON.stringify({ problem: "problem.json", vary }) });
}

async function sweep(cwd: string, ...flags: string[]) {
  const { code, stdout, stderr } = await mfgcast([...ARGS, ...flags], { cwd });
  return { code, stderr, runs: JSON.parse(stdout).runs as any[] };
}

describe("mfgcast sweep", () => {
  it("writes one tidy table and charts for the example", async () => {
    const out = scratchFolder();
    expect((await mfgcast(["sweep", resolve("examples/sweep.json"), "--out", out])).code).toBe(0);
    const { data } = Papa.parse<any>(readFileSync(join(out, "sweep.csv"), "utf8").trim(), { header: true });
    expect(data).toHaveLength(18);
    expect(data[17]).toMatchObject({ run: "18", noiseLevel: "0.03", method: "robust", seed: "3", status: "converged" });
    expect(readdirSync(out)).toContain("errorU-by-noiseLevel-method.svg");
  });

  it("gives what solve gives", async () => {
    const { runs } = await sweep(folderWith({ method: ["paper"], lambda: [1, 2] }));
    const cwd = scratchFolder(problemFile({ method: "paper", parameters: { lambda: 1 } }));
    expect(runs[0].J).toBe(JSON.parse((await mfgcast(["solve", "problem.json", "--json"], { cwd })).stdout).J);
    expect(runs[1].J).not.toBe(runs[0].J);
  });

  it("tabulates the estimates of unknowns, and adds no noise to surveys", async () => {
    const observations = [0, 1, 2].map((t) => ({ t, counts: [40 + 15 * t, 200, 600 - 100 * t, 200, 40 + 15 * t] }));
    const problem = { horizon: 3, grid: { space: [5], time: 4 }, diffusion: "nu", unknowns: { nu: 0.1 }, observations };
    const folder = (vary: object) => scratchFolder({ "sweep.json": JSON.stringify({ problem, vary }) });
    const cwd = folder({ kernel: [0, 1] });
    const [{ estimates }] = (await sweep(cwd)).runs;
    const { data } = Papa.parse<any>(readFileSync(join(cwd, "out/sweep.csv"), "utf8").trim(), { header: true });
    expect(data[0]["nu.standardError"] / estimates.nu.standardError).toBeCloseTo(1, 5);
    const { stderr } = await mfgcast(ARGS, { cwd: folder({ noiseLevel: [0.1] }) });
    expect(stderr).toMatch(/noiseLevel: .* has none/);
  });

  it("goes on after a run fails", async () => {
    const { code, runs } = await sweep(folderWith({ backend: ["webgl", "float64"], maxIterations: [0, 100] }));
    expect(runs.map((run) => run.status)).toEqual(["error", "error", "iteration-limit", "converged"]);
    expect(code).toBe(1);
  });

  it("resumes after a kill", async () => {
    const cwd = folderWith({ noiseLevel: [0.01], seed: Array.from({ length: 60 }, (_, i) => i) });
    const store = join(cwd, "out/runs");
    const finished = () => (existsSync(store) ? readdirSync(store).filter((name) => name.endsWith(".json")) : []);
    const { child, done } = start(ARGS, { cwd });
    while (finished().length < 2 && child.exitCode === null) await setTimeout(5);
    child.kill("SIGKILL");
    await done;
    const [damaged, ...kept] = finished();
    const earlier = kept.map((name) => JSON.parse(readFileSync(join(store, name), "utf8")));
    writeFileSync(join(store, damaged), "{");

    const { runs, stderr } = await sweep(cwd);
    expect(stderr).toContain(`Resuming: ${kept.length} of 60`);
    expect(runs.filter((run) => run.status === "converged")).toHaveLength(60);
    for (const { values, result } of earlier) expect(runs[values.seed].seconds).toBe(result.seconds);
  });

  it("reuses no run of a changed problem", async () => {
    const cwd = folderWith({ lambda: [1] });
    const before = await sweep(cwd);
    writeFileSync(join(cwd, "problem.json"), problemFile({ diffusion: 0.5 })["problem.json"]);
    const after = await sweep(cwd);
    expect(after.stderr).not.toContain("Resuming");
    expect(after.runs[0].J).not.toBe(before.runs[0].J);
  });

  it("splits into shards, which a run without --shard joins", async () => {
    const cwd = folderWith({ d: [1, 10, 100] });
    const shards = await Promise.all(["1/2", "2/2"].map((shard) => sweep(cwd, "--shard", shard)));
    expect(shards.map(({ runs }) => runs.map((run) => run.run))).toEqual([[1, 3], [2]]);
    const joined = await sweep(cwd);
    expect(joined.stderr).toContain("Resuming: 3 of 3");
    expect(joined.runs).toEqual([shards[0].runs[0], shards[1].runs[0], shards[0].runs[1]]);
  });
});
