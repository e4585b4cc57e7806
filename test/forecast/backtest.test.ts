import { readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { readSeries } from "../../src/data/read-series.js";
import type { Series } from "../../src/data/series.js";
import { backtest } from "../../src/forecast/backtest.js";
import { average, overall } from "../../src/forecast/evaluation/scores.js";
import { forecast } from "../../src/forecast/forecast.js";
import type { Backtest, Forecaster } from "../../src/forecast/types.js";
import { lacksShared, sharedPath } from "../support/shared.js";
import { autoregression, cut, pollsOf, seriesOf, twoAxisPolls } from "./series.js";

function ratioTo({ scores }: Backtest, baseline: Forecaster): number {
  return overall(scores, ({ model }) => model.wasserstein) / overall(scores, (each) => each[baseline].wasserstein);
}

function expectCoverage({ scores }: Backtest): void {
  for (const of of ["mean", "shares"] as const) {
    expect(Math.abs(overall(scores, ({ coverage }) => coverage["80"][of]) - 0.8)).toBeLessThanOrEqual(0.06);
    expect(Math.abs(overall(scores, ({ coverage }) => coverage["95"][of]) - 0.95)).toBeLessThanOrEqual(0.04);
  }
}

describe("backtest", () => {
  const steps = [0, 1, 2, 3, 5, 6, 7, 8, 9, 13, 14, 15, 17, 18];
  const gappy = pollsOf(autoregression(14, 0.8, 0.08, 1), { period: "day", steps });

  it.each<[string, Series, object]>([
    ["gaps", gappy, {}],
    ["every term", gappy, { kernel: true, momentum: true, horizon: 2 }],
    ["two axes", twoAxisPolls(12), {}],
  ])("makes exactly the forecasts of the series cut at each origin: %s", async (_, series, options) => {
    const { forecasts } = await backtest(series, options);
    const half = series.observations.length / 2;
    expect(forecasts).toHaveLength(half - 1);
    for (const [index, each] of forecasts.entries()) {
      const { origin, status, periods } = await forecast(cut(series, half + index + 1), options);
      expect(each).toEqual({ origin, status, periods });
    }
  });

  it("does so too where the oldest periods drop out of a long history", async () => {
    const series = pollsOf(autoregression(1002, 0.9, 0.05, 2), { shape: [3], sampleSize: 100 });
    const { forecasts } = await backtest(series, { origins: 2 });
    const [before, after] = [await forecast(cut(series, 1000)), await forecast(cut(series, 1001))];
    expect(forecasts.map(({ periods }) => periods)).toEqual([before.periods, after.periods]);
    expect(after.description[0]).toContain("the latest 751 weeks");
  });

  it("scores each forecast against the period it was made for", async () => {
    // The second share is 0.1 + 0.04 · step, so persistence misses the mean by 0.08 for each period ahead.
    const series = seriesOf(
      steps.map((step) => [0.9 - 0.04 * step, 0.1 + 0.04 * step]),
      { steps },
    );
    const { scores } = await backtest(series);
    expect(scores.map(({ count }) => count)).toEqual([4, 2, 2, 3]);
    for (const { horizon, persistence } of scores) {
      expect(persistence.wasserstein).toBeCloseTo(0.08 * horizon, 12);
      expect(persistence.meanError).toBeCloseTo(0.08 * horizon, 12);
      expect(persistence.rankedProbability).toBeCloseTo((0.04 * horizon) ** 2, 12);
    }
  });

  it("beats smoothing where swings fade, with intervals that cover as stated", async () => {
    const result = await backtest(pollsOf(autoregression(300, 0.7, 0.06, 3)));
    expect(ratioTo(result, "smoothing")).toBeLessThan(0.97);
    expectCoverage(result);
  });

  it("keeps up with smoothing on a noisy random walk, for which smoothing is made", async () => {
    expect(ratioTo(await backtest(pollsOf(autoregression(160, 1, 0.015, 4))), "smoothing")).toBeLessThan(1.02);
  });

  it("reports origins where the solver did not converge", async () => {
    const { warnings, forecasts } = await backtest(gappy, { maxIterations: 0 });
    expect(forecasts.map(({ status }) => status)).toEqual(new Array(6).fill("iteration-limit"));
    expect(warnings[0]).toMatch(/did not converge at 6 of 6 origins/);
  });

  it("reports progress by origin, and stops when cancelled", async () => {
    const controller = new AbortController();
    const seen: object[] = [];
    const onProgress = (progress: object): void => {
      if (seen.push(progress) === 2) controller.abort("enough");
    };
    await expect(backtest(gappy, { signal: controller.signal, onProgress })).rejects.toBe("enough");
    expect(seen).toEqual([1, 2].map((done) => ({ done, total: 6 })));
  });
});

describe.skipIf(lacksShared("data"))("on real series", () => {
  it("beats tuned smoothing, with intervals that cover as stated", async () => {
    const ratios: number[] = [];
    for (const name of ["covid-tweets", "economy-watchers", "favorability"]) {
      const result = await backtest((await readSeries(readFileSync(sharedPath(`data/${name}.csv`)))).series);
      expect(result.warnings).toEqual([]);
      expectCoverage(result);
      ratios.push(ratioTo(result, "smoothing"));
    }
    expect(Math.max(...ratios)).toBeLessThanOrEqual(1.02);
    expect(Math.exp(average(ratios.map(Math.log)))).toBeLessThanOrEqual(0.98);
  });
});
