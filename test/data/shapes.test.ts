import { readFileSync } from "node:fs";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import type { ReadOptions } from "../../src/data/options.js";
import { readSeries } from "../../src/data/read-series.js";
import { lacksShared, sharedPath } from "../support/shared.js";
import { csv, day, observations, refusal } from "./tables.js";

const records = (scores: unknown[], name = "score"): string =>
  csv([["date", name], ...scores.map((score) => [day(0), score])]);
const oneRow = (names: string[], cells: unknown[]): string =>
  csv([
    ["date", ...names],
    [day(0), ...cells],
  ]);

describe("records", () => {
  it("rounds continuous scores to the nearest of 21 levels, ties away from zero", async () => {
    const [{ shares }] = await observations(records([-1, -0.35, -0.049, 0.049, 0.35, 0.96, 0.12, 0.14]));
    const counts = Object.fromEntries(shares.flatMap((share, level) => (share > 0 ? [[level, share * 8]] : [])));
    expect(shares).toHaveLength(21);
    expect(counts).toEqual({ 0: 1, 6: 1, 10: 2, 11: 2, 14: 1, 20: 1 });
  });

  it("moves the mean by at most half a level, and mirrors with the scores", async () => {
    const scores = fc.array(
      fc.integer({ min: -100, max: 100 }).map((score) => score / 100),
      { minLength: 1 },
    );
    const property = fc.asyncProperty(scores, fc.integer({ min: 1, max: 50 }), async (scores, half) => {
      const options = { bins: [2 * half + 1] };
      const [{ shares }] = await observations(records(scores), options);
      const mean = shares.reduce((total, share, level) => total + share * (level / half - 1), 0);
      expect(Math.abs(mean - scores.reduce((a, b) => a + b) / scores.length)).toBeLessThan(0.5 / half + 1e-9);
      expect((await observations(records(scores.map((score) => -score)), options))[0].shares).toEqual(
        shares.toReversed(),
      );
    });
    await fc.assert(property, { seed: 4 });
  });

  it.each<[string, unknown[], ReadOptions, string[], number[]]>([
    ["stars", [1, 5, 5, 4], {}, ["1", "2", "3", "4", "5"], [0.25, 0, 0, 0.25, 0.5]],
    ["stars without a single one-star", [3, 5], {}, ["1", "2", "3", "4", "5"], [0, 0, 0.5, 0, 0.5]],
    ["stars that miss both ends", [3, 4], { range: [[1, 5]] }, ["1", "2", "3", "4", "5"], [0, 0, 0.5, 0.5, 0]],
    ["grades where 1 is best", [1, 2], { range: [[4, 1]] }, ["4", "3", "2", "1"], [0, 0, 0.5, 0.5]],
    ["three classes", [-1, 0, 0, 1], {}, ["-1", "0", "1"], [0.25, 0.5, 0.25]],
    ["rounded thirds", [-1, -0.33, 0.33, 1], {}, ["-1", "-0.3333", "0.3333", "1"], [0.25, 0.25, 0.25, 0.25]],
    [
      "words",
      ["Positive", "negative", "neutral", "positive"],
      {},
      ["negative", "neutral", "positive"],
      [0.25, 0.25, 0.5],
    ],
    [
      "other words",
      ["ja", "nein"],
      { score: ["score"], levels: ["nein", "jein", "ja"] },
      ["nein", "jein", "ja"],
      [0.5, 0, 0.5],
    ],
    ["other words, the column not named", ["ja", "nein"], { levels: ["nein", "ja"] }, ["nein", "ja"], [0.5, 0.5]],
  ])("gives %s their natural levels", async (_, scores, options, levels, shares) => {
    const { series } = await readSeries(records(scores), options);
    expect(series).toMatchObject({ axes: [{ levels }], observations: [{ shares }] });
  });

  it.each<[string, unknown[], number[], number]>([
    ["nps", [3, 10, 9], [0, 10], 11],
    ["likelihood to recommend", [1, 10, 9], [0, 10], 11],
    ["label", [0, 1, 1], [0, 1], 2],
    ["label", ["LABEL_2", "LABEL_0", "LABEL_1"], [0, 2], 3],
    ["rating", ["2 out of 10", "5 out of 10", "3 out of 10"], [1, 10], 10],
    ["note", ['"4,0\u00a0sur 5\u00a0étoiles"', '"1,0\u00a0sur 5\u00a0étoiles"'], [1, 5], 5],
  ])("finds the scale of %s in %j", async (name, scores, range, bins) => {
    expect((await readSeries(records(scores, name))).settings).toMatchObject({ range: [range], bins: [bins] });
  });

  it("puts worded ends beside the numbers between them, either way round", async () => {
    const text = records(["Very good", "Very good", 2, 3, 4, 4, 4, "Very bad", "Refusal"], "q");
    const eighths = async (options?: ReadOptions) =>
      (await observations(text, options))[0].shares.map((share) => 8 * share);
    expect(await eighths()).toEqual([1, 1, 1, 3, 2]);
    expect(await eighths({ range: [[5, 1]] })).toEqual([1, 3, 1, 1, 2]);
  });

  it("cites no scale that nobody gave, and offers the likely ones", async () => {
    const { message, choices } = await refusal(records([1, 10]));
    expect(message).not.toContain("-1");
    expect(choices.map(({ options }) => options.range?.join())).toEqual(["1,10", "0,10"]);
  });

  it("refuses a score off the scale, and words of unknown order", async () => {
    expect(await refusal(records([0.5, 7, -1]))).toMatchObject({
      option: "range",
      message: expect.stringMatching(/line 3.*: 7 is on no scale/),
    });
    expect(await refusal(records([1, 10]))).toMatchObject({
      option: "range",
      message: expect.stringMatching(/from 1 to 10.*--range/),
    });
    expect((await refusal(records(["tak", "nie"]))).option).toBe("levels");
  });

  it("asks for the range rather than let late scores change how early ones are read", async () => {
    const rows = Array.from({ length: 200 }, (_, index) => [day(index), index < 190 ? 1 + (index % 5) : 7]);
    expect((await refusal(csv([["date", "score"], ...rows]))).option).toBe("range");
  });

  it("warns when no score is negative", async () => {
    expect((await readSeries(records([0.1, 0.93]))).warnings.join()).toContain("--range 0,1");
  });

  it("takes survey weights with Kish's sample size, and counts as people", async () => {
    const text = (name: string): string =>
      csv([
        ["date", "score", name],
        [day(0), -1, 1],
        [day(0), 1, 3],
      ]);
    expect(await observations(text("weight"))).toMatchObject([{ shares: [0.25, 0.75], sampleSize: 1.6 }]);
    expect(await observations(text("count"))).toMatchObject([{ shares: [0.25, 0.75], sampleSize: 4 }]);
    expect(await observations(text("weight"), { weight: null })).toMatchObject([{ shares: [0.5, 0.5], sampleSize: 2 }]);
    expect((await observations(text("pct"), { weight: "pct", values: "shares" }))[0]).toEqual({
      date: day(0),
      step: 0,
      shares: [0.25, 0.75],
    });
  });

  it("lays two score columns out with the second varying fastest", async () => {
    const text = csv([
      ["date", "score", "arousal", "likes"],
      [day(0), -1, 0, 7],
      [day(0), 1, -1, 0],
    ]);
    const { series } = await readSeries(text);
    expect(series.axes.map(({ levels }) => levels.length)).toEqual([2, 3]);
    expect(series.observations[0].shares).toEqual([0, 0.5, 0, 0.5, 0, 0]);
    expect((await readSeries(oneRow(["score", "arousal"], [0.123, -0.456]))).settings.bins).toEqual([7, 7]);
    expect((await refusal(text, { bins: [30] })).option).toBe("bins");
  });

  it("does not take any second number for a dimension", async () => {
    expect((await readSeries(oneRow(["score", "confidence"], [-0.5, 0.9]))).settings.score).toEqual(["score"]);
  });
});

