import { describe, expect, it } from "vitest";
import type { ReadOptions } from "../../src/data/options.js";
import { readSeries } from "../../src/data/read-series.js";
import type { Group } from "../../src/data/series.js";
import { backtest } from "../../src/forecast/backtest.js";
import { forecast } from "../../src/forecast/forecast.js";
import { MAX_GROUPS } from "../../src/forecast/limits.js";
import { day } from "../data/tables.js";
import { simulatedPanel, simulatedPolls, tableOf } from "./simulated.js";

async function groupsOf(table: string, options?: ReadOptions): Promise<Group[]> {
  return (await readSeries(table, { by: "region", period: "week", ...options })).groups as Group[];
}

/** G1 ends early, G2 has gaps, G3 starts late, G4 is too short and G5 ended long ago. */
const RAGGED = simulatedPanel({ weeks: 24, groups: 6, seed: 1 }).filter((_, row) => {
  const week = row % 24;
  return [true, week < 21, week % 4 !== 1, week >= 8, week >= 21, week < 7][Math.floor(row / 24)];
});
const ragged = await groupsOf(tableOf(RAGGED, "region"));

describe("a forecast of groups", () => {
  it("puts all on one calendar, and reports those that are short or end early", async () => {
    const progress: number[] = [];
    const result = await forecast(ragged, { horizon: 2, onProgress: ({ done, total }) => progress.push(done / total) });
    expect(result.groups.map(({ name, periodsSinceData }) => [name, periodsSinceData])).toEqual([
      ["G0", undefined],
      ["G1", 3],
      ["G2", undefined],
      ["G3", undefined],
    ]);
    for (const { periods } of result.groups) expect(periods.map(({ date }) => date)).toEqual([day(168), day(175)]);
    expect(result.skipped).toEqual([
      { name: "G4", reason: expect.stringContaining("too short") },
      { name: "G5", reason: expect.stringContaining("17 weeks before") },
    ]);
    expect(result.warnings.join("\n")).toMatch(/"G4": Left out.*"G1": The data end on/s);
    expect(progress).toEqual([1, 2, 3, 4, 5, 6].map((done) => done / 6));
  });

  it("of one group is the forecast of its series", async () => {
    const { groups } = await forecast(ragged.slice(0, 1));
    expect(groups).toMatchObject([{ name: "G0", weight: 1, ...(await forecast(ragged[0].series)) }]);
  });

  it("does not depend on the order of the groups", async () => {
    const [forwards, backwards] = [await forecast(ragged), await forecast(ragged.toReversed())];
    expect(backwards.groups.toReversed()).toEqual(forwards.groups);
  });

  const [first, second] = ragged;
  const shifted = second.series.observations.map((each) => ({ ...each, step: each.step + 1 }));
  it.each([
    ["none", [], /groups/],
    ["a name twice", [first, first], /same name/],
    ["another period", [first, { name: "B", series: { ...second.series, period: "day" } }], /"B".*differ/],
    [
      "another calendar",
      [first, { name: "B", series: { ...second.series, observations: shifted } }],
      /step 1 is dated/,
    ],
    ["only short ones", ragged.slice(4, 5), /No group has a result.*too short/],
    ["too many", Array(MAX_GROUPS + 1).fill(first), /2,001 groups, and the limit/],
  ])("refuses %s", async (_, groups, message) => {
    await expect(forecast(groups as Group[])).rejects.toThrow(message);
  });
});

describe("a backtest of groups", () => {
  const polls = [1, 2].flatMap((seed) =>
    simulatedPolls({ days: 100, pollsters: 5, seed }).rows.map(([date, ...rest]) => [date, `R${seed}`, ...rest]),
  );
  it.each([
    ["ragged groups", RAGGED, ["region"], {}],
    ["groups with pollsters", polls, ["region", "firm"], { pollster: "firm" }],
  ])("makes the forecasts of the file cut at each origin: %s", async (_, rows, names, options) => {
    const { groups } = await backtest(await groupsOf(tableOf(rows, ...names), options), { origins: 2, horizon: 2 });
    expect(groups.length).toBeGreaterThan(1);
    for (const { name, forecasts } of groups) {
      for (const { origin, periods, pollsters } of forecasts) {
        const known = rows.filter(([date]) => Date.parse(String(date)) < Date.parse(origin) + 7 * 86_400_000);
        const cut = await forecast(await groupsOf(tableOf(known, ...names), options), { horizon: 2 });
        const own = cut.groups.find((group) => group.name === name);
        expect([origin, periods]).toEqual([own?.origin, own?.periods]);
        expect(pollsters).toEqual(own?.pollsters?.map(({ name, periods }) => ({ name, periods })));
      }
    }
  });

  it("pools the scores, counting each forecast once", async () => {
    const { scores, groups } = await backtest(ragged, { origins: 3, horizon: 1 });
    const total = (pick: (each: (typeof scores)[0]) => number) =>
      groups.reduce((sum, group) => sum + pick(group.scores[0]), 0);
    expect(scores[0].count).toBe(total(({ count }) => count));
    expect(scores[0].model.wasserstein).toBeCloseTo(
      total(({ count, model }) => count * model.wasserstein) / scores[0].count,
      12,
    );
  });

  it("refuses at once a result that would be too large", async () => {
    const many = Array.from({ length: 1000 }, (_, index) => ({ ...ragged[0], name: String(index) }));
    await expect(backtest(many, { horizon: 100 })).rejects.toThrow(/the limit is 10,000,000 numbers.*--origins/);
  });
});
