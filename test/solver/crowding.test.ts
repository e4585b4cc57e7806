import { expect, test } from "vitest";
import { fieldErrors } from "../../src/experiments/accuracy.js";
import { gradcheck, type ProblemSpec, solve } from "../../src/index.js";
import { FLOAT32_BACKENDS } from "../support/backends.js";
import { manufactured1d } from "../support/manufactured.js";
import { fieldsFrom, SMALL } from "../support/problems.js";

const BACKENDS = ["float64" as const, ...FLOAT32_BACKENDS];

test("with g = −0.2 ln m, a Gaussian is a steady state", async () => {
  // m = e^(u/ν) for u = −x²/2 and ν = 0.1 leaves L1 = u_t − 0.1 + x²/2 + x² + s.
  const problem: ProblemSpec = {
    domain: [[-2, 2]],
    horizon: 1,
    grid: { space: [161], time: 21 },
    diffusion: 0.1,
    kernel: 0,
    crowding: "-0.2 * ln(m + 1e-9)",
    source: "0.1 - 1.5 * x^2",
    terminal: "-x^2 / 2",
    m0: "exp(-5 * x^2)",
  };
  const truth = fieldsFrom(problem, "-x^2 / 2", "exp(-5 * x^2)");
  expect(fieldErrors(await solve(problem), truth).m).toBeLessThan(0.005);
  expect(fieldErrors(await solve({ ...problem, crowding: undefined }), truth).m).toBeGreaterThan(0.05);
});

test.each(BACKENDS)("a forecast on %s follows a solution whose source cancels g(m, x, t)", async (backend) => {
  const { problem, truth } = manufactured1d(17, 9);
  const g = (m: string) => `(1 + x * t) * ln(${m})`;
  const source = `${problem.source} - ${g("(1 + exp(-t) * cos(pi * (x + 1) / 2) / 2) / 2")}`;
  const solution = await solve({ ...problem, crowding: g("m"), source }, { backend });
  expect(solution.status).toBe("converged");
  expect(fieldErrors(solution, truth).u).toBeLessThan(1.5 * fieldErrors(await solve(problem), truth).u);
});

test("gradcheck passes, and says that the analytic gradient lacks it", async () => {
  const problem = { ...SMALL, crowding: "m > 0.5 ? -sqrt(m) : t * ln(m)" };
  expect(await gradcheck(problem, { backends: BACKENDS })).toMatchObject({
    passed: true,
    analytic: { lacks: ["crowding"] },
  });
  await expect(solve(problem, { gradient: "analytic" })).rejects.toThrow(/does not cover crowding/);
});

test.each([
  [{ crowding: "ln(u)" }, /crowding: .*unknown name "u"; use t x x1 m/],
  [{ crowding: "ln(m)", m0: "max(x, 0)" }, /crowding: .*-Infinity at x = -1, where m0 is 0/],
])("%j is refused", async (change, message) => {
  await expect(solve({ ...SMALL, ...change })).rejects.toThrow(message);
});
