import { describe, expect, it } from "vitest";
import type { Series } from "../../src/data/series.js";
import { forecast } from "../../src/forecast/forecast.js";
import { Dynamics, slowMode } from "../../src/forecast/game/dynamics.js";
import { levelsOf } from "../../src/forecast/levels.js";
import type { ProblemSpec } from "../../src/problem/spec.js";
import { solve } from "../../src/solver/solve.js";
import {
  autoregression,
  bell,
  distance,
  meanOf,
  normalised,
  pollsOf,
  positions,
  seriesOf,
  sum,
  twoAxisPolls,
} from "./series.js";

const swings = pollsOf([...autoregression(80, 0.75, 0.06, 1), 0.15, 0.25]);
const weekends = autoregression(70, 0.7, 0.03, 2).map((x, day) => x + (day % 7 > 4 ? 0.15 : 0));
const seasonal = pollsOf(weekends, { period: "day", shape: [15] });

/** m times the trapezoid weights, on one axis. */
function sharesAt(m: unknown): number[] {
  const density = m as number[];
  const last = density.length - 1;
  return density.map((value, i) => (value * (i === 0 || i === last ? 1 : 2)) / last);
}

describe("the calibrated game", () => {
  it("is steady under the known value function", () => {
    const levels = levelsOf(seasonal.axes);
    const m = Float64Array.from(bell(0.3, 15));
    const u = new Dynamics(levels, 0.3).valueFor(m);
    for (let i = 1; i < 15; i++) expect(u[i] - u[i - 1]).toBeCloseTo((0.6 * (m[i] - m[i - 1])) / (m[i] + m[i - 1]), 10);
  });

  it("has the slowest rate of the heat equation, and of Ornstein and Uhlenbeck's process", () => {
    const levels = levelsOf(seriesOf([bell(0, 101)]).axes);
    expect(slowMode(levels, new Float64Array(101).fill(0.5)).rate).toBeCloseTo(Math.PI ** 2 / 4, 2);
    const narrow = Float64Array.from(bell(0, 101, 0.2), (share) => 50 * share);
    expect(slowMode(levels, narrow).rate * 0.2 ** 2).toBeCloseTo(1, 2);
  });

  // At rest u = ν ln m, so for a normal crowd of variance σ² the value equation asks for s = ν²/σ² − ν² x² / (2σ⁴).
  it("holds a normal crowd in place with the reward of the closed form", async () => {
    const { problem } = await forecast(seriesOf(new Array(12).fill(bell(0, 61, 0.3))), { horizon: 1 });
    const reward = (problem.source as number[][])[1];
    const unit = (problem.diffusion as number) ** 2 / -(problem.r as number);
    for (const node of [30, 36, 42, 48]) {
      const x = positions(61)[node];
      expect(reward[node] / unit).toBeCloseTo(1 / 0.3 ** 2 - x ** 2 / (2 * 0.3 ** 4), 0);
    }
  });

  it.each<[string, Series, object, number]>([
    ["a relaxation", swings, {}, 4],
    ["one period", seasonal, {}, 1],
    ["a season, far ahead", seasonal, {}, 30],
    ["every term", seasonal, { kernel: true, momentum: true }, 8],
    ["two axes", twoAxisPolls(40, "day"), { kernel: true }, 4],
  ])("has the model's course as the minimiser of its J: %s", async (_, series, chosen, horizon) => {
    const { periods, status, trustedPeriods, warnings, problem } = await forecast(series, { ...chosen, horizon });
    expect([status, trustedPeriods]).toEqual(["converged", horizon]);
    expect(warnings.join()).not.toMatch(/solver/);
    const { cells } = levelsOf(series.axes);
    const { m } = await solve(problem);
    for (const [lag, { shares }] of periods.entries())
      expect(
        distance(
          shares,
          (m[lag + 1] as number[][]).flat().map((density, node) => density * cells[node]),
        ),
      ).toBeLessThan(1e-6);
  });
});

describe("the forecast's problem", () => {
  it("gives the forecast's shares when saved and solved", async () => {
    const { problem, periods } = await forecast(seasonal, { kernel: true });
    const { m } = await solve(JSON.parse(JSON.stringify(problem)));
    for (const [lag, { shares }] of periods.entries())
      expect(distance(shares, sharesAt(m[lag + 1]))).toBeLessThan(1e-9);
  });

  async function whatIf(
    edit: (problem: ProblemSpec) => Partial<ProblemSpec>,
  ): Promise<{ usual: number[][]; edited: number[][] }> {
    const { problem, periods } = await forecast(swings);
    const { m, status, trustHorizon } = await solve({ ...problem, ...edit(problem) });
    expect(trustHorizon.time).toBeGreaterThan(0);
    expect(status).toBe("converged");
    return {
      usual: periods.map(({ shares }) => shares),
      edited: m.slice(1).map((density) => normalised(sharesAt(density))),
    };
  }

  const freeU0 = ({ u0 }: ProblemSpec): Partial<ProblemSpec> => ({
    noise: { u0: 0.1 * Math.max(...(u0 as number[]).map(Math.abs)), m0: 0 },
  });
  const variance = (shares: number[]): number => sum(positions(5).map((x, i) => shares[i] * (x - meanOf(shares)) ** 2));

  it("leads another m0 back towards the same forecast", async () => {
    const { usual, edited } = await whatIf(() => ({ m0: "exp(-4 * (x + 0.5)^2)" }));
    const gaps = usual.map((shares, lag) => meanOf(shares) - meanOf(edited[lag]));
    expect(gaps).toEqual(gaps.toSorted((a, b) => b - a));
    expect(gaps[3]).toBeGreaterThan(0);
    // No game lets more than 0.9 of a departure last a period.
    expect(gaps[3]).toBeLessThan(1.05 * 0.9 ** 3 * gaps[0]);
  });

  it("spreads opinion under more diffusion", async () => {
    const { usual, edited } = await whatIf((problem) => ({
      ...freeU0(problem),
      diffusion: 1.5 * (problem.diffusion ?? 0),
    }));
    for (const lag of [0, 3]) expect(variance(edited[lag])).toBeGreaterThan(1.03 * variance(usual[lag]));
  });
});
