import { expect, it } from "vitest";
import sentiment from "wink-sentiment";
import { readSeries } from "../../src/data/read-series.js";
import { lexiconScore } from "../../src/data/text/lexicon.js";
import { day, observations, refusal } from "./tables.js";
import { WRITERS } from "./writers.js";

const PHRASES = [
  "I love this airline",
  "not good, at all :(",
  "Lost my bag. #fail",
  "The flight leaves at nine",
  'A "great" crew\nand awful food',
  "constructor __proto__",
];
const POSTS = Array.from({ length: 2400 }, (_, row) => [
  day(row % 8),
  `Air ${row % 3}`,
  `${PHRASES[((row * row) % 11) % 6]} ${row}`,
]);
const FILE = WRITERS.csv([["date", "airline", "text"], ...POSTS]);

it("scores as the lexicon's package does, on a fifth of its scale", async () => {
  const scores = POSTS.map(([date, airline, text]) => [date, airline, sentiment(text).normalizedScore / 5]);
  expect(POSTS.map(([, , text]) => lexiconScore(text) ?? 0)).toEqual(scores.map(([, , score]) => score));
  const twin = await readSeries(WRITERS.csv([["date", "airline", "score"], ...scores]), { bins: [21], by: "airline" });
  const { series, groups, settings, notes, warnings } = await readSeries(FILE, { text: "text", by: "airline" });
  expect([series.observations, groups?.[1].series.observations]).toEqual([
    twin.series.observations,
    twin.groups?.[1].series.observations,
  ]);
  expect([notes.join(), warnings]).toEqual([expect.stringContaining("measures change, not level"), []]);
  expect((await readSeries(FILE, settings)).series).toEqual(series);
});

it.each(["text", "comment", "xyz"])("is offered for posts in %s that have no score", async (name) => {
  const rows = POSTS.map(([date, airline, text], row) => [date, airline, `${text}, as I was saying`, row % 9 === 0]);
  const { option, choices } = await refusal(WRITERS.csv([["date", "airline", name, "verified"], ...rows]));
  expect([option, choices.map(({ options }) => options)]).toEqual(["text", [{ text: name }]]);
});

it("warns when few posts hold a known word", async () => {
  const file = WRITERS.csv([
    ["date", "text"],
    ...POSTS.map(([date], row) => [date, row % 10 ? "Der Flug hatte Verspätung" : "super"]),
  ]);
  expect((await readSeries(file, { text: "text" })).warnings).toEqual([
    expect.stringMatching(/^Only 10% .* not in English/),
  ]);
});

it("takes a scorer of one's own, on its range, and reports progress", async () => {
  const progress: { done: number; total?: number }[] = [];
  const scorer = (post: string): number | undefined => (post.includes("love") ? 5 : undefined);
  const { series, settings } = await readSeries(FILE, {
    text: "text",
    scorer,
    range: [[1, 5]],
    bins: [5],
    period: "year",
    onProgress: (each) => progress.push(each),
  });
  const loving = POSTS.filter(([, , text]) => text.includes("love")).length;
  expect(series.observations[0].shares).toEqual([0, 0, (2400 - loving) / 2400, 0, loving / 2400]);
  expect(progress.map(({ done }) => done)).toEqual([1000, 2000]);
  expect(Math.abs(Number(progress[1].total) - 2400)).toBeLessThan(400);
  expect(structuredClone(settings)).toEqual(settings);
});

it.each([2, Number.NaN, "1", Promise.resolve(0)])("refuses a score of %s", async (score) => {
  await expect(readSeries(FILE, { text: "text", scorer: () => score as number })).rejects.toThrow(
    /line 2.*no number from -1 to 1/,
  );
});

it("weights posts as it does any record", async () => {
  const file = WRITERS.csv([
    ["date", "text", "weight"],
    [day(0), "a", 1],
    [day(0), "bb", 3],
  ]);
  const options = { text: "text", bins: [2], scorer: (post: string) => 2 * post.length - 3 };
  expect(await observations(file, options)).toMatchObject([{ shares: [0.25, 0.75], sampleSize: 1.6 }]);
});
