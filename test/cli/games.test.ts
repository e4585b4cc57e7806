import { readFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { expect, it } from "vitest";
import { mfgcast, scratchFolder } from "./run.js";

const sample = resolve("examples/sample.csv");

it.each(["crowd-seeking", "consensus", "polarisation"])("fits the example game %s", async (name) => {
  const flags = ["--game", resolve(`examples/${name}.json`), "--window", "8", "--horizon", "1", "--json"];
  const { status, estimates, inferred } = JSON.parse((await mfgcast(["forecast", sample, ...flags])).stdout);
  expect(status).toBe("converged");
  expect(estimates.nu.value).toBeGreaterThan(0);
  expect(inferred).toHaveLength(9);
});

it("writes what was learnt, and scores the game beside the default model", async () => {
  const game = { diffusion: 0.1, kernel: "-kappa * (x - y)^2", unknowns: { kappa: 0.1 } };
  const cwd = scratchFolder({ "game.json": JSON.stringify(game) });
  const flags = ["--game", "game.json", "--window", "8", "--origins", "1", "--out", "out"];
  const { code, stdout } = await mfgcast(["forecast", sample, ...flags], { cwd });
  expect(code).toBe(0);
  expect(stdout).toMatch(/unknown +estimate +standard error\nkappa/);
  const read = (file: string) => readFileSync(join(cwd, "out", file), "utf8");
  const { value, standardError } = JSON.parse(read("forecast.json")).estimates.kappa;
  expect(read("estimates.csv")).toBe(`unknown,value,standardError\nkappa,${value},${standardError}\n`);
  expect(read("inferred.csv").trim().split("\n")).toHaveLength(1 + 12 * 5);
  for (const text of ["Where people are pulled", "against the surveys", "default model"])
    expect(read("report.html")).toContain(text);
});

it("names the file of a game that it refuses", async () => {
  const { code, stderr } = await mfgcast(["backtest", sample, "--game", resolve("examples/two-camps.json")]);
  expect(stderr).toMatch(/two-camps\.json: a game takes .* remove grid, horizon, u0, m0/);
  expect(code).toBe(2);
});
