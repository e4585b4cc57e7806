import * as tf from "@tensorflow/tfjs";
import { expect, test } from "vitest";
import { fieldErrors } from "../../src/experiments/accuracy.js";
import { AnalyticGradient } from "../../src/functional/analytic/gradient.js";
import { createObjective } from "../../src/functional/objective.js";
import { startingFields } from "../../src/functional/start.js";
import { type ProblemSpec, type SolveOptions, solve } from "../../src/index.js";
import { cholesky, solveFactored } from "../../src/numerics/dense.js";
import { nestFields } from "../../src/solver/diagnostics.js";
import { FLOAT32_BACKENDS } from "../support/backends.js";
import { SMALL } from "../support/problems.js";

type Term = NonNullable<SolveOptions["term"]>;

const entropy: Term = (_, m) => tf.mul(0.5, tf.sum(tf.mul(m, tf.log(m))));

/** Dense Newton on hand-derived gradients: no tensors, and none of the solver. */
function denseMinimiser(problem: ProblemSpec, termGradient: (m: number) => number) {
  const objective = createObjective(problem);
  const analytic = new AnalyticGradient(objective);
  const z = startingFields(objective);
  const half = z.length / 2;
  const free = [...z.keys()].filter((i) => i % half >= objective.problem.grid.size);
  const gradient = (at: Float64Array) => {
    const whole = analytic.at(at);
    return free.map((i) => whole[i] + (i < half ? 0 : termGradient(at[i])));
  };
  for (let step = 0; step < 40; step++) {
    const rows = free.map((i) => {
      const [above, below] = [1e-6, -1e-6].map((nudge) => gradient(z.with(i, z[i] + nudge)));
      return above.map((value, j) => (value - below[j]) / 2e-6);
    });
    const factor = [0, 1e-3, 0.1, 10].map((shift) => cholesky(rows, shift)).find(Boolean);
    for (const [j, move] of solveFactored(factor as any, gradient(z)).entries())
      z[free[j]] -= (step < 10 ? 0.3 : 1) * move;
  }
  expect(Math.hypot(...gradient(z))).toBeLessThan(1e-8);
  return nestFields(z, objective.problem)[0];
}

const MILD: ProblemSpec = { ...SMALL, parameters: { lambda: 0, alpha: 0.01, d: 10 } };

test.each(["float64", ...FLOAT32_BACKENDS] as const)(
  "a term with a logarithm on %s reaches the dense minimiser",
  async (backend) => {
    const expected = denseMinimiser(MILD, (m) => 0.5 * (Math.log(m) + 1));
    const solution = await solve(MILD, { term: entropy, backend });
    const { u, m } = fieldErrors(solution, expected);
    expect(solution.status).toBe("converged");
    expect(Math.max(u, m)).toBeLessThan(backend === "float64" ? 1e-5 : 1e-3);
    expect(fieldErrors(await solve(MILD), expected).m).toBeGreaterThan(0.01);
    expect(Object.values(solution.parts).reduce((a, b) => a + b)).toBeCloseTo(solution.J, 12);
    expect(solution.parts.term).toBeLessThan(0);
  },
);

const slopes = (field: tf.Tensor) => tf.sub(tf.slice(field, [0, 1], [-1, -1]), tf.slice(field, [0, 0], [-1, 40]));

test.each<[string, Term]>([
  ["entropy", entropy],
  ["a barrier", (_, m) => tf.mul(-0.01, tf.sum(tf.log(m)))],
  ["a penalty on slopes", (u) => tf.mul(10, tf.sum(tf.square(slopes(u))))],
  ["smoothed total variation", (_, m) => tf.sum(tf.sqrt(tf.add(1e-3, tf.square(slopes(m)))))],
  ["a target for one mean", (u) => tf.mul(100, tf.square(tf.sub(tf.mean(tf.slice(u, [10, 0], [1, 20])), 0.3)))],
])("%s converges under every method and question", async (_, term) => {
  const forecast = { ...SMALL, grid: { space: [41], time: 11 } };
  const before = tf.memory().numTensors;
  for (const problem of [forecast, { ...forecast, method: "robust" as const }]) {
    expect((await solve(problem, { term, maxIterations: 100 })).status).toBe("converged");
  }
  const gentle: Term = (u, m) => tf.mul(1e-3, term(u, m));
  expect((await solve({ ...forecast, u0: undefined, terminal: 0 }, { term: gentle, maxIterations: 100 })).status).toBe(
    "converged",
  );
  expect(tf.memory().numTensors).toBe(before);
});

test("a term may hold tensors of the caller's backend, which stay usable", async () => {
  await tf.setBackend("cpu");
  const target = tf.fill([9], 0.5);
  const term: Term = (_, m) => tf.sum(tf.squaredDifference(m, target));
  const [onDefault, onWasm] = [await solve(MILD, { term }), await solve(MILD, { term, backend: "wasm" })];
  expect(onWasm.J / onDefault.J).toBeCloseTo(1, 5);
  expect(tf.sum(target).dataSync()[0]).toBe(4.5);
});

test.each<[Term, SolveOptions, RegExp]>([
  [(u) => tf.sum(tf.erf(u)), {}, /float64 backend.* has no Erf op/],
  [(u) => tf.square(u) as tf.Scalar, {}, /scalar tensor.*shape \[5,9\]/],
  [(u) => tf.scalar(u.dataSync()[0]), {}, /cannot be read/],
  [entropy, { gradient: "analytic" }, /does not cover term/],
])("a term that cannot be used gets a clear error: %#", async (term, options, message) => {
  await expect(solve(SMALL, { term, ...options })).rejects.toThrow(message);
  expect((await solve(SMALL)).status).toBe("converged");
});

test("a term that is not finite is named", async () => {
  const { message } = await solve(SMALL, { term: (u) => tf.sum(tf.log(u)) });
  expect(message).toMatch(/^Diverged: the term is NaN/);
});
