import { expect, test } from "vitest";
import { InputError } from "../../src/common/errors.js";
import { seededRandom } from "../../src/common/random.js";
import { applyToEach } from "../../src/numerics/matrix.js";
import { expand } from "../../src/problem/coefficient.js";
import { discretise } from "../../src/problem/problem.js";
import { parseProblem } from "../../src/problem/schema.js";
import { solve } from "../../src/solver/solve.js";
import { SMALL } from "../support/problems.js";

const nine = new Array(9).fill(1);

test.each([
  [{ horizn: 1 }, /problem: unknown key "horizn"/],
  [{ horizon: undefined }, /horizon is missing/],
  [{ horizon: -1 }, /horizon: .*-1/],
  [{ horizon: Infinity }, /horizon: .*Infinity/],
  [{ horizon: 50 }, /Carleman weight/],
  [{ version: 2 }, /later mfgcast/],
  [{ grid: { space: [9.5], time: 5 } }, /grid.space\[0\].*9.5/],
  [{ grid: { space: [1000, 1000], time: 5 } }, /exceed the limit/],
  [{ grid: { space: [99, 99], time: 5 } }, /kernel that is not a number/],
  [{ domain: [[1, -1]] }, /domain\[0\]/],
  [
    {
      domain: [
        [0, 1],
        [0, 1],
      ],
    },
    /domain has 2 axes/,
  ],
  [{ parameters: { lamda: 1 } }, /parameters: unknown key "lamda"; the keys are lambda, c/],
  [{ domain: [0, 1] }, /as in \[\[-1, 1\]\]/],
  [{ grid: { space: 9, time: 5 } }, /as in \[21\]/],
  [{ u0: null }, /u0: expected a finite number, a formula/],
  [{ u0: [1, 2] }, /u0: expected 9 entries.*found 2/],
  [{ u0: nine.with(4, "1") }, /u0\[4\]: expected a finite number, but found "1"/],
  [{ u0: nine.with(2, Number.NaN) }, /u0\[2\].*NaN/],
  [{ f: [nine, nine, nine, nine, [1]] }, /f\[4\]: expected 9 entries.*\[t\]\[x\]/],
  [{ u0: "1/x" }, /u0: "1\/x" is Infinity at x = 0/],
  [{ u0: "t" }, /u0: .*unknown name "t"/],
  [{ m0: 0 }, /m0: a density needs positive mass/],
  [{ m0: "x" }, /positive mass/],
  [{ m0: "x + 0.5", method: "robust" }, /cannot be negative/],
])("%j is refused", async (change, message) => {
  const attempt = solve({ ...SMALL, ...change } as any);
  await expect(attempt).rejects.toThrow(InputError);
  await expect(attempt).rejects.toThrow(message);
});

test("node values are laid out [t][x1][x2], and the kernel [x][y]", () => {
  const {
    populations: [problem],
  } = discretise(
    parseProblem({
      horizon: 1,
      grid: { space: [2, 3], time: 2 },
      u0: "x2",
      m0: 1,
      f: "10*t + x1",
      kernel: "x1 + 2*y2^2",
    }),
  );
  expect([...problem.u0]).toEqual([-1, 0, 1, -1, 0, 1]);
  expect([...expand(problem.coefficients.f, [2, 2, 3])]).toEqual([-1, -1, -1, 1, 1, 1, 9, 9, 9, 11, 11, 11]);
  expect([...problem.kernels[0].factors.reduce((m, factor) => applyToEach(factor, m), problem.m0)]).toEqual([
    0, 0, 0, 8, 8, 8,
  ]);
});

test("noise is estimated from node values, and is zero for smooth ones and for formulas", () => {
  const { normal } = seededRandom(1);
  const smooth = Array.from({ length: 401 }, (_, i) => 2 + Math.cos((Math.PI * i) / 100));
  const grid = { space: [401], time: 2 };
  const { noise } = discretise({ horizon: 1, grid, u0: smooth.map((value) => value + 0.05 * normal()), m0: smooth })
    .populations[0];
  expect(noise.u0 / 0.05).toBeGreaterThan(0.85);
  expect(noise.u0 / 0.05).toBeLessThan(1.15);
  expect(noise.m0).toBe(0);
  expect(discretise({ horizon: 1, grid, u0: "sign(x)", m0: 1, noise: { m0: 0.3 } }).populations[0].noise).toEqual({
    u0: 0,
    m0: 0.3,
  });
});

test("a slope on short axes is not taken for noise", () => {
  const m0 = [0, 1, 2, 3, 4].map((i) => [1, 2, 3, 4, 5].map((j) => i + j));
  expect(discretise({ horizon: 1, grid: { space: [5, 5], time: 2 }, u0: 0, m0 }).populations[0].noise.m0).toBe(0);
});
