import { readFileSync } from "node:fs";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { seededRandom } from "../../src/common/random.js";
import { fieldErrors } from "../../src/experiments/accuracy.js";
import { exactSolution } from "../../src/experiments/exact.js";
import { flatten } from "../../src/experiments/nodes.js";
import { trueError } from "../../src/experiments/test-bed/errors.js";
import { forecastOf, randomGame } from "../../src/experiments/test-bed/games.js";
import { type ProblemSpec, solve } from "../../src/index.js";
import { relativeDistance } from "../../src/numerics/vectors.js";
import { createGrid } from "../../src/problem/grid.js";
import { nest, sample, spaceCoordinates } from "../../src/problem/sample.js";
import { lacksShared, sharedPath } from "../support/shared.js";

const times = (values: any, factor: number): any =>
  Array.isArray(values) ? values.map((each) => times(each, factor)) : values * factor;

/** The same game with x, t, u and m in units that are X, T, U and M times smaller. */
function inUnits(problem: ProblemSpec, [X, T, U, M]: number[]): ProblemSpec {
  const scaled = (formula: unknown, factor: number) =>
    `${factor} * (${String(formula)
      .replace(/\b[xy]\b/g, `($&/${X})`)
      .replace(/\bt\b/g, `(t/${T})`)})`;
  const nodes = (name: "u0" | "m0", factor: number) =>
    Array.isArray(problem[name]) ? times(problem[name], factor) : scaled(problem[name], factor);
  return {
    domain: [[-X, X]],
    horizon: problem.horizon * T,
    grid: problem.grid,
    diffusion: ((problem.diffusion as number) * X ** 2) / T,
    r: ((problem.r as number) * X ** 2) / (T * U),
    kernel: scaled(problem.kernel, U / (T * M * X)),
    source: scaled(problem.source, U / T),
    u0: nodes("u0", U),
    m0: nodes("m0", M),
  };
}

test("a change of units only rescales the result", async () => {
  const factors = fc.array(
    fc.double({ min: -3, max: 4, noNaN: true }).map((power) => 10 ** power),
    { minLength: 4, maxLength: 4 },
  );
  await fc.assert(
    fc.asyncProperty(fc.nat(1000), fc.constantFrom(0, 0.02, "formulas"), factors, async (seed, noise, units) => {
      const game = await randomGame(seed, { space: [15], time: 9 });
      const problem =
        noise === "formulas"
          ? { ...game.problem, terminal: undefined, u0: "0.05 * sin(pi * x / 2)", horizon: 0.3 }
          : forecastOf(game, noise as number, seed);
      const [plain, rescaled] = [await solve(problem), await solve(inUnits(problem, units))];
      const back = { u: times(rescaled.u, 1 / units[2]), m: times(rescaled.m, 1 / units[3]) };
      expect([plain.status, rescaled.status]).toEqual(["converged", "converged"]);
      expect(Math.max(...Object.values(fieldErrors(back, plain)))).toBeLessThan(1e-3);
      expect(rescaled.trustHorizon.time / units[1]).toBeCloseTo(plain.trustHorizon.time, 9);
    }),
    { seed: 1, numRuns: 12 },
  );
});

test("a result's parameters, stated, give the same result", async () => {
  const game = await randomGame(3, { space: [15], time: 9 });
  for (const parameters of [{}, { lambda: 1 }, { alpha: 1e-4 }]) {
    const problem = { ...forecastOf(game, 0.02, 1), parameters };
    const first = await solve(problem);
    expect((await solve({ ...problem, parameters: first.parameters })).J / first.J).toBeCloseTo(1, 7);
  }
});

test("a steady state that a kernel holds in place stays there", async () => {
  // For m = e^(u/ν) and K = 2 x y, L1 = 0 with u_t constant: ν u″ + u′²/2 + 2 x · (mean of x) + s is the same at every x.
  const problem: ProblemSpec = { horizon: 0.5, grid: { space: [41], time: 21 }, diffusion: 0.3 };
  const grid = createGrid(problem);
  const u = "(0.3 * sin(pi * x / 2))";
  const m = sample("m", `exp(${u} / 0.3) / 2`, spaceCoordinates(grid));
  const mass = m.reduce((sum, each, i) => sum + each * grid.cells[i], 0);
  const hamiltonian = `(-0.3 * pi^2 / 4 * ${u} + (0.15 * pi * cos(pi * x / 2))^2 / 2)`;
  const solution = await solve({
    ...problem,
    kernel: `(1 - ${hamiltonian}) * (1 + y) / ${mass + m.reduce((sum, each, i) => sum + each * grid.cells[i] * grid.axes[0][i], 0)}`,
    u0: u,
    m0: nest(m, [41]),
    noise: { m0: 0 },
  });
  const truth = { u: solution.t.map(() => solution.u[0]), m: solution.t.map(() => solution.m[0]) };
  const errors = trueError(solution, truth);
  expect(Math.max(...errors.u)).toBeLessThan(0.04);
  expect(Math.max(...errors.m)).toBeLessThan(0.01);
});

