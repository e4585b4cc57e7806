import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { futureDates } from "../../src/data/calendar.js";
import { readSeries } from "../../src/data/read-series.js";
import { countsOn, csv, day, observations, refusal } from "./tables.js";

const range = (count: number): number[] => Array.from({ length: count }, (_, index) => index);

describe("periods", () => {
  it.each([
    [
      "hour",
      ["2024-03-31T00:00Z", "2024-03-31T01:00Z", "2024-03-31T02:00Z"],
      ["2024-03-31T03:00Z", "2024-03-31T04:00Z"],
    ],
    ["day", ["2024-02-26", "2024-02-27", "2024-02-28"], ["2024-02-29", "2024-03-01"]],
    ["week", ["2024-01-02", "2024-01-09", "2024-01-17"], ["2024-01-23", "2024-01-30"]],
    ["fortnight", ["2024-01-05", "2024-01-19", "2024-02-02"], ["2024-02-16", "2024-03-01"]],
    ["month", ["2023-10-01", "2023-11-01", "2023-12-01"], ["2024-01-01", "2024-02-01"]],
    ["month", ["2023-12-31", "2024-01-31", "2024-02-29"], ["2024-03-31", "2024-04-30"]],
    ["month", ["2024-01-01", "2024-02-01", "2024-02-28"], ["2024-04-01", "2024-05-01"]],
    ["quarter", ["2023-02-15", "2023-05-15", "2023-08-15"], ["2023-11-15", "2024-02-15"]],
    ["half-year", ["2022-04-01", "2022-10-01", "2023-04-01"], ["2023-10-01", "2024-04-01"]],
    ["year", ["1968-01-01", "1969-01-01", "1970-01-01"], ["1971-01-01", "1972-01-01"]],
  ])("%s: %j goes on with %j", async (period, dates, next) => {
    const { series } = await readSeries(countsOn(dates));
    expect(series.period).toBe(period);
    expect(series.observations.map(({ date, step }) => [date, step])).toEqual(dates.map((date, step) => [date, step]));
    expect(futureDates(series, 2)).toEqual(next);
  });

  it("keeps every weekly wave in its own week, whatever the weekday, a day's slip or the gaps", async () => {
    const wave = fc.record({ skip: fc.constantFrom(0, 0, 0, 0, 1, 5), slip: fc.integer({ min: -1, max: 1 }) });
    const property = fc.asyncProperty(
      fc.nat(6),
      fc.array(wave, { minLength: 20, maxLength: 60 }),
      async (weekday, waves) => {
        let step = -1;
        const expected = waves.map(({ skip, slip }, index) => {
          step += index < 8 ? 1 : 1 + skip;
          return { date: day(weekday + 7 * step + slip), step };
        });
        expect(await observations(countsOn(expected.map(({ date }) => date)))).toMatchObject(expected);
      },
    );
    await fc.assert(property, { seed: 2 });
  });

  it("follows waves that move to another weekday", async () => {
    const dates = range(60).map((week) => day(7 * week + Math.floor(week / 15) * 2));
    expect((await observations(countsOn(dates))).map(({ step }) => step)).toEqual(range(60));
  });

  it("pools days into weeks from Monday, and keeps a partial last week with a note", async () => {
    const { series, notes } = await readSeries(
      csv([["date", "score"], ...range(15).map((index) => [day(index + 2), 1])]),
      { period: "week" },
    );
    expect(series.observations.map(({ date, sampleSize }) => [date, sampleSize])).toEqual([
      [day(0), 5],
      [day(7), 7],
      [day(14), 3],
    ]);
    expect(notes.join()).toMatch(/last week is partial.*--until 2024-01-14/);
  });

  it("warns when the first dates are spaced unlike the rest", async () => {
    const { warnings } = await readSeries(
      countsOn([...range(12).map((week) => day(7 * week)), ...range(40).map((index) => day(90 + index))]),
    );
    expect(warnings.join()).toContain("--period day");
  });

  it("warns of a last date far beyond all the others", async () => {
    const weeks = range(20).map((week) => day(7 * week));
    expect((await readSeries(countsOn(weeks.with(9, "2042-03-04")))).warnings.join()).toContain(
      "last date, 2042-03-04",
    );
    expect((await readSeries(countsOn([...weeks, day(7 * 32)]))).warnings).toEqual([]);
  });

  it("refuses a span beyond the limit", async () => {
    expect((await refusal(countsOn(["1990-01-01", "2024-01-01"]), { period: "hour" })).message).toContain(
      "100,000 hours",
    );
  });
});

describe("a file cut after any period of its second half", () => {
  const gaps = fc.oneof(
    ...[
      [1, 1, 1, 2, 9],
      [5, 6, 7, 7, 8, 14],
      [1, 2, 3, 5, 20],
      [28, 30, 31, 45],
    ].map((choices) => fc.array(fc.constantFrom(...choices), { minLength: 40, maxLength: 60 })),
  );

  it("reads as the first periods of the whole file", async () => {
    const property = fc.asyncProperty(
      gaps,
      fc.boolean(),
      fc.constantFrom(undefined, "week", "month"),
      fc.nat(),
      async (gaps, areRecords, period, pick) => {
        let offset = 0;
        // The scale and the totals change character late in the file, which must not reach back.
        const rows = gaps.flatMap((gap, index) => {
          offset += gap;
          const late = index > 30;
          if (!areRecords) return [[day(offset), 30 + (index % 5), late ? 600 : 65]];
          return range(10).map((record) => [day(offset), late ? Math.sin(index + record) : ((index + record) % 3) - 1]);
        });
        const header = areRecords ? ["date", "score"] : ["date", "low", "high"];
        const options = { period } as const;
        const whole = (await readSeries(csv([header, ...rows]), options)).series;
        const cutAt = rows[Math.floor(rows.length / 2) + (pick % Math.floor(rows.length / 2))][0];
        const cut = (await readSeries(csv([header, ...rows.filter(([date]) => date <= cutAt)]), options)).series;
        // The cut may fall inside its last period; every earlier one is whole.
        const kept = cut.observations.length - (cut.period === "day" ? 0 : 1);
        expect({ ...cut, observations: cut.observations.slice(0, kept) }).toEqual({
          ...whole,
          observations: whole.observations.slice(0, kept),
        });
      },
    );
    await fc.assert(property, { seed: 3, numRuns: 200 });
  });
});
