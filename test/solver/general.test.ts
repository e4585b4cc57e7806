import { readdirSync, readFileSync } from "node:fs";
import * as tf from "@tensorflow/tfjs";
import { describe, expect, test } from "vitest";
import { flatten, sampleTruth } from "../../src/experiments/nodes.js";
import { trueError } from "../../src/experiments/test-bed/errors.js";
import { createFunctional, type GeneralSpec, solve } from "../../src/index.js";
import { relativeDistance } from "../../src/numerics/vectors.js";
import { congested, type Manufactured, quartic } from "../support/general.js";
import { lacksShared, sharedPath } from "../support/shared.js";

const truthOf = ({ problem, truth }: Manufactured) => ({
  populations: truth.map((each) => sampleTruth(each, problem)),
});

async function solved(made: Manufactured, options = {}) {
  const solution = await solve(made.problem, options);
  expect(solution.status, solution.message).toBe("converged");
  const { u, m } = trueError(solution, truthOf(made));
  return { solution, u, m, error: Math.max(...u, ...m) };
}

test.each<[string, (n: number) => Manufactured]>([
  [
    "two congested crowds in 2-D, with a periodic axis and a terminal cost in m",
    (n) => congested([2 * n + 1, n + 1], n / 2 + 1),
  ],
  ["the same with targets", (n) => congested([2 * n + 1, n + 1], n / 2 + 1, "target")],
  ["the same at rest", (n) => congested([2 * n + 1, n + 1])],
  ["the same in 3-D", (n) => congested([1.5 * n + 1, 0.75 * n + 1, 0.75 * n + 1], 0.375 * n + 1)],
  ["a Hamiltonian that mixes the axes", (n) => quartic(2 * n + 1)],
])("the error falls with order 2, and mass is kept: %s", async (_, make) => {
  const [coarse, fine] = [await solved(make(8)), await solved(make(16))];
  expect(Math.log2(coarse.error / fine.error)).toBeCloseTo(2, 0);
  expect(fine.error).toBeLessThan(0.03);
  expect(Math.max(...fine.solution.estimatedError.m)).toBeGreaterThan(Math.max(...fine.m));
  for (const { mass } of fine.solution.populations ?? [fine.solution])
    for (const each of mass) expect(each / mass[0]).toBeCloseTo(1, 12);
});

test("the error falls with order 2 under a diffusion that varies with x", async () => {
  // No flux: ν m = e^(−u) for H = ν p²/2. The source balances L1.
  const [nu, u] = ["(0.3 + 0.2 * x^2)", "cos(pi * x)"];
  const source = `${nu} * pi^2 * (${u} + sin(pi * x)^2 / 2)`;
  const m = `exp(-${u}) / ${nu}`;
  const game = { horizon: 1, diffusion: nu, hamiltonian: `${nu} * p^2 / 2`, kernel: 0, source, m0: m, terminal: u };
  const on = (nodes: number) => solved({ problem: { ...game, grid: { space: [nodes], time: 21 } }, truth: [{ u, m }] });
  const [coarse, fine] = [await on(41), await on(81)];
  expect(Math.log2(coarse.error / fine.error)).toBeCloseTo(2, 0);
  expect(fine.error).toBeLessThan(0.005);
  await expect(solve({ ...PLAIN, diffusion: "x" })).rejects.toThrow(/positive, but "x" falls to -1/);
  await expect(solve({ ...PLAIN, diffusion: nu }, { gradient: "analytic" })).rejects.toThrow(/not cover diffusion/);
});

test("a game at rest has one row, and each population's λ", async () => {
  const { t, populations } = (await solved(congested([65]))).solution;
  expect(t).toEqual([0]);
  for (const [index, { u, m, ergodicConstant }] of populations.entries()) {
    expect(ergodicConstant).toBeCloseTo(index + 1, 3);
    expect([u.length, m[0].length, m[0][0]]).toEqual([1, 65, m[0][64]]);
  }
});

test.each([undefined, 5])("another optimizer and metric find the same, with %s times", async (time) => {
  const made = congested([9], time, "target");
  const [plain, other] = [await solved(made), await solved(made, { optimizer: "lbfgs", metric: "gauss-newton" })];
  expect(other.error).toBeCloseTo(plain.error, 4);
});

test("a forecast of a congested game from u0 stays within its own estimate", async () => {
  const { solution, u, m, error } = await solved(congested([33], 17, "u0"));
  expect(error).toBeGreaterThan(1e-3);
  for (const [i, bound] of solution.estimatedError.u.entries()) expect(u[i]).toBeLessThan(bound + 1e-12);
  for (const [i, bound] of solution.estimatedError.m.entries()) expect(m[i]).toBeLessThan(bound + 1e-12);
  expect(solution.trustHorizon.time).toBeGreaterThan(0);
});

