import { readdirSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { problemFile } from "./problems.js";
import { mfgcast, scratchFolder } from "./run.js";

it("checks every installed backend", async () => {
  const cwd = scratchFolder(problemFile());
  const { code, stdout } = await mfgcast(["gradcheck", "problem.json", "--json", "--out", "out"], { cwd });
  const { backends } = JSON.parse(stdout);
  expect(code).toBe(0);
  expect(backends.float64.autodiffVsAnalytic).toBeLessThan(1e-11);
  for (const backend of ["cpu", "wasm"]) expect(backends[backend].autodiffVsAnalytic).toBeLessThan(1e-4);
  expect(readdirSync(join(cwd, "out"))).toEqual([
    "gradcheck.csv",
    "gradcheck.json",
    "mfgcast-files.json",
    "taylor.svg",
  ]);
});

it("exits 1 when single precision cannot hold the gradient", async () => {
  // At λ = 3 and T = 2 the Carleman weight reaches e^190, far past the largest float32.
  const cwd = scratchFolder(problemFile({ horizon: 2, method: "paper", parameters: { lambda: 3 } }));
  const { code, stdout, stderr } = await mfgcast(["gradcheck", "--backend", "cpu", "problem.json"], { cwd });
  expect([code, stderr]).toEqual([1, expect.stringMatching(/disagree: autodiff on cpu/)]);
  expect(stdout).toMatch(/autodiff on cpu.*FAILED/);
});
