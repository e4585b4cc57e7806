import { readFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { expect, it } from "vitest";
import { simulatedPanel, tableOf } from "../forecast/simulated.js";
import { mfgcast, scratchFolder } from "./run.js";

const sample = resolve("examples/sample.csv");
const examples = ["announced-push", "conformity"].flatMap((name) => ["--scenario", resolve(`examples/${name}.json`)]);

it("carries scenarios into the tables, the report and the CSV files, with their names as text", async () => {
  const name = "=1+1 <b>\\";
  const cwd = scratchFolder({ "odd.json": JSON.stringify({ name, volatility: 2 }) });
  const flags = ["--horizon", "12", "--origins", "1", "--out", "out"];
  const { code, stdout } = await mfgcast(["forecast", "--scenario", "odd.json", sample, ...examples, ...flags], {
    cwd,
  });
  expect(code).toBe(0);
  expect(stdout).toMatch(/plain forecast .* announced campaign +more conformity/);
  expect(stdout).toContain("A backtest cannot check a scenario");
  const read = (file: string) => readFileSync(join(cwd, "out", file), "utf8");
  const { scenarios } = JSON.parse(read("forecast.json"));
  expect(scenarios.map((each) => each.name)).toEqual([name, "announced campaign", "more conformity"]);
  const lines = read("scenario-mean.csv").trim().split("\n");
  expect(lines).toHaveLength(1 + 3 * 12);
  expect(lines[1]).toMatch(/^"'=1\+1/);
  expect(lines[24]).toContain(`announced campaign,2025-03-17,sentiment,${scenarios[1].periods[11].mean},`);
  expect(read("spread.svg")).toContain("more conformity");
  expect(read("report.html")).not.toContain("<b>");
});

it("gives each group its scenarios, on threads too", async () => {
  const cwd = scratchFolder({ "panel.csv": tableOf(simulatedPanel({ weeks: 30, groups: 3, seed: 1 }), "region") });
  const flags = ["--by", "region", "--workers", "2", "--json", ...examples.slice(2)];
  const { groups } = JSON.parse((await mfgcast(["forecast", "panel.csv", ...flags], { cwd })).stdout);
  expect(groups.map(({ scenarios }) => scenarios[0].status)).toEqual(["converged", "converged", "converged"]);
});

it.each([
  ["forecast", { name: "a", conformty: 0.1 }, /s\.json: scenario: unknown key "conformty"/],
  ["forecast", { name: "a", push: { by: 2 } }, /scenario "a": push\.by: 2 is out of reach.* from -0\.\d+ to 0\.\d+/],
  ["backtest", { name: "a" }, /a backtest cannot check a scenario/],
])("%s refuses %j", async (command, scenario, message) => {
  const cwd = scratchFolder({ "s.json": JSON.stringify(scenario) });
  const { code, stderr } = await mfgcast([command, sample, "--scenario", "s.json"], { cwd });
  expect(stderr).toMatch(message);
  expect(code).toBe(2);
});
