import { readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { backtest, type Forecast, forecast, readSeries, type Series } from "../../src/index.js";
import { lacksShared, sharedPath } from "../support/shared.js";
import { fractionOf, isInside, netOf, surveysOf } from "./process.js";
import { autoregression, cut, sum } from "./series.js";

function errorOf({ periods }: Forecast, { observations }: Series, known: number): number {
  return sum(periods.map(({ net }, ahead) => Math.abs(net - netOf(observations[known + ahead].shares))));
}

const widthOf = ({ periods }: Forecast, ahead: number): number =>
  periods[ahead].intervals["80"].net[1] - periods[ahead].net;

describe("an event", async () => {
  const course = new Map([
    [-2, 0.04],
    [-1, 0.1],
    [0, -0.2],
    [1, -0.12],
    [2, -0.06],
    [3, -0.02],
  ]);
  const steps = [30, 70, 112];
  const runs = [];
  for (const seed of [21, 22, 23, 24]) {
    const nets = autoregression(120, 0.97, 0.01, seed).map(
      (net, t) => net + sum(steps.map((step) => course.get(t - step) ?? 0)),
    );
    const series = surveysOf(nets, 1500, seed, "month");
    const events = [{ name: "tax", dates: steps.map((step) => series.observations[step].date.replace(/01$/, "17")) }];
    const known = cut(series, 109);
    runs.push({
      series,
      known,
      events,
      told: await forecast(known, { horizon: 6, events }),
      untold: await forecast(known, { horizon: 6 }),
    });
  }
  const [{ series, known, events }] = runs;

  it("that was seen twice is measured within its intervals", () => {
    const effects = runs.flatMap(({ told }) => told.events[0].effect);
    expect(effects.slice(0, 15).map(({ lag }) => lag)).toEqual([...Array(15).keys()].map((index) => index - 3));
    expect(
      fractionOf(effects, ({ lag, intervals }) => isInside(course.get(lag) ?? 0, intervals["95"])),
    ).toBeGreaterThan(0.88);
    expect(effects.filter(({ lag }) => lag === 0).every(({ intervals }) => intervals["95"][1] < -0.1)).toBe(true);
    expect(runs[0].told.events[0].dates).toEqual(steps.map((step) => series.observations[step].date));
    expect(runs[0].told.description.join()).toMatch(/before-and-after comparison/);
  });

  it("halves the error when it comes again", () => {
    const [told, untold] = ["told", "untold"].map((key) => sum(runs.map((run) => errorOf(run[key], run.series, 109))));
    expect(told).toBeLessThan(0.5 * untold);
  });

  it("is backtested as on the series cut at each origin", async () => {
    const { forecasts } = await backtest(cut(series, 110), { events, origins: 1, horizon: 6 });
    expect(forecasts[0].periods).toEqual(runs[0].told.periods);
  });

  it.each([
    [
      ["2017-12-31", "2020-01-01"],
      /^event "tax": 2017-12-31 is outside the data, which run from 2018-01-01 to 2027-01-01/,
    ],
    [["2027-03-01"], /2027-03-01 is outside the data, so its effect cannot be measured/],
    [["April"], /^event "tax": expected an ISO date.*"April"/],
    [["2020-02-30"], /expected an ISO date/],
    [[], /no date/],
  ])("is refused on %j", (dates, message) =>
    expect(forecast(known, { events: [{ name: "tax", dates }] })).rejects.toThrow(message),
  );

  it("warns of a date that is too late to matter", async () => {
    const { warnings } = await forecast(known, { events: [{ name: "tax", dates: ["2020-07", "2072-01-01"] }] });
    expect(warnings.join()).toMatch(/2072-01-01 is too far beyond the forecast/);
  });

  it.skipIf(lacksShared("data"))("shows Japan's tax rise of April 2014", async () => {
    const { series } = await readSeries(readFileSync(sharedPath("data/economy-watchers.csv")));
    const { effect } = (await forecast(series, { events: [{ name: "tax", dates: ["2014-04-01"] }] })).events[0];
    expect(effect[3].intervals["95"][1]).toBeLessThan(0);
    expect(effect[2].net - effect[3].net).toBeGreaterThan(0.3);
  });
});

describe("a driver", () => {
  /** One unit of the price moves net by a fifth of `effect`. */
  function priced(effect: number, seed: number): (known: number, given: number) => Series {
    const prices = autoregression(164, 0.9, 1, 50 + seed);
    const series = surveysOf(
      autoregression(164, 0.97, 0.008, seed).map((net, t) => net + effect * prices[t]),
      3000,
      seed,
    );
    const values = series.observations.map(({ date, step }) => ({ date, step, value: 100 + 5 * prices[step] }));
    return (known, given) => ({
      ...cut(series, known),
      ...(given > 0 && { drivers: [{ name: "price", values: values.slice(0, given) }] }),
    });
  }

  it.each([31, 32, 33])("is measured within 15%, and helps most where its future is given (seed %d)", async (seed) => {
    const data = priced(-0.03, seed);
    const [given, guessed] = [await forecast(data(160, 164)), await forecast(data(160, 160))];
    expect(Math.abs(given.drivers[0].net / (-0.03 / 5) - 1)).toBeLessThan(0.15);
    expect(errorOf(given, data(164, 0), 160) / 4).toBeLessThan(0.035);
    // Four periods of its own shocks move net by 0.03 × √(1 + 0.81 + 0.66 + 0.53).
    expect(Math.sqrt(widthOf(guessed, 3) ** 2 - widthOf(given, 3) ** 2) / (1.176 * 0.052)).toBeCloseTo(1, 0);
  });

  it("that means nothing changes little", async () => {
    const data = priced(0, 34);
    const [withIt, without] = [await forecast(data(160, 164)), await forecast(data(160, 0))];
    expect(Math.abs(withIt.periods[3].net - without.periods[3].net)).toBeLessThan(0.004);
    expect(isInside(0, withIt.drivers[0].intervals["95"])).toBe(true);
  });

  const data = priced(0.03, 35);

  it("is not known in a backtest beyond each origin", async () => {
    const { forecasts } = await backtest(data(40, 60), { origins: 2 });
    expect(forecasts[0].periods).toEqual((await forecast(data(38, 38))).periods);
  });

  it.each<[string, (values: Series["drivers"][0]["values"]) => typeof values, RegExp]>([
    ["gaps", (values) => values.toSpliced(3, 2), /^driver "price": it has no value for 2018-01-22 or for 1 more week/],
    ["a gap in its future", (values) => values.toSpliced(21, 1), /future has a gap before 2018-06-04/],
    ["no change", (values) => values.map((each) => ({ ...each, value: 2 })), /it is 2 in every week/],
    ["no number", (values) => values.with(1, { ...values[1], value: Number.NaN }), /drivers\[0\].values\[1\].value/],
  ])("is refused with %s", async (_, edit, message) => {
    const series = data(20, 24);
    await expect(
      forecast({ ...series, drivers: [{ name: "price", values: edit(series.drivers[0].values) }] }),
    ).rejects.toThrow(message);
  });
});
