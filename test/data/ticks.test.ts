import { describe, expect, it } from "vitest";
import { readSeries } from "../../src/data/read-series.js";
import { csv, day, expectSameSeries, refusal } from "./tables.js";

const WORDS = ["Very satisfied", "Satisfied", "Neutral", "Dissatisfied", "Very dissatisfied"];
const POINTS = Array.from({ length: 11 }, (_, point) => String(point));

function people(answers: number): { date: string; choice: number }[] {
  return Array.from({ length: 360 }, (_, row) => ({ date: day(row % 12), choice: ((row * row) % 37) % answers }));
}

function ticked(answers: string[], tick: (choice: number) => unknown, chosen = answers.length): unknown[][] {
  return [
    ["Respondent ID", "End Date", "How was it?", ...answers.slice(1).map(() => ""), "Comments"],
    ["", "", ...answers, "Open-Ended Response"],
    ...people(chosen).map(({ date, choice }, row) => [
      1e9 + row,
      date,
      ...answers.map((_, column) => (column === choice ? tick(choice) : "")),
      "",
    ]),
  ];
}

/** The same people, counted, with the most negative level first. */
function counted(levels: number, levelOf: (choice: number) => number, chosen = levels): string {
  const rows = Array.from({ length: 12 }, (_, index) => [day(index), ...Array(levels).fill(0)]);
  for (const [row, { choice }] of people(chosen).entries()) rows[row % 12][1 + levelOf(choice)]++;
  return csv([["date", ...Array.from({ length: levels }, (_, level) => `L${level}`)], ...rows]);
}

async function expectTwin(rows: unknown[][], twin: string): Promise<void> {
  const { series, settings } = await readSeries(csv(rows));
  const levels = twin.split("\n", 1)[0].split(",").slice(1);
  expectSameSeries(series, (await readSeries(twin, { levels, values: "counts" })).series);
  expect((await readSeries(csv(rows), settings)).series).toEqual(series);
}

describe("a column for each answer", () => {
  it.each<[string, (choice: number) => unknown]>([
    ["the answer", (choice) => WORDS[choice]],
    ["its code", (choice) => choice + 1],
    ["a 1", () => 1],
    ["a cross", () => "x"],
  ])("is read when ticked with %s", (_, tick) =>
    expectTwin(
      ticked(WORDS, tick),
      counted(5, (choice) => 4 - choice),
    ),
  );

  it("takes points from the headings, not from the codes", () =>
    expectTwin(
      ticked(POINTS, (choice) => choice + 1),
      counted(11, (choice) => choice),
    ));

  it("keeps an answer that nobody chose", () =>
    expectTwin(
      ticked(WORDS, () => 1, 4),
      counted(5, (choice) => 4 - choice, 4),
    ));

  it.each([4, 8])("passes over an empty column at %d", (place) =>
    expectTwin(
      ticked(WORDS, (choice) => WORDS[choice]).map((row) => row.toSpliced(place, 0, "")),
      counted(5, (choice) => 4 - choice),
    ),
  );

  it("is refused at a late row with two ticks", async () => {
    const [upper, lower, ...rows] = ticked(WORDS, () => 1);
    const file = csv([upper, lower, ...rows, ...rows, ...rows, [1, day(3), 1, 1, "", "", "", ""]]);
    expect((await refusal(file)).message).toMatch(/line 1083: "How was it\?" has several answers/);
  });

  it("is not seen in a question that the first rows leave empty", async () => {
    const rated = Array.from({ length: 1200 }, (_, row) => [day(row % 12), 1 + (row % 5)]);
    const rows = rated.map((cells, row) => [...cells, ...(row === 1100 ? ["a", "b"] : ["", ""])]);
    const file = csv([["End Date", "Rating", "Contact", ""], ["", "Response", "Name", "Email"], ...rows]);
    expectSameSeries((await readSeries(file)).series, (await readSeries(csv([["date", "rating"], ...rated]))).series);
  });

  it("without a question above it, is offered as counts", async () => {
    const [, , ...rows] = ticked(WORDS, () => 1);
    const file = csv([["id", "date", ...WORDS, "text"], ...rows]);
    const [{ options }] = (await refusal(file)).choices;
    const { observations } = (await readSeries(file, options)).series;
    const twin = await readSeries(csv(ticked(WORDS, () => 1)));
    for (const [index, { shares }] of twin.series.observations.entries()) {
      expect(observations[index].shares).toEqual(shares.map((share) => expect.closeTo(share, 12)));
    }
  });
});
