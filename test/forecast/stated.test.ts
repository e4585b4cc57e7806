import { train } from "@tensorflow/tfjs";
import { describe, expect, it } from "vitest";
import { overall } from "../../src/forecast/evaluation/scores.js";
import { backtest, type Forecast, forecast, type GameSpec, type Series, solve } from "../../src/index.js";
import {
  autoregression,
  cut,
  distance,
  meanOf,
  polled,
  pollsOf,
  positions,
  seriesOf,
  sum,
  twoAxisPolls,
} from "./series.js";

const LEVELS = 11;
const FINER = 4;
const SEEN = 18;
const AHEAD = 6;
/** A reward that swings from side to side, which no extrapolation of the surveys foresees. */
const game: GameSpec = {
  diffusion: 0.03,
  kernel: "-0.004 * (x - y)^2",
  source: "0.012 * sin(t / 3) * sin(pi * x / 2)",
};

const equilibrium = await solve({
  ...game,
  horizon: 36,
  grid: { space: [(LEVELS - 1) * FINER + 1], time: 36 * FINER + 1 },
  terminal: 0,
  m0: "0.5 + 0.2 * cos(pi * x)",
});
const atOurNodes = (field): number[][] =>
  field.filter((_, step) => step % FINER === 0).map((row) => row.filter((_, node) => node % FINER === 0));
const truth = seriesOf(
  atOurNodes(equilibrium.m).map((m) => m.with(0, m[0] / 2).with(-1, m.at(-1) / 2)),
).observations.map(({ shares }) => shares);
const whole = seriesOf(polled(truth.slice(0, SEEN + AHEAD), 4000, 1), { sampleSize: 4000 });
const series = cut(whole, SEEN);

function errorOf({ periods }: Forecast): number {
  return sum(periods.map(({ mean }, index) => Math.abs(mean - meanOf(truth[SEEN + index])))) / periods.length;
}

describe("with the true game", async () => {
  const result = await forecast(series, { game, horizon: AHEAD });
  const usual = await forecast(series, { horizon: AHEAD });

  it("forecasts far better than the default model, and explains the surveys", () => {
    expect(result.status).toBe("converged");
    expect(errorOf(result)).toBeLessThan(0.25 * errorOf(usual));
    expect(result.fit.explained).toBe(true);
  });

  it("has intervals that hold most of the coming surveys' shares, but not all", () => {
    const inside = result.periods.flatMap(({ intervals }, index) =>
      intervals["80"].shares.map(([low, high], level) => {
        const share = whole.observations[SEEN + index].shares[level];
        return Number(low <= share && share <= high);
      }),
    );
    expect(sum(inside) / inside.length).toBeGreaterThan(0.65);
    expect(sum(inside) / inside.length).toBeLessThan(0.95);
  });

  it("infers where people were pulled", () => {
    const [u, { drifts, ahead, surveyed }] = [atOurNodes(equilibrium.u)[10], result.inferred[10]];
    const slope = (u[6] - u[4]) / 0.4;
    expect(Math.abs(drifts[0][5] / slope - 1)).toBeLessThan(0.25);
    expect(ahead).toBe(11 - SEEN);
    expect(distance(surveyed, series.observations[10].shares)).toBeLessThan(1e-12);
  });

  it("carries a problem that gives its shares again", async () => {
    const m = (await solve(result.problem)).m.at(-1) as number[];
    const shares = m.map((density, level) => density * (level % (LEVELS - 1) === 0 ? 0.1 : 0.2));
    expect(distance(shares, result.periods.at(-1).shares)).toBeLessThan(1e-4);
  });

  it("counts time from the first period read, in a short window with gaps", async () => {
    const gappy = { ...series, observations: series.observations.filter(({ step }) => step !== 12 && step !== 13) };
    const recent = await forecast(gappy, { game, horizon: AHEAD, window: 9 });
    expect(recent.problem.observations.map(({ t }) => t)).toEqual([0, 1, 2, 3, 4, 7, 8, 9, 10]);
    expect(errorOf(recent)).toBeLessThan(0.25 * errorOf(usual));
  });

  it("finds the sample size from the scatter, where none is given", async () => {
    const still = seriesOf(polled(new Array(30).fill(truth[0]), 500, 2));
    const { problem, description } = await forecast(still, { game: { diffusion: 0.03 }, horizon: 1 });
    expect(Math.abs(problem.observations[0].sampleSize / 500 - 1)).toBeLessThan(0.25);
    expect(description.join()).toMatch(/answers are assumed/);
  });

  it("takes out the pollsters' leans", async () => {
    const tilted = (shares: number[], by: number) =>
      shares.map((share, level) => share + by * positions(LEVELS)[level]);
    const polls = [0.01, -0.01].flatMap((by, firm) =>
      seriesOf(
        polled(
          truth.slice(0, SEEN).map((shares) => tilted(shares, by)),
          4000,
          firm,
        ),
        { sampleSize: 4000 },
      ).observations.map((poll) => ({ ...poll, pollster: `firm ${firm}` })),
    );
    const withPolls: Series = { ...series, polls: polls.sort((a, b) => a.step - b.step) };
    const { fit, pollsters, periods } = await forecast(withPolls, { game, horizon: 2 });
    expect(fit.explained).toBe(true);
    expect(pollsters[0].periods[0].mean - periods[0].mean).toBeCloseTo(0.044, 1);
    // What a pollster will report is no surer than a sample of its size.
    const [low, high] = pollsters[0].periods[0].intervals["95"].mean;
    expect((high - low) / (2 * 1.96 * Math.sqrt(0.3 / 4000))).toBeGreaterThan(0.9);
  });
});

