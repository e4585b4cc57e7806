import { expect, it } from "vitest";
import { forecast, readSeries } from "../../src/index.js";
import { simulatedPanel, tableOf } from "../forecast/simulated.js";
import { mfgcast } from "./run.js";

const PANEL = tableOf(simulatedPanel({ weeks: 14, groups: 2, seed: 1 }), "region");

it("asks of groups on several threads what the library is asked", async () => {
  const { groups } = await readSeries(PANEL, { by: "region" });
  const dates = [3, 9].map((step) => groups[0].series.observations[step].date);
  const chances = ["net < -10", 'share("good", "very good") > 30'];
  const flags = [
    ...chances.flatMap((chance) => ["--chance", chance]),
    "--event",
    `a = b=${dates.join(", ")}`,
    "--paths",
    "2",
    "--seed",
    "9",
  ];
  const { code, stdout, stderr } = await mfgcast(
    ["forecast", "-", "--by", "region", "--workers", "2", "--json", ...flags],
    { stdin: PANEL },
  );
  expect(code, stderr).toBe(0);
  const expected = await forecast(groups, { chances, events: [{ name: "a = b", dates }], paths: 2, seed: 9 });
  expect(JSON.parse(stdout)).toMatchObject(
    JSON.parse(JSON.stringify({ total: expected.total, groups: expected.groups })),
  );
});

it.each([
  [["forecast", "--event", "2024-01-01"], /must be NAME=DATE,DATE/],
  [["backtest", "--chance", "net < 0"], /--chance is for a forecast/],
])("refuses %j", async ([command, ...flags], message) => {
  const { code, stderr } = await mfgcast([command, "-", "--by", "region", ...flags], { stdin: PANEL });
  expect([code, stderr]).toEqual([2, expect.stringMatching(message)]);
});
