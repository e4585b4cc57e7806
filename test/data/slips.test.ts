import { describe, expect, it } from "vitest";
import { readSeries } from "../../src/data/read-series.js";
import { csv, day, observations, refusal } from "./tables.js";

// Files that would be misread in silence, and what a careful analyst would query.

const POLLS = Array.from({ length: 12 }, (_, week) => ({
  date: day(7 * week),
  bad: 40 + (week % 4),
  good: 50 - (week % 3),
}));
const HEADER = ["date", "bad", "good"];
const wide = (polls = POLLS, times = 1): unknown[][] =>
  polls.map(({ date, bad, good }) => [date, times * bad, times * good]);
const long = (times = 1): unknown[][] =>
  POLLS.flatMap(({ date, bad, good }) => [
    [date, "good", times * good],
    [date, "bad", times * bad],
  ]);
const warningsOf = async (rows: unknown[][]): Promise<string> => (await readSeries(csv(rows))).warnings.join("\n");

describe("an answer that a long table lacks", () => {
  it.each([
    ["pct", 1],
    ["votes", 10],
    ["count", 10],
  ])("leaves out its poll, in %s", async (amount, times) => {
    const file = csv([["date", "answer", amount], ...long(times).slice(0, -1)]);
    const { series, warnings } = await readSeries(file);
    expect(series.observations).toEqual(await observations(csv([HEADER, ...wide(POLLS.slice(0, -1), times)])));
    expect(warnings.join()).toContain(`${day(77)} has no row for "bad"`);
    expect((await observations(file, { missing: "zero" })).at(-1)?.shares).toEqual([0, 1]);
  });

  it("is 0 where few give it, or where the others make the whole", async () => {
    const rare = POLLS.slice(0, -1).map(({ date }) => [date, "neutral", 2]);
    const counts = csv([["date", "answer", "count"], ...long(10), ...rare]);
    expect((await observations(counts))[11].shares[1]).toBe(0);
    expect(await observations(counts, { missing: "skip" })).toHaveLength(11);
    const middles = POLLS.map(({ date, bad, good }) => [date, "neutral", 100 - bad - good]);
    const shares = csv([["date", "answer", "pct"], ...long(), ...middles, [day(84), "good", 55], [day(84), "bad", 45]]);
    expect((await observations(shares))[12].shares).toEqual([0.45, 0, 0.55]);
  });

  it("is not one that it gives as 0, which also shows the scale", async () => {
    const rows = POLLS.flatMap(({ date }, week) =>
      [0, week < 11 ? 50 : 0, 30, 20, 0].map((count, index) => [date, index + 1, count]),
    );
    expect((await observations(csv([["date", "rating", "count"], ...rows])))[11].shares).toEqual([0, 0, 0.6, 0.4, 0]);
  });
});

describe("answers that nobody chose", () => {
  const people = (answers: string): unknown[][] => [
    ["date", "answer"],
    ...answers.split("|").map((answer) => [day(0), answer]),
  ];

  it.each([
    [
      "Neither agree nor disagree|Agree|Strongly agree",
      "strongly disagree|disagree|neither agree nor disagree|agree|strongly agree",
    ],
    ["Very satisfied|Satisfied|Dissatisfied", "very dissatisfied|dissatisfied|satisfied|very satisfied"],
    ["negative|neutral", "negative|neutral|positive"],
    ["sehr gut|gut", "sehr schlecht|schlecht|gut|sehr gut"],
  ])("keep their places beside %s", async (answers, levels) => {
    const { series, settings, warnings } = await readSeries(csv(people(answers)));
    expect([series.axes[0].levels.join("|"), warnings.join()]).toEqual([levels, expect.stringContaining("No row has")]);
    expect((await readSeries(csv(people(answers)), settings)).series).toEqual(series);
  });

  it("are warned of where their names cannot be known", async () => {
    expect(await warningsOf(people("Average|Good|Excellent"))).toContain('"average" is not in the middle');
    for (const levels of [
      ["neutral", "agree", "strongly agree"],
      ["1 star", "4 stars", "5 stars"],
    ]) {
      expect(
        await warningsOf([
          ["date", ...levels],
          [day(0), 100, 200, 300],
        ]),
      ).toContain("seem to lack one");
    }
  });
});

describe("a warning names", () => {
  it.each([
    [10, 4290],
    [10, 42],
    [1, 430],
    [1, 4],
  ])("a slip of a digit, in %d times per cents: %d", async (times, typed) => {
    const rows = wide(POLLS, times);
    expect(await warningsOf([HEADER, ...rows])).toBe("");
    expect(await warningsOf([HEADER, ...rows, [day(84), typed, 50 * times]])).toContain(
      `On ${day(84)}, "bad" is ${typed}`,
    );
  });

  it("no real shock, and no larger sample", async () => {
    const rows = POLLS.map(({ date }) => [date, 80, 920]);
    expect(await warningsOf([HEADER, ...rows, [day(84), 500, 500], [day(91), 800, 9200]])).toBe("");
  });

  it("the newest wave, if a blank leaves it out, but not rows that wait for their data", async () => {
    expect(await warningsOf([HEADER, ...wide(), [day(84), "", 50]])).toContain(`newest wave, of ${day(84)}`);
    expect(
      await warningsOf([["date", "answer", "pct"], ...long(), [day(84), "good", 50], [day(84), "bad", ""]]),
    ).toContain("newest wave");
    expect(await warningsOf([HEADER, [day(-7), "", 50], ...wide(), [day(84), "", ""]])).toBe("");
  });

  it("a large part of the rows left out", async () => {
    const rows = wide().map((row, week) => (week % 2 ? row : row.with(1, "")));
    expect(await warningsOf([HEADER, ...rows])).toMatch(/^50% of the rows were left out.*"bad"/);
  });

  it.each([
    [["start_date", "end_date"], (start: string, end: string) => [start, end]],
    [["Fieldwork"], (start: string, end: string) => [`${start} to ${end}`]],
  ])("a poll that ends before it starts, in %s", async (names, cells) => {
    const rows = POLLS.map(({ date, bad, good }, week) => [...cells(day(7 * week - 2), date), bad, good]);
    const { series, warnings } = await readSeries(
      csv([[...names, "bad", "good"], ...rows, [...cells(day(82), day(84 - 366)), 1, 99]]),
    );
    expect(series.observations).toEqual(await observations(csv([HEADER, ...wide()])));
    expect(warnings).toEqual([expect.stringContaining("ends before it starts (line 14)")]);
  });
});