test("expected counts of both crowds give their future, and an unknown in the Hamiltonian", async () => {
  const made = congested([17], 11, "u0");
  const truth = truthOf(made).populations;
  const populations = made.problem.populations.map(({ u0: _, ...own }, index) => ({
    ...own,
    observations: truth[index].m
      .slice(0, 8)
      .map((m, i) => ({ t: 0.04 * i, counts: (m as number[]).map((each, node) => each * (node % 16 ? 2000 : 1000)) })),
  }));
  const hamiltonian = "p^2 / (2 * (1 + a + b)) + speed * p";
  const { solution, m } = await solved({
    ...made,
    problem: { ...made.problem, populations, hamiltonian, unknowns: { speed: 0.2 } },
  });
  expect(m[10]).toBeLessThan(0.02);
  const { value, standardError } = solution.estimates.speed as any;
  expect(Math.abs(value - 0.4)).toBeLessThan(Math.min(0.1, 2 * standardError));
});

test("exploitability is nil at an equilibrium, and the cost of needless effort off it", async () => {
  const game = {
    horizon: 1,
    domain: [[0, 1]],
    grid: { space: [41], time: 41 },
    hamiltonian: "p^2 / 2",
    kernel: 0,
    terminal: 0,
    m0: 1,
  } as GeneralSpec;
  expect((await solve({ ...game, crowding: "m + x" })).exploitability).toBeLessThan(1e-12);
  // ∫∫ (0.1 π (1 − t) sin πx)² / 2
  const { exploitability } = await solve(game, { start: { u: "0.1 * (1 - t) * cos(pi * x)", m: 1 }, maxIterations: 0 });
  expect(exploitability).toBeCloseTo((0.01 * Math.PI ** 2) / 12, 4);
});

test("a term and a descent of one's own see every population, with both ends of a circle", async () => {
  const { problem } = congested([9], 3);
  const shapes: number[][] = [];
  const term = (u: tf.Tensor) => {
    shapes.push(u.shape);
    return tf.mul(1e-9, tf.sum(tf.square(u))) as tf.Scalar;
  };
  const { status, populations, J } = await solve(problem, { term });
  expect([status, shapes[0]]).toEqual(["converged", [2, 3, 9]]);
  const functional = createFunctional(problem);
  const [u, m] = (["u", "m"] as const).map((name) => tf.tensor(populations.map((each) => each[name]) as any));
  const start = functional.start();
  expect(functional.J(u, m).dataSync()[0]).toBeLessThan(J + 1e-8);
  expect(functional.J(start.u, start.m).dataSync()[0]).toBeGreaterThan(1e-3);
});

test("a result says what did the work, and shows it converge", async () => {
  const result = await solve(congested([17], 9).problem, { backend: "cpu" });
  expect(result).toMatchObject({ backend: "float64", sweeps: result.iterations, settings: { backend: "cpu" } });
  expect(result.warnings.join()).toMatch(/cpu backend took no step/);
  expect(Math.max(result.J / result.startJ, result.optimality)).toBeLessThan(1e-3);
  const options = { backend: "cpu", metric: "gauss-newton", start: { u: 0, m: 1 } } as const;
  expect(await solve({ ...PLAIN, source: "x" }, options)).toMatchObject({ backend: "cpu", sweeps: 0 });
});

describe("a game with too little diffusion for its grid", () => {
  const game: GeneralSpec = {
    horizon: 1,
    grid: { space: [21], time: 11 },
    diffusion: 0,
    kernel: 0,
    terminal: 0,
    m0: 1,
  };

  test.each([1, 8])("is solved or refused by name, at the horizon %i", async (horizon) => {
    const { status, message, minimum } = await solve({
      ...game,
      horizon,
      r: 1,
      crowding: "ln(m)",
      source: "-sin(pi * x)",
      monotone: true,
    });
    if (status === "converged") expect(Math.min(...minimum)).toBeGreaterThan(0);
    else expect(message).toMatch(/no equilibrium was found on this grid. Try more nodes, more diffusion/);
  });

  test("does not pass off a density far below zero", async () => {
    const { status, message } = await solve({ ...game, diffusion: 0.001, source: "2 * x" });
    expect([status, message]).toEqual(["stalled", expect.stringMatching(/density dips to -/)]);
  });
});

const PLAIN = { horizon: 1, grid: { space: [9], time: 5 }, terminal: 0, m0: 1 };
const REST = { stationary: true, horizon: undefined, grid: { space: [9] }, terminal: undefined };
const SURVEYED = { observations: [{ t: 0, counts: new Array(9).fill(5) }] };

