import { readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { backtest, type Forecast, forecast, readSeries, type Scenario, type Series } from "../../src/index.js";
import { lacksShared, sharedPath } from "../support/shared.js";
import { autoregression, bell, distance, meanOf, pollsOf, positions, seriesOf, sum, twoAxisPolls } from "./series.js";

const swinging = pollsOf(autoregression(60, 0.8, 0.08, 1));

type Change = Omit<Scenario, "name">;

function withScenarios(series: Series, changes: Change[], options = {}): Promise<Forecast> {
  const scenarios = changes.map((change, index) => ({ name: `scenario ${index}`, ...change }));
  return forecast(series, { horizon: 60, scenarios, ...options });
}

async function datesOf(series: Series): Promise<string[]> {
  return (await forecast(series, { horizon: 60 })).periods.map(({ date }) => date);
}

/** For each scenario and period, how far the mean is from the plain forecast's. */
function shifts({ periods, scenarios }: Forecast): number[][] {
  return scenarios.map((each) => each.periods.map(({ mean }, index) => mean - periods[index].mean));
}

function spreadOf(shares: number[], levels: number): number {
  const rest = shares.length / levels;
  const marginal = positions(levels).map((_, level) => sum(shares.slice(level * rest, (level + 1) * rest)));
  return Math.sqrt(sum(positions(levels).map((x, level) => marginal[level] * (x - meanOf(marginal)) ** 2)));
}

async function expectTargets(series: Series, options = {}): Promise<void> {
  const dates = await datesOf(series);
  const { levels } = series.axes[0];
  const shock = { date: dates[2], from: levels[levels.length >> 1], to: levels[0], share: 0.5 };
  const push = { by: 0.1, from: dates[9] };
  const changes = [
    { push: { by: 1e-6 } },
    { push },
    { push: { ...push, announced: true } },
    { push: { by: -0.1 } },
    { shock },
    { conformity: 0.1 },
    { conformity: -0.1 },
  ];
  const result = await withScenarios(series, changes, options);
  const { periods, scenarios } = result;
  const [, surprise, announced, down, shocked] = shifts(result);
  for (const { status, periods: own } of scenarios) {
    expect(status).toBe("converged");
    expect(Math.min(...own.flatMap(({ shares }) => shares))).toBeGreaterThanOrEqual(0);
  }
  for (const [index, { shares }] of periods.entries())
    expect(distance(scenarios[0].periods[index].shares, shares)).toBeLessThan(1e-3);
  for (const moved of [surprise[59], announced[59], -down[59]]) expect(Math.abs(moved - 0.1)).toBeLessThan(0.01);
  expect(scenarios[1].periods.slice(0, 9)).toEqual(periods.slice(0, 9));
  expect(announced[8]).toBeGreaterThan(0.01);
  expect(Math.abs(shocked[59])).toBeLessThan(0.06 * Math.abs(shocked[2]));
  const [narrower, wider] = scenarios
    .slice(5)
    .map((each) => spreadOf(each.periods[59].shares, levels.length) / spreadOf(periods[59].shares, levels.length));
  expect(Math.abs(narrower - 0.9)).toBeLessThan(0.02);
  expect(Math.abs(wider - 1.1)).toBeLessThan(0.02);
}

describe("sizes in the analyst's terms", () => {
  const spiky = seriesOf(
    autoregression(40, 0.7, 0.05, 2).map((x) =>
      bell(0.2 + x, 11, 0.25).map((share, level) => share + (level === 5 ? 0.5 : 0) + (level === 0 ? 0.002 : 0)),
    ),
  );
  it("hold on a bell", () => expectTargets(swinging));
  it("hold with the game's own kernel and momentum", () => expectTargets(swinging, { kernel: true, momentum: true }));
  it("hold on two axes", () => expectTargets(twoAxisPolls(40)));
  it("hold on a spike, with empty levels and a far outpost", () => expectTargets(spiky));
  it.skipIf(lacksShared("data/covid-tweets.csv"))("hold where a slow swing would tip a sparse scale", async () => {
    const options = { period: "week", until: "2021-06-01" } as const;
    await expectTargets((await readSeries(readFileSync(sharedPath("data/covid-tweets.csv")), options)).series);
  });
  it.skipIf(lacksShared("data/favorability.csv"))("hold on a real series with two camps", async () => {
    await expectTargets((await readSeries(readFileSync(sharedPath("data/favorability.csv")))).series);
  });
});

describe("a normal crowd on a fine scale", async () => {
  const width = 0.2;
  const normal = seriesOf(new Array(12).fill(bell(0, 61, width)));
  const { problem } = await forecast(normal, { horizon: 1 });
  const rate = problem.diffusion / width ** 2;

  // The mean x and the slope p of u obey x' = p − ρ x and −p' = b − ρ p, with b = ρ² · by. By backward Euler, with q = 1 / (1 + ρ):
  it("answers a small push as the closed form says", async () => {
    const [by, first, q] = [0.01, 8, 1 / (1 + rate)];
    const from = (await datesOf(normal))[first - 1];
    const [surprise, announced] = shifts(
      await withScenarios(normal, [{ push: { by, from } }, { push: { by, from, announced: true } }], { horizon: 20 }),
    );
    const early = (n: number) => (by * q ** (first - n) * (1 - q ** (2 * n))) / (1 + q);
    const late = (start: number, n: number) => by + (start - by) * q ** (n - first + 1);
    const periods = surprise.map((_, index) => index + 1);
    expect(
      distance(
        surprise,
        periods.map((n) => (n < first ? 0 : late(0, n))),
      ),
    ).toBeLessThan(0.01 * by);
    expect(
      distance(
        announced,
        periods.map((n) => (n < first ? early(n) : late(early(first - 1), n))),
      ),
    ).toBeLessThan(0.01 * by);
  });

  it("has its variance multiplied by the volatility", async () => {
    const { scenarios } = await withScenarios(normal, [{ volatility: 1.44 }]);
    expect(spreadOf(scenarios[0].periods[59].shares, 61) / width).toBeCloseTo(1.2, 1);
  });
});

it("gives the plain forecast for an empty scenario, and leaves the forecast itself alone", async () => {
  const { scenarios, ...rest } = await withScenarios(swinging, [{}], { horizon: 5 });
  expect(rest).toEqual(await forecast(swinging, { horizon: 5 }));
  expect(scenarios[0].periods).toEqual(rest.periods);
});

it("moves exactly the stated share in a shock, whatever else is going on", async () => {
  const dates = await datesOf(swinging);
  const push = { by: 0.2, from: dates[1], until: dates[5] };
  const shock = { date: dates[3], from: 0.5, to: "-1", share: 0.25 };
  const result = await withScenarios(swinging, [{ push }, { push, shock }]);
  const [without, hit] = result.scenarios.map(({ periods }) => periods.map(({ shares }) => shares));
  expect(hit.slice(0, 3)).toEqual(without.slice(0, 3));
  const movers = without[3][3] / 4;
  expect(distance(hit[3], without[3].with(0, without[3][0] + movers).with(3, 3 * movers))).toBeLessThan(1e-12);
  for (const shift of shifts(result)) expect(Math.abs(shift[59])).toBeLessThan(1e-3);
});

it("adds up a list of pushes: a rush, and then a drop", async () => {
  const dates = await datesOf(swinging);
  const [rush, drop] = [
    { by: 0.04, from: dates[1], until: dates[4] },
    { by: -0.03, from: dates[3] },
  ];
  const result = await withScenarios(swinging, [{ push: rush }, { push: drop }, { push: [rush, drop] }]);
  const [first, second, both] = shifts(result);
  expect(
    distance(
      both,
      first.map((shift, index) => shift + second[index]),
    ),
  ).toBeLessThan(5e-4);
  expect(both[2]).toBeGreaterThan(0.001);
  expect(Math.abs(both[59] + 0.03)).toBeLessThan(0.003);
  expect(result.scenarios[2].description).toHaveLength(2);
});

it("moves every period the way of an announced push, around a sudden event too", async () => {
  const series = pollsOf(autoregression(60, 0.95, 0.01, 1).map((centre, step) => centre - (step % 20 === 3 ? 0.4 : 0)));
  const dates = await datesOf(series);
  const events = [{ name: "strike", dates: [...[3, 23, 43].map((step) => series.observations[step].date), dates[3]] }];
  const result = await withScenarios(series, [{ push: { by: 0.05, from: dates[4], announced: true } }], {
    events,
    horizon: 8,
  });
  expect(Math.min(...shifts(result)[0])).toBeGreaterThan(0);
});

it("says when a scenario is far from the data, and only then", async () => {
  const { warnings } = await withScenarios(swinging, [{ volatility: 0.5 }, { push: { by: 0.05 } }], { horizon: 30 });
  expect(warnings.filter((warning) => /far from the data/.test(warning))).toEqual([
    expect.stringMatching(/^scenario "scenario 0": it puts \d+% of people at "0", where the data never had more than/),
  ]);
});

it("does not depend on the horizon", async () => {
  const changes = [{ conformity: 0.2, push: { by: 0.1 } }];
  const [[short], [long]] = await Promise.all(
    [2, 40].map(async (horizon) => shifts(await withScenarios(swinging, changes, { horizon }))),
  );
  expect(distance(short, long)).toBeLessThan(1e-5);
});

it("warns when a change empties the scale", async () => {
  const { warnings } = await withScenarios(swinging, [{ volatility: 0.2 }], { horizon: 3 });
  expect(warnings.join()).toMatch(/"scenario 0": it would in the end empty levels/);
});

const steady = (shares: number[]) => seriesOf(new Array(12).fill(shares));

it("keeps a calmer crowd where it is, and not at a lonely level", async () => {
  const { periods, scenarios } = await withScenarios(steady([4, 0, 0, 20, 100, 240, 280, 240, 100, 16, 0]), [
    { volatility: 0.5 },
  ]);
  const { mean, shares } = scenarios[0].periods[59];
  expect(Math.abs(mean - periods[59].mean)).toBeLessThan(0.03);
  expect(spreadOf(shares, 11)).toBeLessThan(0.9 * spreadOf(periods[59].shares, 11));
});

it("warns when conformity makes one camp win", async () => {
  const { warnings } = await withScenarios(steady([52, 6, 42]), [{ conformity: 0.1 }], { horizon: 2 });
  expect(warnings.join()).toMatch(/also move the mean by −0\.\d+, as the larger camp/);
});

describe("refusals", () => {
  it.each<[Change, RegExp]>([
    [{ push: { by: 0.1, from: "2019-02-18" } }, /push.from: .* from 2019-02-25 to 2019-03-18$/],
    [{ push: { by: 0.1, until: "2019-03-25" } }, /push.until: .* to 2019-03-18, or a longer horizon/],
    [{ push: { by: 0.1, from: "2019-03-11", until: "2019-03-04" } }, /before the push starts/],
    [
      { shock: { date: "2019-02-25", from: "glad", to: 1, share: 0.1 } },
      /no level "glad"; the levels are "-1", "-0.5"/,
    ],
    [{ shock: { date: "2019-02-25", from: 0, to: " ", share: 0.1 } }, /shock.to: there is no level/],
    [{ shock: { date: "2019-02-25", from: 0, to: 1, share: 10 } }, /share: expected a number from 0 to 1/],
    [{ push: [{ by: 0.1 }, { by: 0.1, from: "2019-02-18" }] }, /push\[1\].from: .* outside the forecast/],
    [{ push: { by: 0.1, untill: "2019-03-04" } as never }, /untill/],
    [{ push: [{ by: "much" } as never] }, /push.*by.*number/],
    [{ volatility: 0 }, /volatility: expected a number from 0.1 to 10/],
    [{ version: 2 as 1 }, /needs a later mfgcast/],
  ])("name what is allowed: %j", (change, message) =>
    expect(withScenarios(swinging, [change], { horizon: 4 })).rejects.toThrow(message),
  );

  it.each([(by: number) => ({ push: { by } }), (conformity: number) => ({ conformity })])(
    "give a range whose ends are accepted",
    async (change) => {
      const { message } = await withScenarios(swinging, [change(3)]).catch((error) => error);
      const ends = /out of reach .* from (\S+) to (\S+)$/.exec(message).slice(1).map(Number);
      const { scenarios } = await withScenarios(swinging, ends.map(change), { horizon: 2 });
      expect(scenarios.map(({ status }) => status)).toEqual(["converged", "converged"]);
    },
  );

  it("give the whole range for two camps near a tipping point", () =>
    expect(withScenarios(steady([486, 60, 454]), [{ conformity: -0.5 }])).rejects.toThrow(/ to 0.9$/));

  it("give no range where there is none", () =>
    expect(withScenarios(steady([500, 500]), [{ conformity: 0.1 }])).rejects.toThrow(/leave it out$/));

  it("cover a repeated name, and a backtest", async () => {
    const scenarios = [{ name: "a" }, { name: "a" }];
    await expect(forecast(swinging, { scenarios })).rejects.toThrow(/scenarios\[1\].name/);
    await expect(backtest(swinging, { scenarios: [{ name: "a" }] } as object)).rejects.toThrow(
      /cannot check a scenario/,
    );
  });
});
