import { expect, it } from "vitest";
import { readSeries } from "../../src/data/read-series.js";
import { backtest } from "../../src/forecast/backtest.js";
import { balanceWeights } from "../../src/forecast/balances.js";
import { overall } from "../../src/forecast/evaluation/scores.js";
import { forecast } from "../../src/forecast/forecast.js";
import { csv, day } from "../data/tables.js";
import { autoregression, bell, polled, pollsOf, sum, twoAxisPolls } from "./series.js";

it("gives net sentiment and the Net Promoter Score of scores from 0 to 10, inside their intervals", async () => {
  const weeks = polled(Array(12).fill(bell(0.5, 11)), 200, 1);
  const rows = weeks.flatMap((counts, week) =>
    counts.flatMap((count, score) => Array(count).fill([day(7 * week), score])),
  );
  const { periods } = await forecast((await readSeries(csv([["date", "score"], ...rows]))).series);
  for (const { shares, net, nps = Number.NaN, intervals } of periods) {
    expect(net).toBeCloseTo(sum(shares.slice(6)) - sum(shares.slice(0, 5)), 12);
    expect(nps).toBeCloseTo(100 * (sum(shares.slice(9)) - sum(shares.slice(0, 7))), 10);
    const [[low95, high95], [low80, high80]] = [intervals["95"].nps ?? [], intervals["80"].nps ?? []];
    const ends = [low95, low80, nps, high80, high95] as number[];
    expect(ends).toEqual(ends.toSorted((a, b) => a - b));
    // Sampling 200 people has a standard error of about 5.5 points here.
    expect(ends[3] - ends[1]).toBeGreaterThan(7);
    expect(ends[3] - ends[1]).toBeLessThan(28);
  }
});

it("takes net sentiment along the first of two axes, and gives no score on other scales", async () => {
  const [{ shares, net, nps }] = (await forecast(twoAxisPolls(12))).periods;
  expect(net).toBeCloseTo(sum(shares.slice(6)) - sum(shares.slice(0, 6)), 12);
  expect(nps).toBeUndefined();
});

it.each([
  [(level: number) => `q1_${level}`, true],
  [(level: number) => (level === 10 ? "10 - extremely likely" : String(level)), true],
  [(level: number) => String(level + 1), false],
  [(level: number) => String(-level), false],
  [(level: number) => String(level / 10), false],
])("knows a scale of 0 to 10 by its levels' names (%#)", (name, isNps) => {
  expect(new Map(balanceWeights(Array.from({ length: 11 }, (_, level) => name(level)))).has("nps")).toBe(isNps);
});

it("has intervals for net sentiment that cover as stated", async () => {
  const { scores } = await backtest(pollsOf(autoregression(240, 0.8, 0.04, 5)), { horizon: 2 });
  expect(Math.abs(overall(scores, ({ coverage }) => coverage["80"].net) - 0.8)).toBeLessThan(0.07);
});
