import { describe, expect, it } from "vitest";
import { HALF_WIDTHS, studentCdf } from "../../src/forecast/futures/student.js";
import { backtest, type ForecastPeriod, forecast } from "../../src/index.js";
import { fractionOf, isInside, netOf, oraclePaths, surveysOf } from "./process.js";
import { autoregression, bell, cut, distance, meanOf, polled, pollsOf, seriesOf, sum, twoAxisPolls } from "./series.js";

const swings = pollsOf(autoregression(80, 0.9, 0.04, 1));

it("has Student's quantiles for 6 degrees of freedom, as tabled", () => {
  const unit = Math.sqrt(4 / 6);
  expect(HALF_WIDTHS["80"] / unit).toBeCloseTo(1.44, 3);
  expect(HALF_WIDTHS["95"] / unit).toBeCloseTo(2.447, 3);
  expect(studentCdf(-3.707 * unit)).toBeCloseTo(0.005, 5);
});

describe("paths", () => {
  it.each([
    ["a swinging mood", swings],
    ["two axes", twoAxisPolls(40)],
    ["two levels", pollsOf(autoregression(40, 0.9, 0.02, 2), { shape: [2] })],
    ["twenty people", pollsOf(autoregression(60, 0.9, 0.05, 2), { sampleSize: 20, shape: [11] })],
  ])("are distributions, of which the intervals hold their part: %s", async (_, series) => {
    const { paths, periods } = await forecast(series, { paths: 3000, horizon: 6 });
    expect([paths.length, paths[0].length]).toEqual([3000, 6]);
    expect(paths.flat().every((shares) => Math.abs(sum(shares) - 1) < 1e-12 && Math.min(...shares) >= 0)).toBe(true);
    const largest = periods[0].shares.indexOf(Math.max(...periods[0].shares));
    const isFew = series.observations[0].sampleSize < 30;
    for (const [ahead, { intervals }] of periods.entries()) {
      const inside = fractionOf(paths, (path) => isInside(path[ahead][largest], intervals["80"].shares[largest]));
      expect(inside).toBeGreaterThan(0.77);
      expect(inside).toBeLessThan(isFew ? 0.95 : 0.83);
      if (series.axes.length === 1)
        expect(
          Math.abs(fractionOf(paths, (path) => isInside(meanOf(path[ahead]), intervals["95"].mean)) - 0.95),
        ).toBeLessThan(0.025);
    }
  });

  it("go together from period to period as far as the mood lasts", async () => {
    const stayers = async (persistence: number, step: number): Promise<number> => {
      const { paths, periods } = await forecast(pollsOf(autoregression(150, persistence, step, 3)), { paths: 2000 });
      return fractionOf(paths, (path) => meanOf(path[2]) > periods[2].mean === meanOf(path[3]) > periods[3].mean);
    };
    // Two normals of correlation ρ share a sign with the chance 1/2 + arcsin ρ / π. For a walk, ρ² is 3/4 here.
    expect(Math.abs((await stayers(1, 0.04)) - 0.82)).toBeLessThan(0.06);
    expect(Math.abs((await stayers(0, 0)) - 0.5)).toBeLessThan(0.05);
  });

  it("are the same for the same seed, change nothing else, and stand in a backtest too", async () => {
    const run = (seed: number) => forecast(cut(swings, 79), { paths: 5, seed });
    const [{ paths, ...rest }, again, other] = [await run(7), await run(7), await run(8)];
    expect(again.paths).toEqual(paths);
    expect(other.paths).not.toEqual(paths);
    expect(rest).toEqual(await forecast(cut(swings, 79)));
    expect((await backtest(swings, { paths: 5, seed: 7, origins: 1 })).forecasts[0].paths).toEqual(paths);
  });

  it("are refused before any work if they would not fit in memory", () =>
    expect(forecast(swings, { paths: 100_000, horizon: 100 })).rejects.toThrow(/fewer paths/));
});