describe("dates", () => {
  const on = (dates: unknown[]): string => csv([HEADER, ...dates.map((date) => [date, 40, 60])]);

  it.each([
    ["2021.08 2021.09 2021.1 2021.11", "2021-08 2021-09 2021-10 2021-11"],
    ["2021.1 2021.2 2021.9 2021.10", "2021-01 2021-02 2021-09 2021-10"],
    ["2021.3 2021.4 2022.1 2022.2", "2021-07 2021-10 2022-01 2022-04"],
    ["2021 2021-Q3 2021-Q4 2022 2022-Q1", "2021-07 2021-10 2022-01"],
  ])("%s are %s", async (written, months) => {
    expect((await observations(on(written.split(" ")))).map(({ date }) => date.slice(0, 7)).join(" ")).toBe(months);
  });

  it("are refused where January and October have become one number", async () => {
    expect((await refusal(on([2021.1, 2021.9, 2021.1, 2021.11]))).message).toContain("January or October");
  });
});

describe("plain tables", () => {
  it("keep every level of a narrow histogram", async () => {
    const counts = (row: number): number[] =>
      Array.from({ length: 21 }, (_, level) =>
        Math.max(0, 12 - 3 * Math.abs(level - 10) + ((level * row) % 7 === 3 ? 1 : 0)),
      );
    const names = counts(0).map((_, level) => `level${level + 1}`);
    const { settings, series } = await readSeries(
      csv([["date", ...names], ...Array.from({ length: 40 }, (_, row) => [day(row), ...counts(row)])]),
    );
    expect([settings.levels, series.observations.length]).toEqual([names, 40]);
  });

  it.each<[string, (poll: (typeof POLLS)[number], week: number) => unknown[], object]>([
    ["keep,scrap,undecided", ({ bad, good }) => [bad, good, 100 - bad - good], { levels: ["keep", "scrap"] }],
    ["AP,NAP,N_RESP", ({ bad, good }) => [bad, good, 30 * bad], { levels: ["AP", "NAP"], count: "N_RESP" }],
    ["bad,good,Difficult to answer", ({ bad, good }) => [bad, good, 100 - bad - good], { levels: ["bad", "good"] }],
    [
      "bad,good,No.Answer",
      ({ bad, good }, week) => (week ? [bad, good, 100 - bad - good] : [30, 32, 38]),
      { values: "shares" },
    ],
    ["bad,good", ({ bad }) => [bad, 80 - bad], { values: "counts" }],
    [
      "rating,weight,comment",
      (_, week) => [1 + (week % 5), 100 + week, `Words of one's own about week ${week} and more`],
      { weight: "weight" },
    ],
    ["rating", (_, week) => [0.5 * (1 + (week % 10))], { range: [[0.5, 5]], bins: [10] }],
    [
      "answer",
      (_, week) => [["good", "bad", ".s: left blank", ".x: some code"][week % 4]],
      { levels: ["bad", "good"] },
    ],
  ])("%s", async (header, cells, settings) => {
    const file = csv([["date", header], ...POLLS.map((poll, week) => [poll.date, ...cells(poll, week)])]);
    expect((await readSeries(file)).settings).toMatchObject(settings);
  });

  it("do not lose an empty level of a run", async () => {
    const file = csv([["date", "L1", "L2", "L3", "L4"], ...wide().map((row) => [...row, 7, ""])]);
    expect((await refusal(file)).choices).toMatchObject([{ options: { missing: "zero" } }]);
  });

  it("may have spaces between cells and no header", async () => {
    const file = csv(
      wide().map((row) => row.with(0, String(row[0]).replaceAll("-", ""))),
      " ",
    );
    expect(await observations(file)).toEqual(await observations(csv([HEADER, ...wide()])));
  });

  it("may pack their keys and flags as Eurostat does", async () => {
    const file =
      "freq,level,geo\\TIME_PERIOD\t2020 \t2021 \t2022 \t2023 \nA,LOW,ZZ\t25.0 \t: \t50.0 b\t75.0 \nA,HIGH,ZZ\t75.0 \t: c\t50.0 b\t25.0 \n";
    expect((await observations(file)).map(({ step, shares }) => [step, shares[0]])).toEqual([
      [0, 0.25],
      [2, 0.5],
      [3, 0.75],
    ]);
  });
});
