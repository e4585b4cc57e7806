import { describe, expect, it } from "vitest";
import { readSeries } from "../../src/data/read-series.js";
import { csv, day, refusal } from "./tables.js";

const WEEKS = [0, 7, 14, 21, 28, 35].map(day);
const SPLIT = { Approve: 50, Disapprove: 30, "Don't know": 15, Refused: 5 };
const people = (split: object): unknown[][] =>
  WEEKS.flatMap((date) => Object.entries(split).flatMap(([answer, count]) => Array(count).fill([date, answer])));
const long = (times: number): unknown[][] =>
  WEEKS.flatMap((date) => Object.entries(SPLIT).map(([answer, count]) => [date, answer, times * count]));

describe("a published 50 to 30", () => {
  it.each<[string, unknown[][], number?]>([
    ["per cents", [["date", ...Object.keys(SPLIT)], ...WEEKS.map((date) => [date, 50, 30, 15, 5])]],
    [
      "per cents without the rest",
      [["date", "n", "Approve", "Disapprove"], ...WEEKS.map((date) => [date, 900, 50, 30])],
      900,
    ],
    ["counts", [["date", ...Object.keys(SPLIT)], ...WEEKS.map((date) => [date, 500, 300, 150, 50])], 1000],
    ["a long table of per cents", [["date", "answer", "pct"], ...long(1)]],
    ["a long table of counts", [["date", "answer", "count"], ...long(10)], 1000],
    ["people", [["date", "answer"], ...people(SPLIT)], 100],
  ])("is matched from %s", async (_, rows, sampleSize) => {
    const [dropped, kept] = [await readSeries(csv(rows)), await readSeries(csv(rows), { nonAnswers: "keep" })];
    expect(dropped.series.observations[0].shares).toEqual([0.375, 0.625]);
    expect(dropped.notes.join()).toContain("20% gave no answer");
    expect([dropped.nonAnswerShare, kept.nonAnswerShare]).toEqual([0.2, 0.2]);
    expect(kept.series.axes[0].levels[1]).toBe("no answer");
    expect(kept.series.observations[5]).toEqual({
      date: day(35),
      step: 5,
      shares: [0.3, 0.2, 0.5].map((share) => expect.closeTo(share, 12)),
      sampleSize,
    });
    expect((await readSeries(csv(rows), kept.settings)).series).toEqual(kept.series);
  });
});

it("joins the middle of an odd scale, without those who were never asked", async () => {
  const file = csv([["date", "rating"], ...people({ 1: 10, 3: 20, 5: 50, 99: 20, "Not asked": 40 })]);
  const { series } = await readSeries(file, { range: [[1, 5]], nonAnswers: "keep" });
  expect(series.axes[0].levels[2]).toBe("3 or no answer");
  expect(series.observations[0].shares).toEqual([0.1, 0, 0.4, 0, 0.5]);
});

it("takes each question's own don't-knows", async () => {
  const file = csv([
    ["date", "a_good", "a_bad", "a_dk", "b_good", "b_bad", "b_dk"],
    ...WEEKS.map((date) => [date, 500, 400, 100, 300, 300, 400]),
  ]);
  const share = async (question: string) =>
    (await readSeries(file, { levels: [`${question}_bad`, `${question}_good`] })).nonAnswerShare;
  expect([await share("a"), await share("b")]).toEqual([0.1, 0.4]);
});

it("has no place for them on two scales", async () => {
  const file = csv([
    ["date", "valence", "arousal"],
    [day(0), -0.5, 0.5],
  ]);
  expect((await refusal(file, { nonAnswers: "keep" })).option).toBe("nonAnswers");
});
