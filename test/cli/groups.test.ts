import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import Papa from "papaparse";
import { expect, it } from "vitest";
import { LEVELS, simulatedPanel, simulatedPolls, tableOf } from "../forecast/simulated.js";
import { mfgcast, scratchFolder } from "./run.js";

const PANEL = tableOf(simulatedPanel({ weeks: 12, groups: 4, seed: 1 }).slice(0, -9), "region");

it.each(["forecast", "backtest"])("%s --by gives the same on one thread as on several", async (command) => {
  const run = (workers: string) =>
    mfgcast([command, "-", "--by", "region", "--workers", workers, "--json"], { stdin: PANEL });
  const [one, two] = [await run("1"), await run("2")];
  expect(one.code, one.stderr).toBe(0);
  expect(two.stdout).toBe(one.stdout);
  expect(JSON.parse(one.stdout).groups.map(({ name }: any) => name)).toEqual(["G0", "G1", "G2"]);
  expect(two.stderr).toContain('Warning: "G3": Left out');
});

const NAMES = ['=1+1"<script>x</script>', "../up\\'", "constructor"];

it.each([
  ["pollsters", ["--pollster", "firm"], "leans.svg"],
  ["groups with pollsters", ["--pollster", "firm", "--by", "region"], "groups.svg"],
])("keeps the names of %s as text in every file", async (_, flags, chart) => {
  const rows = NAMES.flatMap((region, seed) =>
    simulatedPolls({ days: 77, pollsters: 3, seed }).rows.map(([date, firm, ...counts]) => [
      date,
      region,
      NAMES[Number(firm[1])],
      ...counts,
    ]),
  );
  const cwd = scratchFolder({ "polls.csv": Papa.unparse([["date", "region", "firm", ...LEVELS], ...rows]) });
  const { code, stdout, stderr } = await mfgcast(
    ["forecast", "polls.csv", ...flags, "--period", "week", "--origins", "1", "--out", "out"],
    { cwd },
  );
  expect(code, stderr).toBe(0);
  for (const name of NAMES) expect(stdout).toContain(name);
  expect(readdirSync(cwd).sort()).toEqual(["out", "polls.csv"]);
  const read = (name: string): string => readFileSync(join(cwd, "out", name), "utf8");
  for (const name of ["report.html", chart]) {
    expect(read(name)).toContain("&lt;script&gt;");
    expect(read(name)).not.toMatch(/<script|NaN|undefined/);
  }
  const leans = Papa.parse<any>(read("leans.csv"), { header: true, skipEmptyLines: true }).data;
  expect(new Set(leans.map(({ pollster }) => pollster))).toEqual(new Set(NAMES.with(0, `'${NAMES[0]}`)));
  const result = JSON.parse(read("forecast.json"));
  const [{ lean, periods }] = (result.groups?.[0] ?? result).pollsters;
  expect(Number(leans[0].lean)).toBe(lean);
  expect(read("pollster-net.csv")).toContain(`,net,${periods[0].net},${periods[0].intervals["80"].net},`);
});