test.each<[object, RegExp]>([
  [{ r: 1, hamiltonian: "p^2" }, /r and hamiltonian are both given/],
  [{ hamiltonian: "p^2", monotone: true }, /monotone: .* give r in place/],
  [{ hamiltonian: "p2^2" }, /hamiltonian: .*unknown name "p2"/],
  [{ terminal: undefined, target: 2 }, /target: its mass is 4.0+, but that of m0 is 2.0+/],
  [{ terminal: undefined, target: "1 + 2 * x" }, /target: it falls to -1/],
  [{ target: 1 }, /terminal and target are both given/],
  [{ walls: "periodic", m0: "2 + x" }, /m0: x is periodic.* 1 and 3/],
  [{ walls: "periodic", m0: [1, 1, 1, 1, 1, 1, 1, 1, 2] }, /m0: x is periodic/],
  [{ walls: "periodic", kernel: "y" }, /kernel: y is periodic/],
  [{ walls: "periodic", hamiltonian: "p^2 + x * p" }, /hamiltonian: x is periodic/],
  [{ walls: "periodic", crowding: "mean" }, /mean position along a periodic axis/],
  [{ walls: ["periodic", "periodic"] }, /walls has 2 axes/],
  [{ ...REST, horizon: 1 }, /horizon: a stationary game has no time/],
  [{ ...REST, terminal: 0 }, /terminal: a stationary game has no time/],
  [{ ...REST, source: "t" }, /source: "t" uses t/],
  ...["x", "p", "mean", "pi", "exp"].map((name): [object, RegExp] => [{ populations: [{ name }] }, /cannot be a name/]),
  [{ populations: [{ name: "a" }, { name: "a" }] }, /two are named "a"/],
  [{ populations: [{ name: "a", kernels: { c: 1 } }] }, /no population is named "c"/],
  [{ populations: [{ name: "a" }, { name: "b", u0: 0 }] }, /population "b": u0: either every population/],
  [{ populations: [..."abcdfgh"].map((name) => ({ name })) }, /populations: .*6/],
  [{ ...SURVEYED, kernel: "kapa * x", unknowns: { kappa: 1 } }, /kernel: .*unknown name "kapa"/],
  [{ ...SURVEYED, source: "V", unknowns: { V: { of: ["y"] } } }, /unknowns.V: "of" must list some of t, x/],
  [{ ...SURVEYED, terminal: "V", unknowns: { V: { of: ["t"] } } }, /V is a function of t/],
  [{ timeOffset: 74, source: "1 / (t - 74)" }, /"1 \/ \(t - 74\)" is Infinity at t = 74/],
])("%j is refused", (change, message) => expect(solve({ ...PLAIN, ...change } as any)).rejects.toThrow(message));

test("unknowns may still be named p and mean", async () => {
  const { estimates } = await solve({
    ...PLAIN,
    ...SURVEYED,
    terminal: "mean * x",
    crowding: "p * m",
    unknowns: { mean: 0.1, p: 0.1 },
  });
  expect(Object.keys(estimates)).toEqual(["mean", "p"]);
});

describe.skipIf(lacksShared("general"))("the reference games", () => {
  const names = lacksShared("general")
    ? []
    : readdirSync(sharedPath("general")).filter((name) => name.endsWith(".expected.json"));
  const read = (name: string) => JSON.parse(readFileSync(sharedPath(`general/${name}`), "utf8"));
  const thin = (values: any[]) => values.filter((_, i) => i % 4 === 0);

  test.each(names)("match %s", async (name) => {
    const [problem, expected] = [read(name.replace(".expected", "")), read(name)];
    const solution = await solve(problem);
    for (const [index, own] of (solution.populations ?? [solution]).entries()) {
      for (const field of ["u", "m"] as const) {
        const [found, truth] = [flatten(thin(own[field]).map(thin)), flatten(expected[field][index])];
        const shift = field === "u" && !problem.terminal && !problem.populations ? found[0] - truth[0] : 0;
        expect(
          relativeDistance(
            found.map((value) => value - shift),
            truth,
          ),
        ).toBeLessThan(0.005);
      }
      if (problem.stationary) expect(own.ergodicConstant).toBeCloseTo(expected.ergodicConstants[index], 3);
    }
  });
});

test("a target with Gaussian tails is reached in two dimensions", async () => {
  const [m0, target] = ["+", "-"].map((sign) => `exp(-6 * ((x1 ${sign} 0.3)^2 + x2^2))`);
  const game = { horizon: 1, grid: { space: [25, 25], time: 15 }, diffusion: 0.1, r: 1, kernel: 0, m0, target };
  const { status, m } = await solve(game);
  expect(status).toBe("converged");
  expect(relativeDistance(flatten(m[14]), flatten(m[0].toReversed()))).toBeLessThan(2e-3);
});
