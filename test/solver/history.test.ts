import { describe, expect, test } from "vitest";
import { seededRandom } from "../../src/common/random.js";
import { fieldErrors } from "../../src/experiments/accuracy.js";
import { trueError } from "../../src/experiments/test-bed/errors.js";
import { randomGame } from "../../src/experiments/test-bed/games.js";
import { rewardedGame, surveyed } from "../../src/experiments/test-bed/surveys.js";
import { CompiledFunctional, WHOLE } from "../../src/functional/compiled.js";
import { createObjective } from "../../src/functional/objective.js";
import { startingFields } from "../../src/functional/start.js";
import { type ProblemSpec, solve } from "../../src/index.js";
import { difference, relativeDistance, scale } from "../../src/numerics/vectors.js";
import { withUnknownsMoved } from "../../src/solver/history/sensitivity.js";
import { FLOAT32_BACKENDS } from "../support/backends.js";
import { manufactured2d } from "../support/manufactured.js";

/**
 * People who drift at −x and diffuse with ν = 0.1 between two walls, simulated one by one. That drift is their best
 * reply, u = −x²/2, to the reward −x²/2, away from the walls.
 */
function individuals(people: number) {
  const { normal } = seededRandom(2);
  return Array.from({ length: 11 }, (_, survey) => {
    const t = survey / 10;
    const counts = new Array(33).fill(0);
    for (let person = 0; person < people; person++) {
      let x = 0.6 + 0.2 * normal();
      for (let step = 0; step < 10 * survey; step++) {
        x += -0.01 * x + Math.sqrt(2 * 0.1 * 0.01) * normal();
        if (Math.abs(x) > 1.6) x = Math.sign(x) * 3.2 - x;
      }
      counts[Math.min(32, Math.round((x + 1.6) / 0.1))]++;
    }
    return { t, counts };
  });
}

const PULLED: ProblemSpec = {
  domain: [[-1.6, 1.6]],
  horizon: 1.5,
  grid: { space: [33], time: 16 },
  diffusion: 0.1,
  kernel: 0,
  source: "-x^2 / 2",
  observations: individuals(1000),
};

const meanAt = ({ m, axes }: any, level: number) =>
  m[level].reduce((sum: number, each: number, i: number) => sum + 0.1 * each * axes[0][i], 0);

describe("surveys of simulated individuals", () => {
  test("give their later mean, their pull and their diffusion", async () => {
    const solution = await solve({ ...PULLED, diffusion: "nu", unknowns: { nu: 0.2 } });
    expect(solution).toMatchObject({ status: "converged", fit: { explained: true } });
    expect(Math.abs(meanAt(solution, 15) - 0.6 * Math.exp(-1.5))).toBeLessThan(0.05);
    const u = solution.u[5] as number[];
    expect((u[22] - u[18]) / 0.4).toBeCloseTo(-0.4, 1);
    expect(Math.abs((solution.estimates?.nu.value ?? 0) - 0.1)).toBeLessThan(0.02);
    expect(Math.min(...solution.minimum)).toBeGreaterThanOrEqual(0);
    for (const mass of solution.mass) expect(mass).toBeCloseTo(1, 9);
  });

  test("are not explained by the wrong game", async () => {
    const { fit, warnings } = await solve({ ...PULLED, diffusion: 0.3, source: "x" });
    expect(fit?.explained).toBe(false);
    expect(warnings.join()).toMatch(/does not explain the observations/);
  });
});

test("unknown rewards are found, with 85% of their nodes within two standard errors", async () => {
  const misses: number[] = [];
  for (const seed of [3, 4, 5]) {
    const { problem, truth } = await rewardedGame(seed, { space: [21], time: 21 }, { surveys: 21, people: 20_000 });
    const { value, standardError } = (await solve(problem)).estimates.V as any;
    const mean = truth.reduce((a, b) => a + b) / truth.length;
    const centred = truth.map((each) => each - mean);
    expect(relativeDistance(Float64Array.from(value), centred)).toBeLessThan(0.2);
    expect(Math.hypot(...standardError)).toBeLessThan(0.5 * Math.hypot(...centred));
    misses.push(...centred.map((each, node) => Math.abs(each - value[node]) / standardError[node]));
  }
  expect(misses.filter((miss) => miss < 2).length / misses.length).toBeGreaterThan(0.85);
});

const small = async () =>
  surveyed(await randomGame(7, { space: [11], time: 13 }), { surveys: 9, people: 20_000, seed: 1 });

describe("a game seen through surveys", () => {
  test.each(FLOAT32_BACKENDS)("is fitted on %s as on float64", async (backend) => {
    const { problem } = await small();
    const solution = await solve(problem, { backend });
    expect(solution.status).toBe("converged");
    expect(fieldErrors(solution, await solve(problem)).m).toBeLessThan(2e-3);
  });

  test("may have gaps, times between the steps, and shares for counts", async () => {
    const { problem, truth } = await small();
    const observations = (problem.observations ?? [])
      .filter((_, i) => i % 3 !== 1)
      .map(({ t, counts }) => ({ t, shares: (counts as number[]).map((count) => count / 20_000), sampleSize: 20_000 }));
    const solution = await solve({ ...problem, observations, grid: { space: [11], time: 9 } });
    const { m } = fieldErrors({ u: [0], m: solution.m[4] } as any, { u: [1], m: truth.m[6] } as any);
    expect([solution.status, m < 0.03]).toEqual(["converged", true]);
  });

  test("in two dimensions is forecast", async () => {
    const { problem, truth } = manufactured2d([7, 5], 9);
    const width = (i: number, nodes: number) => (i % (nodes - 1) === 0 ? 0.5 : 1);
    const observations = [0, 1, 2, 3, 4, 5].map((level) => ({
      t: level * 0.05,
      counts: (truth.m[level] as number[][]).map((row, i) => row.map((m, j) => 400 * m * width(i, 7) * width(j, 5))),
    }));
    const solution = await solve({ ...problem, u0: undefined, observations });
    expect(solution.status).toBe("converged");
    expect(trueError(solution, truth).m[8]).toBeLessThan(0.03);
  });
});

