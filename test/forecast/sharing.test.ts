import { expect, it } from "vitest";
import { readSeries } from "../../src/data/read-series.js";
import type { Group } from "../../src/data/series.js";
import { backtest } from "../../src/forecast/backtest.js";
import { forecast } from "../../src/forecast/forecast.js";
import { day } from "../data/tables.js";
import { bell, meanOf, sum } from "./series.js";
import { type Row, simulatedPanel, tableOf } from "./simulated.js";

async function groupsOf(rows: Row[]): Promise<Group[]> {
  return (await readSeries(tableOf(rows, "region"), { by: "region", period: "week" })).groups as Group[];
}

it.each([
  ["gains where groups move together", { common: 0.04, own: 0.004, size: 50 }, 0.95],
  ["costs little where they do not", { common: 0, own: 0.03, size: 200 }, 1.02],
])("sharing %s", async (_, design, most) => {
  const groups = await groupsOf(simulatedPanel({ weeks: 90, groups: 8, seed: 4, ...design }));
  const errorOf = async (data: Group[]): Promise<number> =>
    (await backtest(data, { horizon: 1 })).scores[0].model.meanError;
  const alone: number[] = [];
  for (const group of groups) alone.push(await errorOf([group]));
  expect((await errorOf(groups)) / (sum(alone) / alone.length)).toBeLessThan(most);
});

const steady = (name: string, weeks: number[], centre: (week: number) => number): Row[] =>
  weeks.map((week) => [day(7 * week), name, ...bell(centre(week)).map((share) => Math.round(1e5 * share))]);
const WEEKS = [...Array(30).keys()];

it("is not moved by a distant group that comes or goes", async () => {
  const rows = [
    ...steady("A", WEEKS, () => 0),
    ...steady("B", WEEKS.slice(0, 28), () => -0.6),
    ...steady("C", [29], () => 0.9),
  ];
  const { groups } = await forecast(await groupsOf(rows));
  expect(groups[0].periods[0].mean).toBeCloseTo(0, 3);
  expect(groups[1].periods[0].mean).toBeCloseTo(meanOf(bell(-0.6)), 2);
});

it("carries a silent group along with the others", async () => {
  const rows = simulatedPanel({ weeks: 60, groups: 6, seed: 2, size: 200 });
  const later = [...Array(6).keys()].map((week) => 60 + week);
  const lastOf = (name: string): number =>
    meanOf((rows.findLast((row) => row[1] === name) as Row).slice(2).map((count) => Number(count) / 200));
  const rises = ["G1", "G2", "G3", "G4", "G5"].flatMap((name) =>
    steady(name, later, (week) => lastOf(name) + 0.05 * (week - 59)),
  );
  const { groups } = await forecast(await groupsOf([...rows, ...rises]));
  expect(groups[0].periods[0].mean - lastOf("G0")).toBeGreaterThan(0.08);
});
