import { describe, expect, it } from "vitest";
import { exactSolution } from "../../src/experiments/exact.js";
import { planRuns } from "../../src/experiments/sweep/plan.js";
import { prepare } from "../../src/experiments/sweep/prepare.js";
import { performRun } from "../../src/experiments/sweep/run.js";
import { parseSweep } from "../../src/experiments/sweep/schema.js";

const problem = { horizon: 1, grid: { space: [3], time: 3 }, u0: [0, 1, 0], m0: 0.5, parameters: { d: 7 } };

function plan(file: object) {
  const sweep = parseSweep(file);
  return planRuns(sweep, sweep.problem);
}

describe("a sweep's plan", () => {
  it("has every combination, in the file's order", () => {
    const runs = plan({ problem, vary: { optimizer: ["adam", "sgd"], lambda: [0, 1] } });
    expect(runs.map(({ values }) => Object.values(values).join())).toEqual(["adam,0", "adam,1", "sgd,0", "sgd,1"]);
  });

  it("puts each value where it belongs, and keeps the rest of the problem", () => {
    const [run] = plan({ problem, vary: { lambda: [1], kernel: ["x*y"], backend: ["wasm"], start: ["rough"] } });
    const prepared = prepare(run);
    expect(prepared.problem).toEqual({ ...problem, kernel: "x*y", parameters: { d: 7, lambda: 1 } });
    expect(prepared.options).toEqual({ backend: "wasm", start: expect.anything() });
  });

  it("varies an equilibrium's terminal value, and adds noise to what a problem gives", async () => {
    const exact = exactSolution({ grid: { space: [11], time: 6 }, horizon: 0.5, classical: true });
    const runs = plan({ ...exact, vary: { terminal: [exact.problem.terminal, 0], noiseLevel: [0] } });
    const [right, wrong] = await Promise.all(runs.map(performRun));
    expect([right.status, right.message]).toEqual(["converged", ""]);
    expect(right.errorU).toBeLessThan(0.01);
    expect(wrong.errorU).toBeGreaterThan(0.5);
  });

  it("measures errors against a stated truth", async () => {
    const exact = exactSolution({ grid: { space: [21], time: 11 }, horizon: 0.5 });
    const result = await performRun(plan({ ...exact, vary: {} })[0]);
    expect(result.errorM).toBeLessThan(0.02);
    expect(result.heldErrorM).toBeGreaterThan(0.1);
  });

  const hundred = Array.from({ length: 100 }, (_, i) => i + 1);
  it.each([
    [{ vary: {} }, /either "problem"/],
    [{ problem, vary: { lamda: [1] } }, /unknown key "lamda"/],
    [{ problem, vary: { lambda: 1 } }, /vary.lambda: expected array/],
    [{ problem, vary: { lambda: [1, -1] } }, /vary.lambda\[1\].*-1/],
    [{ problem, vary: { lambda: [1, 1] } }, /lists 1 twice/],
    [{ problem, vary: { seed: [1, 2] } }, /Add "noiseLevel"/],
    [{ problem, vary: { kernel: [1, "x*z"] } }, /vary.kernel lists "x\*z".*unknown name/],
    [{ problem, vary: { grid: [problem.grid, { space: [5], time: 3 }] } }, /vary.grid.*u0: expected 5 entries/],
    [{ problem, vary: { lambda: hundred, d: hundred, c: hundred } }, /1000000 runs/],
    [{ problem, vary: { d: [1] }, charts: [{ x: "lambda", y: "J" }] }, /charts\[0\].x/],
    [{ problem, vary: { d: [1] }, charts: [{ x: "d", y: "errorU" }] }, /needs a true solution/],
    [{ vary: { test: ["1.1"], diffusion: [2] } }, /fix diffusion/],
    [{ version: 2, problem, vary: {} }, /later mfgcast/],
  ])("refuses a bad file at once: %#", (file, message) => {
    expect(() => plan(file)).toThrow(message);
  });
});