describe("unknowns", () => {
  test("move the residuals as finite differences say, in every coefficient", () => {
    const objective = createObjective({
      ...PULLED,
      diffusion: "a^2",
      r: "-exp(b * x * t)",
      kernel: "c * tanh(a * x * y)",
      f: "b",
      source: "sin(c * x)",
      crowding: "-d * m^2",
      unknowns: { a: 0.4, b: 0.3, c: -0.5, d: 0.2 },
    });
    const { normal } = seededRandom(1);
    const fields = startingFields(objective).map((value) => value + 0.1 * normal());
    for (const move of [0, 1, 2, 3].map((i) => new Float64Array(4).with(i, 1))) {
      const found = new CompiledFunctional(objective)
        .at(fields)
        .weightedResiduals(WHOLE, new Float64Array(fields.length), move);
      const at = (step: number) =>
        new CompiledFunctional(withUnknownsMoved(objective, scale(move.slice(), step)))
          .at(fields)
          .weightedResiduals(WHOLE);
      expect(relativeDistance(found, scale(difference(at(1e-5), at(-1e-5)), 5e4))).toBeLessThan(1e-7);
    }
  });

  test("that the data cannot determine, or only together, are named", async () => {
    const { problem, shape, strength } = await small();
    const { estimates, warnings } = await solve({
      ...problem,
      diffusion: "a + b",
      kernel: `${strength} * ${shape} + level`,
      unknowns: { a: problem.diffusion / 3, b: problem.diffusion / 3, level: 1 },
    });
    expect(warnings.join()).toMatch(/cannot determine level.*determine a and b only together/);
    for (const { value, standardError } of Object.values(estimates ?? {}))
      expect(standardError).toBeGreaterThan(Math.abs(value));
    expect(((estimates?.a.value ?? 0) + (estimates?.b.value ?? 0)) / problem.diffusion).toBeCloseTo(1, 0);
  });

  test("in a logarithm of m, at levels that are empty, end with a warning", async () => {
    const observations = PULLED.observations?.map(({ t, counts }) => ({
      t,
      counts: (counts as number[]).filter((_, i) => i % 4 === 0),
    }));
    const problem = {
      ...PULLED,
      observations,
      grid: { space: [9], time: 16 },
      crowding: "g * ln(m)",
      unknowns: { g: -0.05 },
    };
    const { iterations, warnings } = await solve(problem);
    expect(iterations).toBeLessThan(400);
    expect(warnings.join()).toMatch(/before its weights and unknowns had settled/);
  });

  test("have standard errors that cover the error of a coarse grid", async () => {
    const density = (x: number, t: number) => 1 + 0.8 * Math.exp(-0.05 * Math.PI ** 2 * t) * Math.cos(Math.PI * x);
    const observations = [0, 0.5, 1, 1.5, 2, 2.5, 3].map((t) => ({
      t,
      counts: [-1, -0.5, 0, 0.5, 1].map((x) => (Math.abs(x) === 1 ? 5e4 : 1e5) * density(x, t)),
    }));
    const heat = { horizon: 3, grid: { space: [5], time: 13 }, kernel: 0, u0: 0, observations };
    const { estimates, trustHorizon } = await solve({ ...heat, diffusion: "nu", unknowns: { nu: 0.1 } });
    const { value, standardError } = estimates?.nu ?? {};
    expect(Math.abs(value - 0.05) / standardError).toBeCloseTo(1, 0);
    expect(trustHorizon.time).toBe(3);
  });

  test("may stand in the initial density", async () => {
    const { estimates } = await solve({ ...PULLED, m0: "exp(-(x - centre)^2 / 0.08)", unknowns: { centre: 0.4 } });
    expect(Math.abs((estimates?.centre.value ?? 0) - 0.6)).toBeLessThan(0.02);
    expect(estimates?.centre.standardError).toBeLessThan(0.02);
  });
});

test.each<[Partial<ProblemSpec>, RegExp]>([
  [{ observations: [{ t: 0, counts: [1, 2] }] }, /observations\[0\].counts: expected 33 entries/],
  [{ observations: [{ t: 2, counts: new Array(33).fill(1) }] }, /observations\[0\].t: .*horizon, 1.5, but found 2/],
  [{ observations: [{ t: 0, shares: new Array(33).fill(1), sampleSize: 9 }] }, /add up to 33/],
  [{ observations: [{ t: 0, shares: new Array(33).fill(1 / 33) }] }, /shares and sampleSize/],
  [{ observations: [{ t: 0, counts: new Array(33).fill(-1) }] }, /no negative entry/],
  [{ unknowns: { kappa: 1 } }, /no formula uses "kappa"/],
  [{ unknowns: { x: 1 } }, /"x" cannot be a name/],
  [{ diffusion: "nu", unknowns: { nu: -1 } }, /diffusion: .*must be positive/],
  [{ diffusion: "nu", unknowns: { nu: 1 }, observations: undefined, u0: 0, m0: 1 }, /only observations can determine/],
])("%j is refused", async (change, message) => {
  await expect(solve({ ...PULLED, ...change })).rejects.toThrow(message);
});
