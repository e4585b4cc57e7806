import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { csv, day } from "../data/tables.js";
import { lacksShared, sharedPath } from "../support/shared.js";
import { mfgcast, type RunOptions, scratchFolder } from "./run.js";

const wobble = (index: number): number => Math.round(60 * Math.sin(index / 3) + 25 * Math.sin(index * 7));

/** Weekly waves with one missed week and one that comes a day late. */
const WAVES = Array.from({ length: 24 }, (_, week) => [
  day(7 * week + Number(week === 20)),
  300 - wobble(week),
  400,
  300 + wobble(week),
]).toSpliced(15, 1);
const waves = (rows = WAVES): string => csv([["date", "negative", "neutral", "positive"], ...rows]);

const RECORDS = Array.from({ length: 16 * 40 }, (_, index) => [
  `${day(Math.floor(index / 40))}T${10 + (index % 12)}:00Z`,
  (0.8 * Math.sin(index ** 2)).toFixed(3),
]);
const records = (rows = RECORDS): string => csv([["date", "score"], ...rows]);

async function json(args: string[], options?: RunOptions): Promise<any> {
  const { code, stdout, stderr } = await mfgcast([...args, "--json"], options);
  expect(code, stderr).toBe(0);
  return JSON.parse(stdout);
}

function expectDistributions(periods: any[], count: number): void {
  expect(periods).toHaveLength(count);
  for (const { shares } of periods) {
    expect(Math.min(...shares)).toBeGreaterThanOrEqual(0);
    expect(shares.reduce((a: number, b: number) => a + b)).toBeCloseTo(1, 9);
  }
}

