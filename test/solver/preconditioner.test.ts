import fc from "fast-check";
import { expect, test, vi } from "vitest";
import { seededRandom } from "../../src/common/random.js";
import { CompiledFunctional } from "../../src/functional/compiled.js";
import { createObjective } from "../../src/functional/objective.js";
import { startingFields } from "../../src/functional/start.js";
import { conjugateGradients } from "../../src/numerics/conjugate-gradients.js";
import { dot, norm, relativeDistance, split } from "../../src/numerics/vectors.js";
import type { ProblemSpec } from "../../src/problem/spec.js";
import { type Hessian, multiplier } from "../../src/solver/metric/hessian.js";
import type { Plan } from "../../src/solver/metric/plans.js";
import { Preconditioner } from "../../src/solver/metric/preconditioner.js";

const { normal } = seededRandom(5);
const noise = (length: number) => Float64Array.from({ length }, normal);

function factored(spec: ProblemSpec, plan: Plan) {
  const objective = createObjective(spec);
  const point = new CompiledFunctional(objective).at(startingFields(objective));
  const hessian = { point };
  const preconditioner = new Preconditioner(objective, plan);
  expect(preconditioner.factor(hessian, 0)).toBe(true);
  const multiply = multiplier(hessian);
  const solveTo = (tolerance: number) => {
    const whitened = (move: Float64Array) => preconditioner.whiten(multiply(preconditioner.unwhiten(move)));
    const { x, iterations } = conjugateGradients(whitened, preconditioner.whiten(point.gradient()), tolerance, 5000);
    return { step: preconditioner.unwhiten(x), iterations };
  };
  return { preconditioner, solveTo, grid: objective.problem.grid, size: point.fields.length };
}

const bump: ProblemSpec = {
  horizon: 0.5,
  grid: { space: [13, 11], time: 7 },
  diffusion: 0.3,
  u0: "0.1*sin(pi*x1/2)",
  m0: "exp(-(x1^2 + x2^2)/0.2)",
  parameters: { alpha: 1e-5 },
};

test("whitening is the transpose of unwhitening, which keeps the held data and the mass", () => {
  const space = fc.array(fc.integer({ min: 3, max: 6 }), { minLength: 1, maxLength: 3 });
  const theta = fc.double({ min: 0.5, max: 1, noNaN: true });
  fc.assert(
    fc.property(space, theta, fc.boolean(), fc.boolean(), (space, theta, marches, noisy) => {
      const spec: ProblemSpec = {
        horizon: 0.5,
        grid: { space, time: 4 },
        r: "-1 - t*x1/2",
        f: "x1",
        u0: "0.3*cos(2*x1)",
        m0: "2 + x1",
        noise: { u0: noisy ? 0.01 : 0, m0: noisy ? 0.01 : 0 },
        parameters: { theta },
      };
      const { preconditioner, grid, size } = factored(spec, { counts: space.map(() => 2), marches });
      const [move, gradient] = [noise(size), noise(size)];
      const fields = preconditioner.unwhiten(move);
      const rounding = 1e-12 * norm(fields);
      const mismatch = dot(fields, gradient) - dot(move, preconditioner.whiten(gradient));
      expect(Math.abs(mismatch)).toBeLessThan(rounding * norm(gradient));
      const [u, m] = split(fields, 2).map((field) => split(field, 4));
      for (const level of m) expect(Math.abs(dot(grid.cells, level))).toBeLessThan(rounding);
      expect([norm(u[0]) > 0, norm(m[0]) > 0]).toEqual([noisy, noisy]);
    }),
    { seed: 1, numRuns: 40 },
  );
});

test("with constant coefficients the rough modes' blocks are exact", () => {
  const uniform = { ...bump, u0: 0, m0: 1, f: 0.5, kernel: 0, source: "exp(x1*x2 + t)" };
  for (const marches of [false, true])
    expect(factored(uniform, { counts: [2, 2], marches }).solveTo(1e-3).iterations).toBeLessThan(4);
});

test("where the density varies strongly, the march finds the exact block's step in a tenth of the iterations", () => {
  const plain = factored(bump, { counts: [4, 4], marches: false }).solveTo(1e-8);
  const marched = factored(bump, { counts: [4, 4], marches: true }).solveTo(1e-8);
  const exact = factored(bump, { counts: [13, 11], marches: false }).solveTo(1e-10);
  expect(marched.iterations).toBeLessThan(plain.iterations / 10);
  expect(relativeDistance(marched.step, exact.step)).toBeLessThan(1e-5);
});

test("a large grid's matrices in slabs give the factors that they give whole", () => {
  const objective = createObjective({ ...bump, grid: { space: [65, 49], time: 15 }, r: "-1 - t * x1 / 2" });
  const functional = new CompiledFunctional(objective);
  const point = functional.at(startingFields(objective).map((value, i) => value + 1e-3 * Math.sin(i)));
  const gradient = noise(point.fields.length);
  const whitened = (hessian: Hessian) => {
    const preconditioner = new Preconditioner(objective, { counts: [3, 3], marches: false });
    expect(preconditioner.factor(hessian, 0)).toBe(true);
    return preconditioner.whiten(gradient);
  };
  const hessian = { point, multipliers: point.residuals.map((residual) => 1e-6 * residual) };
  expect([...point.slabs(false)].map(({ count }) => count)).toEqual([6, 6, 2]);
  const inSlabs = whitened(hessian);
  vi.spyOn(point as never, "stepsAtOnce").mockReturnValue(14 as never);
  expect([...point.slabs(false)]).toHaveLength(1);
  expect(relativeDistance(inSlabs, whitened(hessian))).toBeLessThan(1e-12);
});
