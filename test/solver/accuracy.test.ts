import { describe, expect, test } from "vitest";
import { fieldErrors } from "../../src/experiments/accuracy.js";
import { exactSolution } from "../../src/experiments/exact.js";
import { withPaperNoise } from "../../src/experiments/noise.js";
import { paperCase } from "../../src/experiments/paper/case.js";
import { PAPER_TESTS } from "../../src/experiments/paper/tests.js";
import type { ProblemSpec } from "../../src/problem/spec.js";
import { solve } from "../../src/solver/solve.js";
import type { Fields, SolveOptions } from "../../src/solver/types.js";
import { FLOAT32_BACKENDS } from "../support/backends.js";
import { manufactured1d, manufactured2d } from "../support/manufactured.js";
import { hasReference, median, reference } from "../support/problems.js";

type Case = { problem: ProblemSpec; truth?: Fields };

async function errors({ problem, truth }: Case, options: SolveOptions = {}) {
  const solution = await solve(problem, options);
  expect(solution.status).toBe("converged");
  return fieldErrors(solution, truth as Fields);
}

async function medianErrors({ problem, truth }: Case, seeds: number, method: "paper" | "robust") {
  const all = [];
  for (let seed = 1; seed <= seeds; seed++) {
    all.push(await errors({ problem: withPaperNoise(problem, 0.03, seed), truth }, { method, gradient: "analytic" }));
  }
  return { u: median(all.map(({ u }) => u)), m: median(all.map(({ m }) => m)) };
}

describe.skipIf(!hasReference)("against the SciPy peer", () => {
  test.each(["test-1.1", "test-1.2", "test-2.1", "test-2.2", "test-3.1", "fine-2.2"])("%s", async (name) => {
    const expected = reference(`${name}.expected`);
    const { status, startJ, J } = await solve(reference(name));
    expect(status).toBe("converged");
    expect(Math.abs(startJ / expected.startJ - 1)).toBeLessThan(1e-10);
    expect(J).toBeLessThanOrEqual(1.0001 * expected.J);
  });

  test.each<SolveOptions>([
    ...FLOAT32_BACKENDS.map((backend) => ({ backend })),
    { gradient: "analytic" },
    { optimizer: "adam" },
    { metric: "gauss-newton" },
  ])("Test 1.1 with %j is within 2%", async (options) => {
    const { u, m } = await errors({ problem: reference("test-1.1"), truth: reference("test-1.1.expected") }, options);
    expect(Math.max(u, m)).toBeLessThan(0.02);
  });
});

describe.each(["paper", "robust"] as const)("%s converges under grid refinement", (method) => {
  test.each([
    ["the exact solution", (n: number) => exactSolution({ grid: { space: [2 * n + 1], time: n + 1 } })],
    ["a manufactured solution", (n: number) => manufactured1d(2 * n + 1, n + 1)],
    ["a coupled 2-D solution on unequal axes", (n: number) => manufactured2d([0.75 * n + 1, n / 2 + 1], n / 2 + 1)],
  ])("to %s", async (_, make) => {
    const found = [];
    for (const n of [8, 16, 32]) found.push(await errors(make(n), { method }));
    for (const field of ["u", "m"] as const) {
      expect(found[1][field]).toBeLessThan(0.7 * found[0][field]);
      expect(found[2][field]).toBeLessThan(0.7 * found[1][field]);
      expect(found[2][field]).toBeLessThan(0.06);
    }
  });
});

test.each(["kernel", "r", "f", "source"] as const)(
  "the manufactured solution notices a wrong sign in %s",
  async (name) => {
    const { problem, truth } = manufactured1d(33, 17);
    const right = await errors({ problem, truth });
    const wrong = fieldErrors(await solve({ ...problem, [name]: `-(${problem[name]})` }, { maxIterations: 30 }), truth);
    expect(wrong.u + wrong.m).toBeGreaterThan(5 * (right.u + right.m));
  },
);

describe("robust", () => {
  test.each([
    ["1.1", 0.07, 0.04],
    ["1.2", 0.16, 0.04],
  ] as const)("Test %s under the paper's noise, over 20 seeds", async (name, u, m) => {
    const found = await medianErrors(paperCase(PAPER_TESTS[name], { noiseLevel: 0 }), 20, "robust");
    expect(found.u).toBeLessThanOrEqual(u);
    expect(found.m).toBeLessThanOrEqual(m);
  });

  test.each([
    { grid: { space: [41], time: 21 } },
    { grid: { space: [41, 41], time: 21 }, horizon: 0.5 },
    { grid: { space: [11, 9, 10], time: 6 }, horizon: 0.2 },
  ])("the clean exact solution on %j", async (options) => {
    const { u, m } = await errors(exactSolution(options));
    expect(u).toBeLessThanOrEqual(0.06);
    expect(m).toBeLessThanOrEqual(0.02);
  });

  test("does no worse than paper on a noisy coupled problem", async () => {
    const coupled = manufactured1d(21, 11);
    const [robust, paper] = [await medianErrors(coupled, 7, "robust"), await medianErrors(coupled, 7, "paper")];
    expect(robust.u).toBeLessThanOrEqual(paper.u);
    expect(robust.m).toBeLessThanOrEqual(paper.m);
  });

  test("inexact first steps do not throw it off, in float32 or under conjugate gradients", async () => {
    for (const [backend, nodes] of [
      ["wasm", 21],
      ["float64", 35],
    ] as const) {
      for (const seed of [2, 3]) {
        const noisy = paperCase(PAPER_TESTS["1.1"], { seed, grid: { space: [nodes], time: 11 } });
        expect((await errors(noisy, { backend, maxIterations: 15 })).u).toBeLessThan(0.15);
      }
    }
  });

  test.each(["2.1", "2.2", "3.1"] as const)("keeps to the data of Test %s, and reports the blow-up", async (name) => {
    const { problem } = paperCase(PAPER_TESTS[name]);
    const { status, u, noise, trustHorizon } = await solve(problem, { gradient: "analytic" });
    const moved = (u[0] as number[]).map((value, i) => value - (problem.u0 as number[])[i]);
    expect(status).toBe("converged");
    expect(Math.hypot(...moved) / Math.sqrt(moved.length)).toBeLessThan(3 * noise.u0);
    expect(trustHorizon.time).toBeLessThan(0.9);
  });

  test("warns, and trusts nothing, when a stated weight lets it leave the data", async () => {
    const { problem } = paperCase(PAPER_TESTS["2.2"]);
    const { warnings, trustHorizon, parameters } = await solve({ ...problem, parameters: { dataWeight: 1 } });
    expect(parameters.dataWeight).toBe(1);
    expect(warnings.join()).toMatch(/far from the data/);
    expect(trustHorizon.time).toBe(0);
  });

  test("solves past t = 1, with a weaker weight", async () => {
    const { problem, truth } = paperCase(PAPER_TESTS["1.1-long"]);
    expect((await errors({ problem, truth })).u).toBeLessThan(0.15);
  });
});
