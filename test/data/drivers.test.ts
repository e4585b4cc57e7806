import { expect, it } from "vitest";
import type { ReadOptions } from "../../src/data/options.js";
import { readSeries } from "../../src/data/read-series.js";
import { csv, day, observations, refusal } from "./tables.js";

const valuesOf = async (rows: unknown[][], options: ReadOptions = {}) =>
  (await readSeries(csv(rows), { driver: ["price"], ...options })).series.drivers?.[0].values;
const month = (index: number, date = 1): string => new Date(Date.UTC(2023, index, date)).toISOString().slice(0, 10);

it.each([1, 15, 28])("follows monthly waves on day %d through a gap and past the last survey", async (date) => {
  const rows = Array.from({ length: 16 }, (_, step) => [
    month(step, date),
    ...(step === 5 || step > 12 ? ["", ""] : [40, 60]),
    step - 3,
  ]);
  const table = [["date", "bad", "good", "price"], ...rows];
  expect(await valuesOf(table)).toEqual(rows.map(([date, , , value], step) => ({ date, step, value })));
  const { series, warnings } = await readSeries(csv(table), { driver: ["price"] });
  expect([series.observations, warnings]).toEqual([await observations(csv(table.map((row) => row.slice(0, 3)))), []]);
  expect(await valuesOf(table, { until: month(9, date) })).toHaveLength(10);
});

it("is the mean of a period's rows, even of those that give no answer", async () => {
  const rows = Array.from({ length: 28 }, (_, row) => [
    day(row),
    row > 20 ? "" : row === 3 ? "Don't know" : ["good", "bad"][row % 2],
    row,
  ]);
  expect(await valuesOf([["date", "answer", "price"], ...rows], { period: "week" })).toEqual(
    [0, 1, 2, 3].map((step) => ({ date: day(7 * step), step, value: 7 * step + 3 })),
  );
});

it("gives each group its own, and the rows that name no group", async () => {
  const rows = [0, 7].flatMap((offset) => [
    [day(offset), "N", 40, 60, 1],
    [day(offset), "S", 50, 50, 3],
  ]);
  const file = csv([["date", "region", "bad", "good", "price"], ...rows, [day(14), "", "", "", 9]]);
  const { series, groups = [] } = await readSeries(file, { by: "region", driver: ["price"] });
  const all = [series, ...groups.map((group) => group.series)];
  expect(all.map(({ drivers }) => drivers?.[0].values.map(({ value }) => value))).toEqual([
    [2, 2, 9],
    [1, 1, 9],
    [3, 3, 9],
  ]);
});

it("may be a price with its sign", async () => {
  const rows = [
    [day(0), 40, 60, '"$1,200.50"'],
    [day(1), 40, 60, "-2 €"],
  ];
  expect((await valuesOf([["date", "bad", "good", "price"], ...rows]))?.map(({ value }) => value)).toEqual([
    1200.5, -2,
  ]);
});

it.each([
  ["high", /line 2, column "price": "high" is not a number/],
  ["", /"price" \(--driver\) has no value/],
])("refuses %j", async (cell, message) => {
  const file = csv([
    ["date", "bad", "good", "price"],
    [day(0), 40, 60, cell],
  ]);
  expect((await refusal(file, { driver: ["price"] })).message).toMatch(message);
});