describe("level columns", () => {
  const POLLS = csv([
    ["start", "end", "topic", "n", "good", "bad"],
    [day(0), day(1), "trade", 1000, 45, 45],
    [day(0), day(1), "trade", 3000, 90, 10],
    [day(0), day(1), "health", 500, 1, 99],
    [day(7), day(8), "trade", 800, 70, ""],
  ]);

  it("pools the chosen rows by sample size, in the order asked for", async () => {
    const read = await observations(POLLS, { date: "end", where: ["topic=Trade"], levels: ["bad", "good"] });
    expect(read).toEqual([{ date: day(1), step: 0, shares: [0.2, 0.8], sampleSize: 4000 }]);
  });

  it("filters by exclusion, by alternatives and by date", async () => {
    const sizes = async (options: ReadOptions) =>
      (await observations(POLLS, { date: "end", missing: "zero", ...options })).map(({ sampleSize }) => sampleSize);
    expect(await sizes({ where: ["topic!=trade"] })).toEqual([500]);
    expect(await sizes({ where: ["n=500", "n=800"] })).toEqual([500, 800]);
    expect(await sizes({ until: day(1) })).toEqual([4500]);
    expect(await sizes({ from: day(8) })).toEqual([800]);
  });

  it("hands a form what it needs to settle a refusal", async () => {
    const columns = ["start", "end", "topic", "n", "good", "bad"];
    expect(await refusal(POLLS, { date: "day" })).toMatchObject({
      option: "date",
      columns,
      settings: { separator: "," },
    });
    expect((await refusal(POLLS, { date: "end", where: ["topic=trad"] })).message).toContain('"trade", "health"');
  });

  it("warns of mixed series, and of a column that may be a level", async () => {
    expect((await readSeries(POLLS, { date: "end" })).warnings).toContainEqual(
      expect.stringContaining('differ in "topic"'),
    );
    expect((await readSeries(oneRow(["bad", "good", "rain"], [10, 20, 7]))).warnings.join()).toContain('"rain"');
  });

  it.each<[string, (row: number) => unknown[]]>([
    ["a sample size beside percentages", (row) => [20.5 + row, 30, 49 - row, 1000 + 7 * row]],
    ["a sample size beside fractions", (row) => [0.2, 0.3, 0.5, 40 + row]],
    ["a total", (row) => [20 + row, 300, 50, 370 + row]],
  ])("tells %s from a level, whatever the names", async (_, cells) => {
    const text = csv([["Datum", "A", "B", "C", "Z"], ...[0, 1, 2].map((row) => [day(row), ...cells(row)])]);
    expect((await readSeries(text)).settings.levels).toEqual(["A", "B", "C"]);
  });

  it("does not read people's ratings as counts, unless told so", async () => {
    const rows = Array.from({ length: 40 }, (_, row) => [day(row % 4), 1 + (row % 5), 1 + (row % 7)]);
    const text = csv([["date", "service", "trust"], ...rows]);
    expect((await refusal(text)).choices).toMatchObject([
      { options: { score: ["service"] } },
      { options: { score: ["trust"] } },
    ]);
    expect((await readSeries(text, { levels: ["service", "trust"] })).warnings).toEqual([]);
  });

  it.each([
    [[300, 100], 400],
    [[3, 1], 4],
    [[72, 24], undefined],
    [[0.75, 0.25], undefined],
  ])("tells counts from shares in %j", async (cells, sampleSize) => {
    const [observation] = await observations(oneRow(["low", "high"], cells));
    expect([observation.shares, observation.sampleSize]).toEqual([[0.75, 0.25], sampleSize]);
  });

  it.each<[string, string, RegExp]>([
    ["a negative count", oneRow(["a", "b", "c"], [5, -2, 4]), /line 2, column "b": "-2" is negative/],
    ["no mass", oneRow(["a", "b"], [0, 0]), /0 at every level/],
    ["an empty level", oneRow(["negative", "neutral", "positive"], [5, 2, ""]), /no value in "positive"/],
  ])("refuses %s", async (_, text, message) => {
    expect((await refusal(text)).message).toMatch(message);
  });
});