it("estimates an unknown, and says when the game is wrong", async () => {
  const { estimates } = await forecast(series, {
    game: { ...game, diffusion: "nu", unknowns: { nu: 0.05 } },
    horizon: 1,
  });
  expect(Math.abs(estimates.nu.value - 0.03)).toBeLessThan(Math.min(0.006, 3 * estimates.nu.standardError));
  const wrong = await forecast(series, { game: { diffusion: 0.03, kernel: 0 }, horizon: 1 });
  expect(wrong.warnings.join()).toMatch(/does not explain/);
});

it("backtests the game beside the default model, each as on the series cut at the origin", async () => {
  const options = { horizon: 2, origins: 2 };
  const [stated, usual] = [await backtest(whole, { ...options, game, window: 12 }), await backtest(whole, options)];
  const { periods } = await forecast(cut(whole, SEEN + AHEAD - 2), { horizon: 2, game, window: 12 });
  expect(stated.forecasts[0].periods).toEqual(periods);
  expect(stated.scores.map(({ defaultModel }) => defaultModel)).toEqual(usual.scores.map(({ model }) => model));
  expect(stated.verdict[0]).toMatch(/^The game beats the default model/);
});

it("fits each group by itself, on the common calendar", async () => {
  const groups = [
    { name: "whole", series },
    { name: "early", series: cut(series, SEEN - 2) },
  ];
  const result = await forecast(groups, { game, horizon: AHEAD });
  expect(result.groups[1].periodsSinceData).toBe(2);
  for (const group of result.groups) expect(errorOf(group)).toBeLessThan(0.04);
});

it("lets its intervals allow for its being wrong", async () => {
  const wandering = pollsOf(autoregression(40, 0.9, 0.06, 5), { sampleSize: 3000 });
  const { scores, forecasts } = await backtest(wandering, {
    game: { diffusion: 0.02, kernel: 0 },
    origins: 8,
    window: 10,
  });
  expect(forecasts.some(({ fit }) => fit.explained)).toBe(false);
  expect(overall(scores, ({ coverage }) => coverage["95"].shares)).toBeGreaterThan(0.88);
});

describe("the general game", () => {
  it("finds the diffusion of players who settle towards a reward, and earns weight", async () => {
    const { m } = await solve({
      diffusion: 0.01,
      source: "0.002 * sin(pi * x / 2)",
      kernel: 0,
      horizon: 60,
      grid: { space: [9], time: 61 },
      terminal: 0,
      m0: "0.5 - 0.3 * sin(pi * x / 2)",
    });
    const course = seriesOf(
      (m as number[][]).map((row) => row.with(0, row[0] / 2).with(-1, row.at(-1) / 2)),
    ).observations.map(({ shares }) => shares);
    const surveys = seriesOf(polled(course.slice(0, 16), 20_000, 1), { sampleSize: 20_000 });
    const [learnt, usual] = [
      await forecast(surveys, { game: "learn", horizon: 10 }),
      await forecast(surveys, { horizon: 10 }),
    ];
    const [own, other] = [learnt, usual].map(({ periods }) => distance(periods[9].shares, course[25]));
    expect(own).toBeLessThan(0.8 * other);
    expect(learnt.gameWeight).toBeGreaterThan(0.3);
    expect(Math.abs(learnt.estimates.nu.value - 0.01)).toBeLessThan(3 * learnt.estimates.nu.standardError);
    expect(learnt.estimates.V.value).toHaveLength(9);
  });

  it("leaves the forecast to the default model where it explains nothing", async () => {
    const wandering = pollsOf(autoregression(14, 0.5, 0.08, 5), { sampleSize: 3000 });
    const { periods, gameWeight, description } = await forecast(wandering, { game: "learn" });
    expect([gameWeight, periods]).toEqual([0, (await forecast(wandering)).periods]);
    expect(description.join()).toMatch(/does not explain.*no weight/);
  });
});

it("takes one optimizer of the user's through solves of several sizes", async () => {
  const options = { horizon: 1, game: { diffusion: 0.03 }, optimizer: train.momentum(1, 0.2), maxIterations: 30 };
  expect((await backtest(cut(series, 10), { ...options, origins: 2 })).forecasts).toHaveLength(2);
});

it("works on two axes", async () => {
  const polls = twoAxisPolls(8);
  const { status, periods, inferred } = await forecast(polls, {
    game: { diffusion: 0.2, kernel: "-0.1 * (x1 - y1)^2" },
    horizon: 1,
  });
  expect(status).toBe("converged");
  expect(distance(inferred[7].shares, polls.observations[7].shares)).toBeLessThan(0.05);
  expect(sum(periods[0].shares)).toBeCloseTo(1, 12);
});

it.each<[object, RegExp]>([
  [{ game: { ...game, horizon: 1, terminal: 0 } }, /^game: .* remove horizon, terminal$/],
  [{ game: { diffusion: 0.1, unknowns: { idle: 1 } } }, /^game: unknowns: no formula uses "idle"/],
  [{ game: { kernel: "kappa * x" } }, /^game: kernel: .*kappa/],
  [{ game: { version: 2 } }, /needs a later mfgcast/],
  [{ game: null }, /game: expected object/],
  [{ game, window: 2 }, /window: expected a whole number of periods from 6/],
  [{ window: 20 }, /no game is given/],
  [{ game, scenarios: [{ name: "a" }] }, /does not combine/],
])("refuses %j", (options, message) => expect(forecast(series, options)).rejects.toThrow(message));
