import * as tf from "@tensorflow/tfjs";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { fieldErrors } from "../../src/experiments/accuracy.js";
import { exactSolution } from "../../src/experiments/exact.js";
import { paperCase } from "../../src/experiments/paper/case.js";
import { PAPER_TESTS } from "../../src/experiments/paper/tests.js";
import { createObjective } from "../../src/functional/objective.js";
import { createFunctional, type ProblemSpec, type SolveOptions, solve } from "../../src/index.js";
import { METRICS, OPTIMIZERS } from "../../src/solver/names.js";
import { randomProblems, SMALL } from "../support/problems.js";

describe("every optimizer and metric", () => {
  test.each(OPTIMIZERS)("%s reaches the same minimiser, and leaks no tensors", async (optimizer) => {
    const expected = await solve(SMALL);
    const before = tf.memory().numTensors;
    const solution = await solve(SMALL, { optimizer, metric: "gauss-newton" });
    expect(solution.status).toBe("converged");
    expect(fieldErrors(solution, expected).u).toBeLessThan(1e-3);
    expect(tf.memory().numTensors).toBe(before);
  });

  test.each(METRICS.flatMap((metric) => (["paper", "robust"] as const).map((method) => ({ metric, method }))))(
    "L-BFGS under $metric minimises a well-conditioned $method problem",
    async ({ metric, method }) => {
      const problem = { ...SMALL, method, parameters: { lambda: 0, alpha: 0.1, d: 1 } };
      const solution = await solve(problem, { optimizer: "lbfgs", metric, gradient: "analytic" });
      expect(solution.status).toBe("converged");
      expect(solution.J / (await solve(problem)).J).toBeCloseTo(1, 7);
    },
  );

  test("with a learning rate, sgd under the Euclidean metric is plain gradient descent", async () => {
    const own = createFunctional(SMALL);
    const { u, m } = own.start();
    const [byU] = tf.grads((u, m) => own.J(u, m))([u, m]);
    const expected = tf.sub(u, tf.mul(1e-4, byU)).arraySync() as number[][];
    const solution = await solve(SMALL, { metric: "euclidean", learningRate: 1e-4, maxIterations: 1 });
    expect(solution.u[0]).toEqual((await solve(SMALL, { maxIterations: 0 })).u[0]);
    for (const [i, value] of expected[1].entries()) expect(solution.u[1][i]).toBeCloseTo(value, 5);
    expect(solution.u[1]).not.toEqual(solution.u[0]);
  });

  test("a caller's optimizer takes the steps, and is left usable", async () => {
    const optimizer = tf.train.momentum(0.5, 0.2);
    const solution = await solve(SMALL, { optimizer });
    expect(solution.status).toBe("converged");
    expect(solution.settings.optimizer).toBe("custom");
    expect((await optimizer.getWeights())[0].tensor.dataSync()[0]).toBe(solution.iterations);
  });
});

describe("endings", () => {
  test.each<[string, SolveOptions, RegExp]>([
    ["iteration-limit", { maxIterations: 1 }, /Allow more/],
    ["iteration-limit", { metric: "euclidean", maxIterations: 60 }, /default metric/],
    ["diverged", { metric: "euclidean", learningRate: 1 }, /lower learning rate/],
    ["stalled", { optimizer: tf.train.sgd(-1) }, /not the minimiser/],
  ])("%s", async (status, options, message) => {
    const solution = await solve(SMALL, options);
    expect(solution).toMatchObject({ status, message: expect.stringMatching(message) });
    expect(solution.trustHorizon).toEqual({ time: 0, limitedBy: "convergence" });
    expect(solution.u.flat().every(Number.isFinite)).toBe(true);
  });

  test("a timer can cancel a solve, and neither that nor a failing callback leaks", async () => {
    const before = tf.memory().numTensors;
    const endless = { metric: "euclidean", learningRate: 1e-12, maxIterations: 1e9 } as const;
    expect((await solve(SMALL, { ...endless, signal: AbortSignal.timeout(20) })).status).toBe("cancelled");
    const onProgress = () => {
      throw new Error("mine");
    };
    await expect(solve(SMALL, { onProgress })).rejects.toThrow("mine");
    expect(tf.memory().numTensors).toBe(before);
  });

  test("a steady state converges, although J is zero", async () => {
    const solution = await solve({ horizon: 1, grid: { space: [7], time: 4 }, kernel: 0, u0: 0, m0: 0.5 });
    expect(solution).toMatchObject({ status: "converged", J: 0 });
  });

  test("float32 warns of a grid that is too fine", async () => {
    const run = (nodes: number) =>
      solve({ ...SMALL, diffusion: 1, grid: { space: [nodes], time: 3 } }, { backend: "cpu", maxIterations: 0 });
    expect((await run(21)).warnings).toEqual([]);
    expect((await run(201)).warnings.join()).toMatch(/too fine for float32/);
  });

  test.each([
    [{ backend: "gpu" }, /backend: .*"gpu"/],
    [{ optimiser: "adam" }, /unknown key "optimiser"/],
    [{ start: { u: [[1]], m: [[1]] } }, /start.u: expected 5 entries/],
  ])("the options %j are refused", async (options, message) => {
    await expect(solve(SMALL, options as any)).rejects.toThrow(message);
  });
});