describe("options", () => {
  it.each<[object, RegExp]>([
    [{ perod: "day" }, /perod/],
    [{ period: "decade" }, /"decade" \(--period\) must be one of hour/],
    [{ dateOrder: "x" }, /"x" \(--date-order\)/],
    [{ bins: [1] }, /1 \(--bins\)/],
    [{ range: [[1, 1]] }, /different ends/],
    [{ range: [[0, Infinity]] }, /--range/],
    [{ until: "2024-02-30" }, /--until/],
    [{ where: ["score"] }, /COLUMN=VALUE/],
    [{ score: ["mood"] }, /no such column. The columns are "date", "score"/],
    [{ score: ["date"] }, /two roles/],
    [{ missing: "zero" }, /is for level columns/],
  ])("refuses %j", async (options, message) => {
    expect((await refusal(records([0.5]), options)).message).toMatch(message);
  });
});

describe.skipIf(lacksShared("data"))("published series", () => {
  const polls = {
    date: "end_date",
    where: ["subject=concern-infected"],
    levels: ["very", "somewhat", "not_very", "not_at_all"],
    period: "week",
  } as const;

  it.each<[string, object, string, number, number[]]>([
    ["covid-tweets.csv", {}, "day", 243, [21]],
    ["economy-watchers.csv", {}, "month", 316, [5]],
    ["favorability.csv", {}, "week", 192, [4]],
    ["valence-arousal.csv", { period: "week" }, "week", 67, [5, 3]],
    ["covid-concern-polls.csv", polls, "week", 62, [4]],
  ])("reads %s", async (name, options, period, count, levels) => {
    const { series, warnings } = await readSeries(readFileSync(sharedPath(`data/${name}`)), options);
    expect([series.period, series.observations.length]).toEqual([period, count]);
    expect(series.axes.map((axis) => axis.levels.length)).toEqual(levels);
    expect(warnings).toEqual([]);
  });
});

it.each<[number, ReadOptions]>([
  [0, {}],
  [0, { range: [[1, 5]] }],
  [6, { range: [[1, 5]] }],
])("offers to leave out a %d beside five stars, given %j", async (code, given) => {
  const rated = Array.from({ length: 200 }, (_, row) => [day(row % 13), 1 + (row % 5)]);
  const file = csv([["date", "rating"], [day(0), code], ...rated]);
  const [{ options }] = (await refusal(file, given)).choices.slice(-1);
  expect(await observations(file, options)).toEqual(await observations(csv([["date", "rating"], ...rated])));
});
