import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { flatten } from "../../src/experiments/nodes.js";
import { paperCase } from "../../src/experiments/paper/case.js";
import { marchDensity } from "../../src/experiments/paper/density.js";
import { PAPER_TEST_NAMES, PAPER_TESTS } from "../../src/experiments/paper/tests.js";
import { randomStart } from "../../src/experiments/starts.js";
import { difference, largestMagnitude, norm, relativeDistance } from "../../src/numerics/vectors.js";
import { expand } from "../../src/problem/coefficient.js";
import { discretise } from "../../src/problem/problem.js";
import { hasReference, reference as referenceProblem } from "../support/problems.js";

describe("the reference density", () => {
  it("meets the Cole-Hopf solution", () => {
    const [A, B, rho] = [0.05, 0.5, Math.PI ** 2 / 4];
    const C = (x: number) => Math.cos((Math.PI * (x + 1)) / 2);
    const phi = (x: number, t: number) => 1 + A * Math.exp(rho * t) * C(x);
    const m = (x: number, t: number) => (phi(x, t) * (1 + B * Math.exp(-rho * t) * C(x))) / (2 + A * B);
    const { x, levels } = marchDensity({
      u: (x, t) => 2 * Math.log(phi(x, t)) - t,
      m0: (nodes) => Float64Array.from(nodes, (x) => m(x, 0)),
      horizon: 1,
      space: 21,
      time: 11,
    });
    expect(levels).toHaveLength(11);
    for (const [j, level] of levels.entries()) {
      expect(
        relativeDistance(
          level,
          Float64Array.from(x, (x) => m(x, j / 10)),
        ),
      ).toBeLessThan(5e-5);
    }
  });
});

describe("the paper's tests", () => {
  it.each(PAPER_TEST_NAMES)("%s has unit mass", (name) => {
    const { problem } = paperCase(PAPER_TESTS[name], { noiseLevel: 0, grid: { space: [201], time: 3 } });
    expect(discretise(problem).populations[0].mass).toBeCloseTo(1, 1.5);
  });

  it("balances the first equation, with a kernel that couples", () => {
    // m stays 1/2 under a flat u, so ∫ x y² m dy = x/3 and f = −2 (u_t + x/3).
    const test = { ...PAPER_TESTS["1.2"], u: "t^2", kernel: "x * y^2" };
    const f = paperCase(test, { grid: { space: [5], time: 3 } }).problem.f as number[][];
    expect(f[1][3]).toBeCloseTo(-2 * (1 + 0.5 / 3), 4);
  });

  it("refuses an ideal case that breaks the wall condition or empties", () => {
    expect(() => paperCase({ ...PAPER_TESTS["1.1"], u: "x * t" })).toThrow(/u_x = 0 at the walls/);
    expect(() => paperCase({ ...PAPER_TESTS["1.1"], m0: "x^2" })).toThrow(/m above 0/);
  });

  it("adds noise of the stated deviation, within the paper's bound, the same for the same seed", () => {
    const grid = { space: [1001], time: 2 };
    const clean = discretise(paperCase(PAPER_TESTS["2.2"], { grid, noiseLevel: 0 }).problem).populations[0].u0;
    const property = fc.property(fc.nat(), fc.double({ min: 1e-3, max: 0.1, noNaN: true }), (seed, noiseLevel) => {
      const { problem } = paperCase(PAPER_TESTS["2.2"], { grid, noiseLevel, seed });
      const noise = difference(flatten(problem.u0), clean);
      expect(largestMagnitude(noise)).toBeLessThanOrEqual(noiseLevel * norm(clean));
      expect(norm(noise) / Math.sqrt(1001) / (problem.noise?.u0 ?? 0)).toBeCloseTo(1, 1);
      expect(paperCase(PAPER_TESTS["2.2"], { grid, noiseLevel, seed }).problem).toEqual(problem);
    });
    fc.assert(property, { seed: 1, numRuns: 10 });
  });

  it.each(["smooth", "rough"] as const)("a %s start keeps the data and moves the rest", (kind) => {
    const { problem } = paperCase(PAPER_TESTS["2.1"]);
    const { u } = randomStart(problem, kind, 3);
    expect(u[0]).toEqual(problem.u0);
    const held = flatten(new Array(11).fill(problem.u0));
    expect(relativeDistance(flatten(u), held)).toBeCloseTo(0.5, 10);
  });
});

describe.skipIf(!hasReference)("against the reference problems", () => {
  it.each(["1.1", "1.2", "2.1", "2.2", "3.1"] as const)("Test %s has the same f, and data within the noise", (name) => {
    const {
      populations: [reference],
    } = discretise(referenceProblem(`test-${name}`));
    const {
      populations: [ours],
    } = discretise(paperCase(PAPER_TESTS[name], { noiseLevel: 0 }).problem);
    expect(
      relativeDistance(
        ...([ours, reference].map(({ coefficients }) => expand(coefficients.f, [11, 21])) as [any, any]),
      ),
    ).toBeLessThan(1e-3);
    for (const data of ["u0", "m0"] as const) {
      expect(largestMagnitude(difference(ours[data], reference[data]))).toBeLessThanOrEqual(0.03 * norm(ours[data]));
    }
  });
});
