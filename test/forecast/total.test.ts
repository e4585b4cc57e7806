import { describe, expect, it } from "vitest";
import { backtest, type Forecast, forecast, type Group } from "../../src/index.js";
import { fractionOf, isInside, netOf, surveysOf } from "./process.js";
import { autoregression, cut, distance, sum } from "./series.js";

const SIZES = [200, 300, 500, 1000];
const common = autoregression(60, 0.95, 0.04, 1);
const groups: Group[] = SIZES.map((people, index) => ({
  name: `G${index}`,
  series: surveysOf(
    autoregression(60, 0.9, 0.01, 10 + index).map((own, t) => own + common[t] + 0.1 * index - 0.15),
    people,
    index,
  ),
}));

describe("the total of groups", async () => {
  const scenarios = [{ name: "push", push: { by: 0.1 } }];
  const result = await forecast(groups, { paths: 2000, chances: ["net < 0"], scenarios });
  const { total } = result;

  it("weighs them by their sample sizes", () => {
    expect(
      distance(
        result.groups.map(({ weight }) => weight),
        [0.1, 0.15, 0.25, 0.5],
      ),
    ).toBeLessThan(1e-12);
  });

  it.each<[string, (forecast: Forecast) => number[]]>([
    ["forecast", ({ periods }) => periods[3].shares],
    ["history", ({ history }) => history[20].shares],
    ["data", ({ history }) => history[20].observed.shares],
    ["expectation", ({ latest }) => latest.expected.shares],
    ["scenario", ({ scenarios }) => scenarios[0].periods[3].shares],
    ["paths", ({ paths }) => paths[17][2]],
  ])("is their weighted sum in its %s", (_, sharesOf) => {
    const summed = sharesOf(total).map((_, level) =>
      sum(result.groups.map((group) => group.weight * sharesOf(group)[level])),
    );
    expect(distance(sharesOf(total), summed)).toBeLessThan(1e-12);
  });

  it("has paths that agree with its intervals, as each group's do", () => {
    for (const { paths, periods } of [total, ...result.groups])
      for (const [ahead, { intervals }] of periods.entries())
        expect(
          Math.abs(fractionOf(paths, (path) => isInside(netOf(path[ahead]), intervals["80"].net)) - 0.8),
        ).toBeLessThan(0.04);
    expect(
      Math.abs(total.chances[0].ever - fractionOf(total.paths, (path) => path.some((shares) => netOf(shares) < 0))),
    ).toBeLessThan(0.03);
  });

  it("has a last change that the contributions add up to, with a silent group too", async () => {
    const ragged = await forecast(groups.with(1, { name: "G1", series: cut(groups[1].series, 57) }));
    for (const { total, groups } of [result, ragged]) {
      const [before, last] = total.history.slice(-2).map(({ observed }) => observed.net);
      expect(sum(groups.map(({ contribution }) => contribution))).toBeCloseTo(last - before, 12);
      expect(total.latest.change.net).toBeCloseTo(last - before, 12);
    }
    expect(ragged.groups[1].contribution).toBe(0);
  });

  it("is backtested as it is forecast", async () => {
    const tested = (await backtest(groups, { origins: 25 })).total;
    const earlier = await forecast(groups.map(({ name, series }) => ({ name, series: cut(series, 59) })));
    expect(tested.forecasts).toHaveLength(25);
    expect(distance(tested.forecasts[24].periods[0].shares, earlier.total.periods[0].shares)).toBeLessThan(1e-12);
    expect(tested.verdict.join()).toMatch(/The model beats the historical mean/);
  });
});

it("takes groups of unknown size in equal parts, and says so", async () => {
  const unsized = groups.slice(0, 2).map(({ name, series }) => ({
    name,
    series: { ...series, observations: series.observations.slice(0, 12).map(({ sampleSize: _, ...rest }) => rest) },
  }));
  const result = await forecast(unsized);
  expect(result.groups.map(({ weight }) => weight)).toEqual([0.5, 0.5]);
  expect(result.total.description[0]).toMatch(/equal parts/);
});
