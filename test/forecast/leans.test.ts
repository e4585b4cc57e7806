import { describe, expect, it } from "vitest";
import { readSeries } from "../../src/data/read-series.js";
import type { Series } from "../../src/data/series.js";
import { backtest } from "../../src/forecast/backtest.js";
import { average, overall } from "../../src/forecast/evaluation/scores.js";
import { forecast } from "../../src/forecast/forecast.js";
import { MAX_POLLSTERS } from "../../src/forecast/limits.js";
import type { Forecast } from "../../src/forecast/types.js";
import { day } from "../data/tables.js";
import { bell, meanOf, sum } from "./series.js";
import { type Row, simulatedPolls, tableOf } from "./simulated.js";

async function seriesOf(rows: Row[], period: "day" | "week" = "week"): Promise<Series> {
  return (await readSeries(tableOf(rows, "firm"), { pollster: "firm", period })).series;
}

const rootMeanSquare = (values: number[]): number => Math.sqrt(average(values.map((value) => value ** 2)));

describe("on simulated polls", () => {
  it.each([
    ["about the noise", { leanSize: 0.02 }],
    ["far above the noise", { leanSize: 0.1, size: 2000 }],
  ])("leans %s are recovered within their intervals", async (_, design) => {
    const found = [];
    for (let seed = 100; seed < 220; seed += 10) {
      const { rows, leans } = simulatedPolls({ days: 150, pollsters: 14, seed, ...design });
      const { pollsters = [] } = await forecast(await seriesOf(rows), { horizon: 1 });
      expect(sum(pollsters.map(({ polls }) => polls))).toBe(150);
      found.push(...pollsters.map((each) => ({ ...each, truth: leans.get(each.name) as number })));
    }
    const inside = found.map(({ truth, leanIntervals: { 95: range } }) => Number(range[0] < truth && truth < range[1]));
    expect(average(inside)).toBeGreaterThan(0.87);
    const error = rootMeanSquare(found.map(({ lean, truth }) => lean - truth));
    expect(error).toBeLessThan(0.55 * rootMeanSquare(found.map(({ truth }) => truth)));
    expect(average(found.map(({ lean, leanIntervals }) => leanIntervals["95"][1] - lean))).toBeLessThan(3.5 * error);
  });

  const { rows, means } = simulatedPolls({ days: 280, pollsters: 10, seed: 7 });

  it("the history follows the true mood, but for what all pollsters share", async () => {
    const series = await seriesOf(rows);
    const { history = [] } = await forecast(series);
    const strayOf = (values: number[]): number => {
      const errors = values.map((value, week) => value - means[7 * week + 3]);
      return rootMeanSquare(errors.map((error) => error - average(errors)));
    };
    const pooled = series.observations.map(({ shares }) => sum(shares.map((share, level) => share * (level / 2 - 1))));
    expect(strayOf(history.map(({ mean }) => mean))).toBeLessThan(0.5 * strayOf(pooled));
  });

  it("a newcomer's lean does not move the level", async () => {
    const newcomer = [273, 275, 277, 279].map(
      (offset): Row => [day(offset), "New", ...bell(means[offset] + 0.25).map((share) => Math.round(1000 * share))],
    );
    const [without, including] = [
      await forecast(await seriesOf(rows)),
      await forecast(await seriesOf([...rows, ...newcomer])),
    ];
    const { name, lean, periods } = including.pollsters?.[0] ?? {};
    expect(name).toBe("New");
    expect(lean).toBeGreaterThan(0.1);
    // It joins an average of eleven pollsters.
    expect(Math.abs(including.periods[0].mean - without.periods[0].mean)).toBeLessThan(0.25 / 8);
    expect((periods?.[0].mean ?? 0) - including.periods[0].mean).toBeCloseTo(lean ?? 0, 2);
  });

  it("nor does a newcomer's first poll, beside only two pollsters", async () => {
    const two = simulatedPolls({ days: 70, pollsters: 2, seed: 7 });
    const first: Row = [day(69), "New", ...bell(two.means[69] + 0.3).map((share) => Math.round(1000 * share))];
    const [without, including] = [
      await forecast(await seriesOf(two.rows)),
      await forecast(await seriesOf([...two.rows, first])),
    ];
    expect(Math.abs(including.periods[0].mean - without.periods[0].mean)).toBeLessThan(0.3 / 10);
  });

  it("the order of the rows changes nothing", async () => {
    const crowded = rows.slice(0, 120).map(([, ...rest], index) => [day(index - (index % 4)), ...rest] as Row);
    const [forwards, backwards] = [
      await forecast(await seriesOf(crowded)),
      await forecast(await seriesOf(crowded.toReversed())),
    ];
    expect([backwards.periods, backwards.pollsters]).toEqual([forwards.periods, forwards.pollsters]);
  });

  it.each(["P0", "New"])("one stray poll by %s sets no lean, and widens nobody's intervals", async (name) => {
    const stray: Row = [day(279), name, ...bell(means[279] + 0.7).map((share) => Math.round(1000 * share))];
    const [without, including] = [
      await forecast(await seriesOf(rows)),
      await forecast(await seriesOf([...rows, stray])),
    ];
    const leanIn = ({ pollsters }: Forecast): number => pollsters.find((each) => each.name === name)?.lean ?? 0;
    expect(Math.abs(leanIn(including) - leanIn(without))).toBeLessThan(name === "New" ? 0.25 : 0.02);
    const widthsIn = ({ periods, pollsters }: Forecast): number[] => {
      const other = pollsters.find((each) => each.name === "P1");
      return [periods[0].intervals["80"].mean, other.periods[0].intervals["80"].mean, other.leanIntervals["80"]].map(
        ([low, high]) => high - low,
      );
    };
    for (const [index, width] of widthsIn(including).entries())
      expect(width / widthsIn(without)[index]).toBeLessThan(1.15);
  });

  it("a lean that has changed is told apart from its average", async () => {
    const shifted = rows.map(([date, name, ...counts], index): Row => {
      const centre = meanOf(counts.map((count) => count / 1000)) + (index < 200 ? -0.1 : 0.1);
      return name === "P0"
        ? [date, name, ...bell(centre).map((share) => Math.round(1000 * share))]
        : [date, name, ...counts];
    });
    const [usual, changed] = [await forecast(await seriesOf(rows)), await forecast(await seriesOf(shifted))].map(
      ({ pollsters }) => pollsters.find(({ name }) => name === "P0"),
    );
    // It moves the average of the ten pollsters by a tenth of its own shift.
    expect(Math.abs(changed.lean - usual.lean - 0.09)).toBeLessThan(0.03);
    expect(Math.abs(changed.averageLean - usual.averageLean - (0.1 * (80 - 200)) / 280)).toBeLessThan(0.03);
  });

  it("each poll is forecast far better than by pooling, inside intervals that cover as stated", async () => {
    const { scores } = await backtest(await seriesOf(rows), { horizon: 2 });
    expect(scores[0].count).toBe(19 * 7);
    expect(overall(scores, ({ model }) => model.wasserstein)).toBeLessThan(
      0.7 * overall(scores, ({ smoothing }) => smoothing.wasserstein),
    );
    expect(Math.abs(overall(scores, ({ coverage }) => coverage["80"].shares) - 0.8)).toBeLessThan(0.06);
  });
});