test("the estimate covers the error on random games, without being far above it", async () => {
  const ratios: number[] = [];
  for (let seed = 501; seed <= 510; seed++) {
    const game = await randomGame(seed, { space: [21], time: 11 });
    const solution = await solve(forecastOf(game, seed % 2 ? 0.02 : 0, seed));
    const errors = trueError(solution, game.truth);
    for (const [level, t] of solution.t.entries()) {
      if (t <= solution.trustHorizon.time) expect(errors.u[level]).toBeLessThan(0.25);
      if (level >= 5)
        ratios.push(
          ...(["u", "m"] as const).map((field) => solution.estimatedError[field][level] / errors[field][level]),
        );
    }
  }
  ratios.sort((a, b) => a - b);
  expect(ratios[Math.floor(0.15 * ratios.length)]).toBeGreaterThan(1);
  expect(ratios[ratios.length >> 1]).toBeLessThan(5);
});

test("an equilibrium's estimate bounds the grid's error", async () => {
  const { problem, truth } = exactSolution({ grid: { space: [21], time: 11 }, horizon: 0.5, classical: true });
  const solution = await solve(problem);
  const errors = trueError(solution, truth);
  for (const field of ["u", "m"] as const) {
    expect(solution.estimatedError[field][5] / errors[field][5]).toBeGreaterThan(1);
    expect(solution.estimatedError[field][5] / errors[field][5]).toBeLessThan(4);
  }
});

test("a problem with no solution up to T ends soon, and a horizon below the time that it names has one", async () => {
  const problem = {
    horizon: 1,
    grid: { space: [41], time: 21 },
    diffusion: 0.01,
    u0: "sin(pi*x/2)",
    m0: "0.05 + exp(-12*(x+0.3)^2)",
  };
  const { status, message, iterations } = await solve(problem);
  expect([status, iterations < 30]).toEqual(["stalled", true]);
  const time = Number(/near t = ([\d.]+\d)/.exec(message)?.[1]);
  // Without diffusion, paths cross at t = 4/π².
  expect(Math.abs(time - 4 / Math.PI ** 2)).toBeLessThan(0.15);
  expect((await solve({ ...problem, horizon: 0.6 * time })).status).toBe("converged");
});

describe.skipIf(lacksShared("hard"))("the hard cases", () => {
  const hard = (name: string) => JSON.parse(readFileSync(sharedPath(`hard/${name}.json`), "utf8"));

  test("game 02 on [0, 100] is as right as on [−1, 1]", async () => {
    const game = JSON.parse(readFileSync(sharedPath("games/02-repel-bump.json"), "utf8"));
    const [found, truth] = [(await solve(hard("units-repel-0-100"))).m[20], (await solve(game)).m[20]].map(flatten);
    const mass = (m: Float64Array) => m.reduce((a, b) => a + b);
    expect(
      relativeDistance(
        found.map((each) => (each * mass(truth)) / mass(found)),
        truth,
      ),
    ).toBeLessThan(0.02);
  });

  test("the paper's run up to T = 2 is followed from a larger α", async () => {
    const { status, message, J } = await solve(hard("paper-up-to-2"));
    expect([status, message]).toEqual(["converged", expect.stringContaining("lowering α")]);
    // A cold descent is still at 2.9e10 after 2,000 steps.
    expect(J).toBeLessThan(4.2e9);
  });

  test("clean data do well, and noisy data are not trusted too far", async () => {
    expect(((await solve(hard("clean-data"))).m[20] as number[])[40]).toBeCloseTo(0.918, 1);
    expect((await solve(hard("overtrusted"))).trustHorizon.time).toBeLessThanOrEqual(0.375);
  });
});

test("the estimate covers the noise in the mass of m0", async () => {
  const covered = [];
  for (let seed = 1; seed <= 30; seed++) {
    const { normal } = seededRandom(seed);
    const m0 = Array.from({ length: 11 }, () => 0.5 + 0.05 * normal());
    const heat = { horizon: 1, grid: { space: [11], time: 6 }, kernel: 0, u0: 0, m0, noise: { m0: 0.05 } };
    const { mass, estimatedError } = await solve(heat);
    covered.push(Math.abs(mass[5] - 1) <= estimatedError.m[5]);
  }
  expect(covered.filter(Boolean).length).toBeGreaterThanOrEqual(24);
});