describe("the result", () => {
  test("repeats exactly from its JSON, and reports every iteration", async () => {
    const seen: number[] = [];
    const first = await solve(SMALL, { optimizer: "adam", onProgress: ({ J }) => seen.push(J) });
    const { problem, settings } = JSON.parse(JSON.stringify(first));
    expect((await solve(problem, settings)).u).toEqual(first.u);
    expect(seen).toEqual(first.history.map(({ J }) => J));
    expect(Object.values(first.parts).reduce((a, b) => a + b)).toBeCloseTo(first.J, 12);
  });

  test("F(t) is the size of the residuals over that of the data", async () => {
    // Held constant, u = 0 and m = 1/2 leave L1 = ∫ m = 1 and L2 = 0.
    const { relativeCost } = await solve(
      { horizon: 1, grid: { space: [5], time: 3 }, u0: 0, m0: 0.5 },
      { maxIterations: 0 },
    );
    expect(relativeCost).toEqual([2, 2]);
  });

  test("warns when the density sharpens to the spacing of the nodes", async () => {
    const herding = {
      diffusion: 0.1,
      kernel: "-0.5*exp(-4*(x-y)^2)",
      u0: "0.1*cos(pi*x)",
      m0: "exp(-6*(x-0.2)^2) + 0.1",
    };
    const run = (horizon: number) => solve({ ...herding, horizon, grid: { space: [31], time: 16 } });
    expect((await run(1)).warnings.join()).toMatch(/too sharp for this grid/);
    expect((await run(0.2)).warnings).toEqual([]);
  });

  test("a constant added to u0 changes neither the trust horizon nor the noise that is found", async () => {
    const { problem } = paperCase(PAPER_TESTS["3.1"]);
    const run = (offset: number) =>
      solve(
        { ...problem, noise: undefined, u0: (problem.u0 as number[]).map((value) => value + offset) },
        { gradient: "analytic" },
      );
    const [plain, shifted] = [await run(0), await run(1000)];
    expect(shifted.trustHorizon).toEqual(plain.trustHorizon);
    expect(shifted.noise.u0).toBeCloseTo(plain.noise.u0, 8);
  });

  test("float32 does not claim to converge when an offset in u0 swamps its digits", async () => {
    const problem = { ...SMALL, method: "robust", u0: `1e5 + ${SMALL.u0}` } as const;
    expect((await solve(problem, { backend: "wasm", maxIterations: 30 })).status).not.toBe("converged");
    expect((await solve(problem)).status).toBe("converged");
  });

  test.each<[Partial<ProblemSpec>, RegExp]>([
    [{ m0: 5000, kernel: 0, horizon: 0.1 }, /^$/],
    [{ horizon: 0.001 }, /^$/],
    [{ m0: new Array(9).fill(0.5).with(2, -0.4) }, /m0\[2\] is -0.4, at the node x = -0.5/],
    [{ u0: "2 * cos(pi * x)", horizon: 2, parameters: { dataWeight: 1e-4 } }, /exact u0 could not be met/],
    [
      {
        m0: "0.5 + 0.45*cos(3*pi*x)",
        grid: { space: [41], time: 11 },
        noise: { m0: 0.01 },
        parameters: { dataWeight: 1e-8 },
      },
      /far from the data/,
    ],
    [{ noise: { u0: 1e-200 }, horizon: 0.1, grid: { space: [21], time: 11 } }, /^$/],
  ])("robust converges on %j, with the warning %s", async (change, warning) => {
    const { status, warnings } = await solve({ ...SMALL, method: "robust", ...change });
    expect([status, warnings.join()]).toEqual(["converged", expect.stringMatching(warning)]);
  });

  test("is trusted throughout for a true solution, but not through a blow-up or under heavy noise", async () => {
    const { problem } = exactSolution({ grid: { space: [21], time: 11 } });
    expect((await solve(problem)).trustHorizon).toEqual({ time: 1, limitedBy: "horizon" });
    const blowUp = await solve(paperCase(PAPER_TESTS["3.1"]).problem, { method: "paper" });
    expect(blowUp.trustHorizon.limitedBy).toBe("residual");
    expect(blowUp.trustHorizon.time).toBeLessThan(0.9);
    const unsure = await solve({ ...problem, noise: { u0: 0.5 } }, { method: "paper" });
    expect(unsure.trustHorizon.limitedBy).toBe("noise");
  });
});

