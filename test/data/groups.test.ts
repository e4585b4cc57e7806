import { describe, expect, it } from "vitest";
import { readSeries } from "../../src/data/read-series.js";
import { csv, day, refusal } from "./tables.js";

const POLLS = csv([
  ["date", "firm", "region", "n", "bad", "good"],
  [day(8), "007", "NA", 100, 25, 75],
  [day(0), "Acme", "EU", 100, 50, 50],
  [day(1), "007", "EU", 300, 10, 90],
  [day(8), "ACME", "EU", 200, 75, 25],
]);

describe("pollsters and groups", () => {
  it("lists each row as a poll, oldest first, and pools as without the option", async () => {
    const { series } = await readSeries(POLLS, { pollster: "firm", period: "week" });
    expect(series.polls).toEqual([
      { pollster: "Acme", date: day(0), step: 0, shares: [0.5, 0.5], sampleSize: 100 },
      { pollster: "007", date: day(1), step: 0, shares: [0.1, 0.9], sampleSize: 300 },
      { pollster: "007", date: day(8), step: 1, shares: [0.25, 0.75], sampleSize: 100 },
      { pollster: "Acme", date: day(8), step: 1, shares: [0.75, 0.25], sampleSize: 200 },
    ]);
    const plain = await readSeries(POLLS, { period: "week", levels: ["bad", "good"] });
    expect(plain.series).toEqual({ ...series, polls: undefined });
    expect(plain.notes.join()).toMatch(/--pollster "?firm/);
    expect([...plain.notes, ...plain.warnings].join()).toMatch(/--by "?region/);
  });

  it("puts groups on one calendar, each with its own polls", async () => {
    const { groups = [] } = await readSeries(POLLS, { pollster: "firm", by: "region", period: "week" });
    expect(groups.map(({ name, series }) => [name, series.observations.map(({ step }) => step)])).toEqual([
      ["NA", [1]],
      ["EU", [0, 1]],
    ]);
    expect(groups.map(({ series }) => series.polls?.length)).toEqual([1, 3]);
  });

  it("takes the period from each group's own rhythm, where they are polled on different days", async () => {
    const rows = ["01", "02", "03", "04", "05", "06"].flatMap((month) =>
      ["03", "12", "24"].map((date) => [`2024-${month}-${date}`, `region ${date}`, 400, 600]),
    );
    const { groups = [], warnings } = await readSeries(csv([["date", "where", "bad", "good"], ...rows]), {
      by: "where",
    });
    expect(groups.map(({ series }) => [series.period, series.observations.map(({ step }) => step)])).toEqual(
      Array(3).fill(["month", [0, 1, 2, 3, 4, 5]]),
    );
    expect(warnings).toEqual([]);
  });

  it("warns of a group whose scores fit a shorter scale", async () => {
    const rows = Array.from({ length: 240 }, (_, row) => [
      [day(row % 12), "shop", 1 + (row % 5)],
      [day(row % 12), "survey", row % 11],
    ]).flat();
    const { warnings } = await readSeries(csv([["date", "source", "rating"], ...rows]), { by: "source" });
    expect(warnings).toEqual([expect.stringMatching(/^The scores of "shop" fit a shorter scale/)]);
  });

  it("offers each question of a long table whose answers make no scale together", async () => {
    const rows = [0, 7, 14].flatMap((offset) =>
      ["job,Approve,55", "job,Disapprove,45", "economy,Good,25", "economy,Bad,75"].map((row) => [day(offset), row]),
    );
    const text = csv([["date,q,answer,pct"], ...rows]);
    const { choices } = await refusal(text, { by: "q" });
    const readings = await Promise.all(choices.map(({ options }) => readSeries(text, { by: "q", ...options })));
    expect(readings.map(({ series }) => series.observations[0].shares)).toEqual([
      [0.45, 0.55],
      [0.75, 0.25],
    ]);
  });

  it("pools records by pollster and day", async () => {
    const rows = [`${day(0)}T01:00,A,1`, `${day(0)}T09:00,A,-1`, `${day(0)}T09:00,B,1`];
    const { series } = await readSeries(["date,who,score", ...rows].join("\n"), { pollster: "who" });
    expect(series.polls).toMatchObject([
      { pollster: "A", shares: [0.5, 0.5], sampleSize: 2 },
      { pollster: "B", shares: [0, 1], sampleSize: 1 },
    ]);
  });

  it("reads a thousand groups, some of them short, and suggests --by for them", async () => {
    const rows = [0, 7, 14].flatMap((offset) =>
      Array.from({ length: 1000 - offset }, (_, shop) => [day(offset), `s${shop}`, 40 + (shop % 9), 300]),
    );
    const text = csv([["date", "shop", "bad", "good"], ...rows]);
    const { groups = [] } = await readSeries(text, { by: "shop" });
    expect([0, 990, 999].map((shop) => groups[shop].series.observations.length)).toEqual([3, 2, 1]);
    expect((await readSeries(text)).warnings.join()).toContain("--by shop");
  });

  it("gives those columns no other role", async () => {
    expect((await refusal(POLLS, { by: "bad", levels: ["bad", "good"] })).message).toContain("two roles");
  });
});