it.each(["day", "week"] as const)(
  "a backtest by %s makes the forecasts of the file cut at each origin",
  async (period) => {
    const { rows } = simulatedPolls({ days: period === "day" ? 20 : 90, pollsters: 30, seed: 3 });
    const { forecasts } = await backtest(await seriesOf(rows, period), { origins: 3, momentum: true });
    for (const { origin, periods, pollsters } of forecasts) {
      const known = rows.slice(0, rows.findIndex(([date]) => date === origin) + (period === "day" ? 1 : 7));
      const cut = await forecast(await seriesOf(known, period), { momentum: true });
      expect(periods).toEqual(cut.periods);
      expect(pollsters).toEqual(cut.pollsters?.map(({ name, periods }) => ({ name, periods })));
      expect(pollsters).toHaveLength(new Set(known.map(([, name]) => name)).size);
    }
  },
);

it.each([
  ["one pollster", (index: number) => ["A", 100 + ((index * 37) % 20)]],
  ["a new pollster each time", (index: number) => [`P${index}`, 100 + ((index * 37) % 20)]],
  ["polls that never differ", (index: number) => [`P${index % 3}`, 100]],
  ["leans without noise", (index: number) => [`P${index % 3}`, 200 * (index % 3)]],
])("gives finite forecasts and intervals for %s", async (_, rowOf) => {
  const rows = Array.from({ length: 45 }, (_, index) => [day(index), ...rowOf(index), 0, 300, 200, 100] as Row);
  const result = await forecast(await seriesOf(rows));
  expect(JSON.stringify([result.periods, result.pollsters, result.history])).not.toContain("null");
});

it("refuses polls that do not match their periods, and too many pollsters", async () => {
  const series = await seriesOf(simulatedPolls({ days: 60, pollsters: 3, seed: 1 }).rows);
  const { polls = [], observations } = series;
  await expect(forecast({ ...series, observations: observations.slice(0, -1) })).rejects.toThrow(
    /no observation has step 8/,
  );
  await expect(forecast({ ...series, polls: polls.slice(7) })).rejects.toThrow(/none has step 0/);
  await expect(forecast({ ...series, polls: polls.toReversed() })).rejects.toThrow(/oldest first/);
  const crowd = Array.from({ length: MAX_POLLSTERS }, (_, index) => ({ ...polls[0], pollster: `Q${index}` }));
  await expect(forecast({ ...series, polls: [...crowd, ...polls] })).rejects.toThrow(/limit is 1000/);
});
