import * as tf from "@tensorflow/tfjs";
import { describe, expect, test } from "vitest";
import { fieldErrors } from "../../src/experiments/accuracy.js";
import { exactSolution } from "../../src/experiments/exact.js";
import { heldConstant } from "../../src/experiments/nodes.js";
import { trueError } from "../../src/experiments/test-bed/errors.js";
import { type Fields, type ProblemSpec, solve } from "../../src/index.js";
import { FLOAT32_BACKENDS } from "../support/backends.js";
import { manufactured1d, manufactured2d } from "../support/manufactured.js";

type Case = { problem: ProblemSpec; truth: Fields };

const fromTheEnd = ({ problem, truth }: Case): Case => ({
  problem: { ...problem, u0: undefined, terminal: truth.u.at(-1) },
  truth,
});

const GAME: ProblemSpec = {
  horizon: 1,
  grid: { space: [15], time: 9 },
  diffusion: 0.1,
  kernel: "0.5 * exp(-4 * (x - y)^2)",
  m0: "0.1 + exp(-6 * (x - 0.3)^2)",
  terminal: "0.2 * sin(pi * x / 2)",
};

test.each<[string, (n: number) => Case]>([
  ["a manufactured solution", (n) => fromTheEnd(manufactured1d(2 * n + 1, n + 1))],
  ["a coupled 2-D solution", (n) => fromTheEnd(manufactured2d([n + 1, 2 * n + 1], n + 1))],
  [
    "the exact solution in 2-D",
    (n) => exactSolution({ grid: { space: [n + 1, n + 1], time: n + 1 }, horizon: 0.5, classical: true }),
  ],
  [
    "the exact solution in 3-D",
    (n) => exactSolution({ grid: { space: [n + 1, n + 1, n + 1], time: n / 2 + 1 }, horizon: 0.2, classical: true }),
  ],
])("the error falls with order 2 on %s", async (_, make) => {
  const found = [];
  for (const { problem, truth } of [make(8), make(16)]) {
    const solution = await solve(problem);
    expect(solution).toMatchObject({ status: "converged", warnings: [] });
    found.push(fieldErrors(solution, truth));
  }
  for (const field of ["u", "m"] as const) {
    expect(Math.log2(found[0][field] / found[1][field])).toBeCloseTo(2, 0);
    expect(found[1][field]).toBeLessThan(0.01);
  }
});

describe("an equilibrium", () => {
  test.each(["float64", ...FLOAT32_BACKENDS] as const)(
    "is also what the loop finds on %s from a cold start",
    async (backend) => {
      const cold = await solve(GAME, { start: heldConstant(GAME), backend, metric: "gauss-newton" });
      const { u, m } = fieldErrors(cold, await solve(GAME));
      expect(cold.status).toBe("converged");
      expect(cold.iterations).toBeGreaterThan(1);
      expect(Math.max(u, m)).toBeLessThan(1e-4);
    },
  );

  test("keeps its mass and its ends, under either time scheme", async () => {
    for (const theta of [0.5, 1]) {
      const { status, mass, u, m } = await solve({ ...GAME, parameters: { theta } });
      expect(status).toBe("converged");
      for (const each of mass) expect(each).toBeCloseTo(mass[0], 10);
      expect([u[8], m[0]]).toEqual([heldConstant(GAME).u[0], heldConstant(GAME).m[0]]);
    }
  });

  test("does not ring on a step in the density", async () => {
    const heat = { horizon: 0.5, grid: { space: [81], time: 11 }, kernel: 0, terminal: 0, m0: "x < 0 ? 1 : 0" };
    const m = (await solve(heat)).m[10] as number[];
    const slowest = (2 / Math.PI) * Math.exp((-0.5 * Math.PI ** 2) / 4);
    for (const [i, value] of m.entries())
      expect(Math.abs(value - 0.5 - slowest * Math.cos((Math.PI * i) / 80))).toBeLessThan(0.03);
  });

  test("says what it ignores, and needs one of u0 and terminal", async () => {
    expect((await solve({ ...GAME, parameters: { alpha: 1 } })).warnings.join()).toMatch(/ignores alpha/);
    await expect(solve({ ...GAME, u0: 0 })).rejects.toThrow(/u0 and terminal are both given/);
    await expect(solve({ ...GAME, terminal: undefined })).rejects.toThrow(/u0 is missing.*or terminal/);
  });
});

describe("the error estimate of an equilibrium", () => {
  test.each([3, 4, 5, 9])("covers the error on %i nodes", async (nodes) => {
    const on = (finer: number) => ({ ...GAME, grid: { space: [finer * (nodes - 1) + 1], time: 41 } });
    const [solution, fine] = [await solve(on(1)), await solve(on(16))];
    const thin = (field) => field.map((row) => row.filter((_, node) => node % 16 === 0));
    const error = trueError(solution, { u: thin(fine.u), m: thin(fine.m) });
    expect(solution.estimatedError.m[40]).toBeGreaterThan(error.m[40]);
  });

  test("puts the pull of a term down to the penalty, and says when that changes the mass", async () => {
    const problem = { ...GAME, grid: { space: [31], time: 17 } };
    const { trustHorizon, warnings } = await solve(problem, { term: (_, m) => tf.mul(0.01, tf.sum(tf.square(m))) });
    expect(trustHorizon.limitedBy).toBe("penalty");
    expect(warnings.join()).toMatch(/changes the mass/);
  });
});

test("an equilibrium from a negative density is refused", () =>
  expect(solve({ ...GAME, m0: "0.5 + x" })).rejects.toThrow(/m0: it falls to -0.5/));