describe("the density under robust", () => {
  const BUMP = "max(0, 1 - x^2/0.09)^2";

  test.each<[string, ProblemSpec]>([
    ["a noisy bump", paperCase(PAPER_TESTS["2.1"]).problem],
    [
      "little diffusion",
      { horizon: 1, grid: { space: [21], time: 11 }, diffusion: 0.02, u0: "0.3*sin(pi*x/2)", m0: BUMP },
    ],
    ["no diffusion", { horizon: 1, grid: { space: [31], time: 11 }, diffusion: 0, u0: "0.1*sin(pi*x/2)", m0: BUMP }],
  ])("converges in a few steps where it touches zero, and tells of a dip: %s", async (_, problem) => {
    let least = 0;
    const onProgress: SolveOptions["onProgress"] = ({ snapshot }) => {
      least = Math.min(...(snapshot().m as number[][]).flat());
    };
    const solution = await solve(problem, { onProgress });
    expect(solution.status).toBe("converged");
    expect(solution.iterations).toBeLessThan(40);
    expect(Math.min(...solution.minimum)).toBe(0);
    expect(/dipped/.test(solution.warnings.join())).toBe(
      least < -1e-4 * Math.max(...(solution.m as number[][]).flat()),
    );
  });

  test("is non-negative and keeps its mass however the solve ends", async () => {
    await fc.assert(
      fc.asyncProperty(
        randomProblems.filter(({ terminal, observations }) => !terminal && !observations),
        fc.constantFrom(1, 25),
        fc.constantFrom(...METRICS),
        async (problem, maxIterations, metric) => {
          const { mass, minimum } = await solve(problem, {
            method: "robust",
            gradient: "analytic",
            maxIterations,
            metric,
          });
          expect(Math.min(...minimum)).toBeGreaterThanOrEqual(0);
          for (const each of mass)
            expect(each / createObjective(problem).problem.populations[0].mass).toBeCloseTo(1, 10);
        },
      ),
      { seed: 1, numRuns: 25 },
    );
  });
});

test("J as a tensor function serves a descent of one's own", async () => {
  await tf.setBackend("cpu");
  const own = createFunctional(SMALL);
  const start = own.start();
  const [u, m] = [tf.variable(start.u), tf.variable(start.m)];
  const before = own.J(u, m).dataSync()[0];
  const optimizer = tf.train.adam(0.005);
  for (let step = 0; step < 30; step++) {
    optimizer.minimize(() => own.J(u, m), false, [u, m]);
    const feasible = own.project(u, m);
    u.assign(feasible.u);
    m.assign(feasible.m);
  }
  expect(before / (await solve(SMALL)).startJ).toBeCloseTo(1, 4);
  expect(own.J(u, m).dataSync()[0]).toBeLessThan(before / 2);
  expect((u.arraySync() as number[][])[0]).toEqual((start.u.arraySync() as number[][])[0]);
  expect(() => own.J(tf.zeros([2, 2]), m)).toThrow(/shape \[5,9\]/);
});
