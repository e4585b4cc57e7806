import { describe, expect, it } from "vitest";
import type { Series } from "../../src/data/series.js";
import { createCalibrator } from "../../src/forecast/calibration/calibration.js";
import { project } from "../../src/forecast/calibration/estimate.js";
import { forecast } from "../../src/forecast/forecast.js";
import { Dynamics, slowMode } from "../../src/forecast/game/dynamics.js";
import { fitGame, pathOf, sharesOf } from "../../src/forecast/game/game.js";
import { levelsOf, meansOf } from "../../src/forecast/levels.js";
import { DEFAULT_TERMS } from "../../src/forecast/options.js";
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

  it("lets a strong repulsion settle a swing without overshooting", () => {
    const levels = levelsOf(swings.axes);
    const equilibrium = Float64Array.from(bell(0));
    const none = new Float64Array(5);
    const estimate = { step: 0, equilibrium, transients: [], drift: none, season: [], leans: [] };
    const [steady, present] = [0, 0.05].map((centre) =>
      Float64Array.from(bell(centre), (share, i) => share / levels.cells[i]),
    );
    const { shape, rate } = slowMode(levels, steady);
    // Diffusion restores the mean at the rate 0.1, and the kernel raises that to 3.
    const interaction = { shape, response: -2.9 / rate, strength: (3.1 * -2.9) / rate };
    const { m } = pathOf({ levels, diffusion: 0.1 / rate, interaction, present, estimate }, 1);
    const [before, after] = m.map((density) => meansOf(levels, sharesOf(levels, density))[0]);
    expect(after / before).toBeCloseTo(1 / (1 + 3), 1);
  });

  it.each<[string, Series, object, number]>([
    ["a relaxation", swings, {}, 4],
    ["one period", seasonal, {}, 1],
    ["a season, far ahead", seasonal, {}, 30],
    ["every term", seasonal, { kernel: true, momentum: true }, 8],
    ["two axes", twoAxisPolls(40, "day"), { kernel: true }, 4],
  ])("is what the solver finds, and has the filters' means: %s", async (_, series, chosen, horizon) => {
    const terms = { ...DEFAULT_TERMS, ...chosen };
    const calibration = await createCalibrator(series, terms)(series.observations.length, async () => {});
    const { levels, estimates } = calibration;
    const { m } = pathOf(fitGame(calibration, terms.kernel), horizon);
    const { periods, status, trustedPeriods } = await forecast(series, { ...terms, horizon });
    expect([status, trustedPeriods]).toEqual(["converged", horizon]);
    for (const [lag, { shares, means }] of periods.entries()) {
      expect(distance(shares, sharesOf(levels, m[lag + 1]))).toBeLessThan(1e-4);
      expect(distance(means, meansOf(levels, project(estimates[estimates.length - 1], lag + 1)))).toBeLessThan(0.025);
    }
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
    expect(gaps[3]).toBeLessThan(0.7 * gaps[0]);
  });

  it("spreads opinion under more diffusion", async () => {
    const { usual, edited } = await whatIf((problem) => ({
      ...freeU0(problem),
      diffusion: 1.5 * (problem.diffusion ?? 0),
    }));
    for (const lag of [0, 3]) expect(variance(edited[lag])).toBeGreaterThan(1.03 * variance(usual[lag]));
  });

  it.each([
    ["narrows opinion under attraction", -1],
    ["widens opinion under repulsion", 1],
  ])("%s", async (_, sign) => {
    const { usual, edited } = await whatIf((problem) => ({ ...freeU0(problem), kernel: `${20 * sign} * (x - y)^2` }));
    expect(sign * (variance(edited[1]) / variance(usual[1]) - 1)).toBeGreaterThan(0.01);
  });
});