describe("mfgcast forecast", () => {
  it("prints how the file was read and a table, and writes files that solve can rerun", async () => {
    const cwd = scratchFolder({ "waves.csv": waves() });
    const { code, stdout } = await mfgcast(
      ["forecast", join(cwd, "waves.csv"), "--horizon", "2", "--origins", "2", "--out", "out"],
      { cwd },
    );
    expect(code).toBe(0);
    expect(stdout).toMatch(/2 past dates only.*2024-06-17 +[-+]\d+\.\d .*into 23 weeks.*1 week has no data/s);
    expect(readdirSync(join(cwd, "out"))).toEqual(
      expect.arrayContaining([
        ..."backtest forecast mean net".split(" ").map((name) => `${name}.csv`),
        ..."distributions fan-chart heat-map net".split(" ").map((name) => `${name}.svg`),
        ..."forecast.json problem.json report.html".split(" "),
      ]),
    );
    const written = (name: string): string => readFileSync(join(cwd, "out", name), "utf8");
    expect(written("report.html")).toContain("Backtest of 2 forecasts");
    expect(written("report.html") + written("forecast.json")).not.toContain(cwd);

    // Three levels are the nodes −1, 0 and 1, with cells of width ½, 1 and ½.
    const { m } = await json(["solve", "out/problem.json"], { cwd });
    const { shares } = JSON.parse(written("forecast.json")).periods[1];
    for (const [level, cell] of [0.5, 1, 0.5].entries()) expect(m.at(-1)[level] * cell).toBeCloseTo(shares[level], 6);
  });

  it("reads standard input through its flags", async () => {
    const rows = WAVES.flatMap(([date, , , likes], week) =>
      [-2, 2, week % 3].flatMap((vote) => [
        [String(date).split("-").reverse().join("/"), vote, "a, b", likes],
        ["?", "?", "c", "?"],
      ]),
    );
    const flags = [
      "--score",
      "vote",
      "--range=-2,2",
      "--where",
      "team=a, b",
      "--count",
      "likes",
      "--weight",
      "none",
      "--date",
      "when",
      "--date-order",
      "dmy",
      "--separator",
      "tab",
      "--until",
      day(100),
    ];
    const result = await json(["forecast", "-", ...flags], {
      stdin: csv([["when", "vote", "team", "likes"], ...rows], "\t"),
    });
    expectDistributions(result.periods, 4);
    expect(result).toMatchObject({ origin: day(98), axes: [{ name: "vote", levels: ["-2", "-1", "0", "1", "2"] }] });
    expect(result.reading.settings).toMatchObject({ count: "likes", weight: null });
    expect(result.reading.notes.join()).toContain("(--where) excludes");
  });

  it("forecasts two score columns, and reports without a backtest when the history is too short for one", async () => {
    const rows = RECORDS.slice(0, 7 * 40).map(([date], index) => [
      date,
      (index % 3) - 1,
      Math.sign(Math.sin(index ** 2)),
    ]);
    const cwd = scratchFolder({ "two.csv": csv([["date", "a", "b"], ...rows]) });
    const result = await json(["forecast", "two.csv", "--score", "a,b", "--horizon", "1", "--out", "."], { cwd });
    expectDistributions(result.periods, 1);
    expect(result.periods[0].shares).toHaveLength(9);
    expect(readdirSync(cwd)).toContain("fan-chart-2.svg");
    expect(readFileSync(join(cwd, "report.html"), "utf8")).toContain("No backtest was made");
  });

  it("exits 1 when the solver does not converge", async () => {
    const { code, stdout } = await mfgcast(["forecast", "-", "--max-iterations", "0", "--json"], { stdin: waves() });
    expect([code, JSON.parse(stdout).status]).toEqual([1, "iteration-limit"]);
  });

  it.each<[string, string[], RegExp]>([
    ["a missing file", ["absent.csv"], /absent\.csv: .*no such file/],
    ["a folder", ["."], /it is a folder/],
    ["empty input", ["-"], /standard input: the file is empty/],
    ["a bad cell", ["bad.csv"], /bad\.csv: line 4, column "neutral": "many"/],
    ["a short history", ["short.csv"], /short\.csv: .*too short/],
    ["an unknown column", ["waves.csv", "--date", "day"], /"day" \(--date\): no such column/],
    ["a bad range", ["waves.csv", "--range", "1-5"], /--range is "1-5"/],
    ["a range that looks like a flag", ["waves.csv", "--range", "-2,2"], /--range=-2,2/],
    ["a horizon beyond the limit", ["waves.csv", "--horizon", "1000000"], /--horizon is "1000000"/],
  ])("refuses %s with exit code 2, and writes nothing", async (_, args, message) => {
    const bad = waves(WAVES.with(2, [day(14), 1, "many", 1]));
    const cwd = scratchFolder({ "waves.csv": waves(), "bad.csv": bad, "short.csv": waves(WAVES.slice(0, 3)) });
    const { code, stdout, stderr } = await mfgcast(["forecast", ...args, "--json", "--out", "out"], { cwd });
    expect([code, stdout, existsSync(join(cwd, "out"))]).toEqual([2, "", false]);
    expect(stderr).toMatch(message);
    expect(stderr).not.toMatch(/\n\s+at /);
  });

  it("does not write over its input", async () => {
    const cwd = scratchFolder({ "forecast.csv": waves() });
    expect((await mfgcast(["forecast", "forecast.csv", "--origins", "1", "--out", "."], { cwd })).code).toBe(2);
    expect(readFileSync(join(cwd, "forecast.csv"), "utf8")).toBe(waves());
  });

  const polls = [
    "--date",
    "end_date",
    "--where",
    "subject=concern-infected",
    "--levels",
    "very,somewhat,not_very,not_at_all",
  ];

  it.skipIf(lacksShared("data")).each([
    ["covid-tweets.csv", []],

    ["covid-concern-polls.csv", [...polls, "--period", "week"]],
  ])("forecasts %s as published", async (name, flags) => {
    expectDistributions((await json(["forecast", sharedPath(`data/${name}`), ...flags])).periods, 4);
  });
});

describe("mfgcast backtest", () => {
  it("prints scores against the baselines, and writes them", async () => {
    const cwd = scratchFolder({ "waves.csv": waves() });
    const { code, stdout } = await mfgcast(["backtest", "waves.csv", "--horizon", "2", "--out", "out"], { cwd });
    expect(code).toBe(0);
    expect(stdout).toMatch(/Wasserstein distance.*\nahead +model +smoothing +persistence +historical mean/);
    expect(readdirSync(join(cwd, "out")).sort()).toEqual([
      "backtest.json",
      "mfgcast-files.json",
      "past-forecasts.csv",
      "scores.csv",
      "skill.svg",
    ]);
  });

  it.each([
    ["waves", (origin: string) => waves(WAVES.filter(([date]) => date <= origin))],
    ["records", (origin: string) => records(RECORDS.filter(([time]) => time.slice(0, 10) <= origin))],
  ])("makes the forecasts that forecast makes on a file of %s cut at each origin", async (_, cutAt) => {
    const { forecasts } = await json(["backtest", "-", "--horizon", "2"], { stdin: cutAt("9999") });
    for (const { origin, periods } of [forecasts[0], forecasts.at(-3)]) {
      const alone = await json(["forecast", "-", "--horizon", "2"], { stdin: cutAt(origin) });
      expect([alone.origin, alone.periods]).toEqual([origin, periods]);
    }
  });
});