it.each([1, 2, 3, 4])("no interval narrows with the lead (seed %d)", async (seed) => {
  const series = pollsOf(autoregression(30 * seed, 0.25 * seed, 0.03, seed), {
    sampleSize: [500, 10, 2000, 100][seed - 1],
  });
  const { periods } = await forecast(series, { horizon: 24 });
  const widths = periods.map(({ intervals }: ForecastPeriod) => intervals["80"].net[1] - intervals["80"].net[0]);
  for (const [index, width] of widths.slice(1).entries()) expect(width).toBeGreaterThan(widths[index] - 1e-12);
});

describe("chances", () => {
  const named = { ...swings, axes: [{ name: "mood", levels: ["very bad", "bad", "so-so", "good", "very_good"] }] };

  it("are counted from the paths", async () => {
    const tests: Record<string, (shares: number[]) => boolean> = {
      "net < −3": (shares) => netOf(shares) < -0.03,
      'share("good", "Very good") > 28': (shares) => shares[3] + shares[4] > 0.28,
      "mean >= 0 && share('so-so') - share('bad') < 20": (shares) => meanOf(shares) >= 0 && shares[2] - shares[1] < 0.2,
    };
    const { chances, paths } = await forecast(named, { paths: 4000, chances: Object.keys(tests) });
    expect(chances).toEqual(
      Object.entries(tests).map(([question, holds]) => ({
        question,
        periods: [0, 1, 2, 3].map((ahead) => fractionOf(paths, (path) => holds(path[ahead]))),
        ever: fractionOf(paths, (path) => path.some(holds)),
        always: fractionOf(paths, (path) => path.every(holds)),
      })),
    );
    for (const { ever, always } of chances) expect(ever).toBeGreaterThan(always);
  });

  it.each([
    ['share("glad") > 5', /^chance "share.*: there is no level "glad"; the levels are "very bad"/],
    ["net", /^chance "net": expected a condition on mean, net or share/],
    ["nett < 3", /expected a condition/],
    ["net = 3", /expected a condition/],
    ["share(good) > 3", /expected a condition/],
    ["nps > 3", /needs a scale of 0 to 10/],
  ])("refuse %s", (question, message) => expect(forecast(named, { chances: [question] })).rejects.toThrow(message));
});

describe("on simulated surveys", async () => {
  const laws = [
    { persistence: 1, step: 0.01, people: 1000 },
    { persistence: 0.85, step: 0.04, people: 1000 },
    { persistence: 0.95, step: 0.02, people: 300 },
  ];
  const runs = [];
  for (let seed = 1001; seed <= 1018; seed++) {
    const law = laws[seed % 3];
    const nets = autoregression(120, law.persistence, law.step, seed);
    const series = surveysOf(nets, law.people, seed + 100);
    const bounds = [-0.1, -0.05, -0.02].map((drop) => nets[119] + drop);
    const result = await forecast(series, { horizon: 6, chances: bounds.map((bound) => `net < ${100 * bound}`) });
    runs.push({ nets, series, bounds, result, oracle: oraclePaths(series, law, 6) });
  }

  it("chances are near those of a filter that knows the process", () => {
    const gaps = runs.flatMap(({ bounds, result, oracle }) =>
      bounds.flatMap((bound, index) => {
        const { ever, periods } = result.chances[index];
        const truly = (holds: (path: number[]) => boolean): number => fractionOf(oracle, holds);
        const each = periods.map((chance, ahead) => chance - truly((path) => path[ahead] < bound));
        return [ever - truly((path) => Math.min(...path) < bound), ...each].map(Math.abs);
      }),
    );
    expect(sum(gaps) / gaps.length).toBeLessThan(0.07);
  });

  it("the history's intervals cover the true level, which it is nearer to than the surveys are", () => {
    const past = runs.flatMap(({ nets, result }) =>
      result.history.map((period, index) => ({ ...period, truth: nets[index] })),
    );
    const covered = fractionOf(past, ({ truth, intervals }) => isInside(truth, intervals["80"].net));
    expect(covered).toBeGreaterThan(0.72);
    expect(covered).toBeLessThan(0.9);
    const errorOf = (pick: (period: (typeof past)[0]) => number): number =>
      sum(past.map((each) => Math.abs(pick(each) - each.truth)));
    expect(errorOf(({ net }) => net)).toBeLessThan(0.65 * errorOf(({ observed }) => observed.net));
  });

  it("about one calm wave in twenty is a surprise", async () => {
    const scores = [];
    for (const { series } of runs) scores.push((await backtest(series, { horizon: 1 })).scores[0].coverage["95"].net);
    expect(Math.abs(1 - sum(scores) / scores.length - 0.05)).toBeLessThan(0.025);
  });
});

describe("the latest wave", () => {
  it("is set against the forecast of one period earlier, and its paths", async () => {
    const [{ latest }, before] = [await forecast(swings), await forecast(cut(swings, 79), { paths: 4000, horizon: 1 })];
    expect(latest.expected).toEqual(before.periods[0]);
    expect(latest.observed.shares).toEqual(swings.observations[79].shares);
    expect(
      Math.abs(latest.percentile - fractionOf(before.paths, ([shares]) => netOf(shares) <= latest.observed.net)),
    ).toBeLessThan(0.025);
  });

  it("that breaks a long calm leaves both the old level and the new one open", async () => {
    const { periods, history, latest } = await forecast(pollsOf([...new Array(35).fill(0), 0.22]));
    for (const { intervals } of [periods[3], history[35]])
      for (const net of [0, latest.observed.net]) expect(isInside(net, intervals["95"].net)).toBe(true);
  });

  it("is a surprise if it is large, but not if it is of a handful of people", async () => {
    const latestOf = async (sampleSize: number) => {
      const observations = swings.observations.with(79, {
        ...swings.observations[79],
        shares: bell(-0.25),
        sampleSize,
      });
      return (await forecast({ ...swings, observations })).latest;
    };
    const [large, small] = [await latestOf(1000), await latestOf(4)];
    expect([large.percentile < 0.01, isInside(0, large.change.intervals["95"])]).toEqual([true, false]);
    expect([small.percentile < 0.01, isInside(0, small.change.intervals["95"])]).toEqual([false, true]);
  });
});

it("the history holds every period, and is least sure in a gap", async () => {
  const steps = [...Array(40).keys()].filter((step) => step < 15 || step > 21);
  const { history, origin } = await forecast(pollsOf(autoregression(33, 1, 0.03, 1), { steps, period: "month" }));
  expect(history.map(({ observed }) => observed !== null)).toEqual(
    [...Array(40).keys()].map((step) => steps.includes(step)),
  );
  expect([history[18].date, history[39].date]).toEqual(["2019-07-01", origin]);
  const widthAt = (step: number): number => history[step].intervals["80"].net[1] - history[step].intervals["80"].net[0];
  expect(widthAt(18)).toBeGreaterThan(1.3 * widthAt(10));
});

describe("the noise knows the sample size", () => {
  it.each([1, 2, 3])("%d ratings a day are forecast near the shares of them all", async (people) => {
    for (const truth of [
      [0.76, 0.03, 0.02, 0.02, 0.17],
      [0.05, 0.05, 0.1, 0.3, 0.5],
    ]) {
      const rows = polled(new Array(300).fill(truth), people, 500 + people);
      const all = truth.map((_, level) => sum(rows.map((row) => row[level])) / (300 * people));
      const { periods } = await forecast(seriesOf(rows, { period: "day", sampleSize: people }));
      for (const { shares } of periods) expect(distance(shares, all)).toBeLessThan(0.06);
    }
  });

  it("counts that never vary still have the intervals of a sample", async () => {
    const { periods } = await forecast(seriesOf(new Array(30).fill([1, 2, 4, 2, 1]), { sampleSize: 1000 }));
    expect(periods[0].intervals["95"].mean[1] / (1.96 * Math.sqrt(0.3 / 1000))).toBeCloseTo(1.02, 1);
  });

  it("a large sample is believed after a year's silence, and doubted after a week's", async () => {
    const meanAfter = async (gap: number): Promise<number> => {
      const steps = [...Array(50).keys(), 49 + gap];
      return (await forecast(pollsOf([...new Array(50).fill(0), -0.45], { steps }))).periods[3].mean;
    };
    expect(Math.abs((await meanAfter(52)) - meanOf(bell(-0.45)))).toBeLessThan(0.05);
    expect(await meanAfter(1)).toBeGreaterThan(-0.2);
  });
});
