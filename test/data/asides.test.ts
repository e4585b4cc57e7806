import { describe, expect, it } from "vitest";
import { readSeries } from "../../src/data/read-series.js";
import { isNonAnswer } from "../../src/data/words/answers.js";
import { csv, day, observations, refusal } from "./tables.js";

// What a file says beside its data: in headings, in other columns, and in rows that are no polls.

describe("a scale in the heading", () => {
  const rated = Array.from({ length: 150 }, (_, row) => [day(row % 13), 1 + (row % 5)]);

  it.each<[string, number[]]>([
    ["Rating (1=best, 5=worst)", [5, 1]],
    ["Rating: 1 (poor) to 5 (excellent)", [1, 5]],
    ["Where 1 is very satisfied and 5 is very dissatisfied, 9 = don't know", [5, 1]],
    ["Rating (1-5, 1 = best)", [5, 1]],
    ["Satisfaction (1-7)", [1, 7]],
    ["Rating from 0 to 10", [0, 10]],
    ["Rating (1-3)", [1, 5]],
    ["Rating in the last 1-7 days", [1, 5]],
    ["Q1-7 rating", [1, 5]],
  ])("%s gives %j", async (heading, range) => {
    expect((await readSeries(csv([["date", heading], ...rated], ";"))).settings.range).toEqual([range]);
  });

  it("may be in a second header row", async () => {
    const header = [
      ["RecordedDate", "Q1"],
      ["Recorded Date", "1 = Strongly agree, 5 = Strongly disagree"],
    ];
    expect((await readSeries(csv([...header, ...rated], ";"))).settings.range).toEqual([[5, 1]]);
  });

  it("sets codes apart", async () => {
    const coded = csv([["date", "Satisfaction (1-5)"], [day(0), 98], ...rated]);
    expect(await observations(coded)).toEqual(await observations(csv([["date", "rating"], ...rated])));
  });
});

describe("a long table", () => {
  const tableOf = (header: string, ...rows: string[]): string =>
    csv([["date", header], ...Array.from({ length: 20 }, (_, week) => rows.map((row) => [day(7 * week), row])).flat()]);

  it.each([
    ["answer,n,pct", "Oppose,490,25", "Support,510,75"],
    ["answer,weighted_n,unweighted_n,pct", "Oppose,250,490,25", "Support,750,510,75"],
  ])("%s is read by the per cents that depart from its counts", async (...lines) => {
    expect((await observations(tableOf(...lines)))[0].shares).toEqual([0.25, 0.75]);
  });

  it("keeps the counts that agree with its per cents", async () => {
    const [first] = await observations(tableOf("answer,n,pct", "Oppose,254,25", "Support,746,75"));
    expect([first.shares[0], first.sampleSize]).toEqual([0.254, 1000]);
  });

  it("is not pooled with its margins of error", async () => {
    const rows = ["Oppose,Estimate,25", "Oppose,Margin of error,3", "Support,Estimate,75", "Support,Margin of error,3"];
    const text = tableOf("answer,measure,value", ...rows);
    const [{ options }] = (await refusal(text)).choices;
    expect((await observations(text, options))[0].shares).toEqual([0.25, 0.75]);
  });

  it("takes no code of its answers for a group", async () => {
    const { notes, warnings } = await readSeries(tableOf("answer,vector,value", "Oppose,va,25", "Support,vb,75"));
    expect([...notes, ...warnings].join()).not.toContain("--by");
  });
});

describe("a table of polls", () => {
  const polls = Array.from({ length: 8 }, (_, week) => [day(7 * week), 40 + week, 60 - week]);
  const plain = csv([["date", "bad", "good"], ...polls]);

  it("leaves out an aggregator's average, unless that is what is asked for", async () => {
    const rows = [...polls.map((poll) => ["Acme", ...poll]), ["Site Average", day(49), 75, 25]];
    const text = csv([["Poll", "date", "bad", "good"], ...rows]);
    expect(await observations(text)).toEqual(await observations(plain));
    expect(await observations(text, { where: ["Poll=Site Average"] })).toMatchObject([{ shares: [0.75, 0.25] }]);
  });

  it("is dated by its fieldwork, not its publication", async () => {
    const rows = polls.map((poll, week) => [day(7 * week + 9), ...poll]);
    const text = csv([["Published", "Fieldwork end", "bad", "good"], ...rows]);
    expect(await observations(text)).toEqual(await observations(plain));
  });

  it("finds its few years above a footer", async () => {
    const rows = Array.from({ length: 14 }, (_, index) => [
      index % 12 ? "" : 2022 + index / 12,
      1 + (index % 12),
      40,
      60,
    ]);
    const text = csv([["Year", "Month", "bad", "good"], ...rows, ["Average", "", 40, 60], ["Source: a survey"]]);
    expect((await observations(text)).map(({ date }) => date).slice(-2)).toEqual(["2023-01-01", "2023-02-01"]);
  });

  it.each(["Kenne ich nicht", "Ne connaît pas suffisamment", "Decline to state"])("has no level for %s", (name) => {
    expect(isNonAnswer(name)).toBe(true);
  });
});
