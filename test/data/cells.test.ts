import fc from "fast-check";
import { afterEach, describe, expect, it, vi } from "vitest";
import { parseNumber } from "../../src/data/cells/numbers.js";
import { readSeries } from "../../src/data/read-series.js";
import { countsOn, csv, day, observations, refusal } from "./tables.js";

const datesOf = async (cells: string[], options = {}): Promise<string[]> =>
  (await observations(countsOn(cells.map((cell) => `"${cell}"`)), options)).map(({ date }) => date);

describe.each(["UTC", "Pacific/Kiritimati", "America/Sao_Paulo"])("dates, on a machine in %s", (zone) => {
  afterEach(() => void vi.unstubAllEnvs());

  it.each([
    ...["2024-03-17", "2024/3/17", "2024.03.17", "20240317", "17/03/2024", "3/17/24", "17.3.2024", "17-Mar-24"],
    ...["March 17, 2024", "Sunday, 17th March 2024", "2024年3月17日", "2024-03-17 23:59:59.5", "3/17/2024 11:30 PM"],
    ...["2024-03-18T01:00+02:00", "2024-03-17T00:00:00+09:00", "Sun Mar 17 10:00:00 +0000 2024", "2024-W11-7"],
    ...["Sun, 17 Mar 2024 10:00:00 GMT", "1710676800", "1710676800000", "45368", "17. März 2024", "17 mars 2024"],
    ...[
      "17 de marzo de 2024",
      "17 mrt 2024",
      "17. Mrz 2024",
      "So., 17. Mär. 2024",
      "dimanche 17 mars 2024",
      "03 17, 2024",
    ],
    ...[
      "17-03-2024 11.40",
      "17 mars 2024 à 11h40",
      "17.03.2024 11:40 Uhr",
      "March 17, 2024 at 9 AM",
      "2024-03-17 10:00 UTC",
    ],
    ...[
      "2024/03/16 9:25:45 PM PST",
      "Sat Mar 16 22:19:45 PDT 2024",
      "2024/03/18 12:30:00 AM GMT+1",
      "3/16/2024 8:30 PM ET",
    ],
    ...["2024-03-18 00:30 Europe/Berlin", "2024-03-18T00:30+01:00[Europe/Berlin]", "2024-03-18 03:00:00 +0530 IST"],
    ...[
      "Mon Mar 18 2024 00:30:00 GMT+0100 (Central European Standard Time)",
      "10:15 AM - 17 Mar 2024",
      "Mar 17, 2024 · 10:15 AM UTC",
    ],
    ...[
      "14–17 Mar 2024",
      "28 Feb – 17 Mar 2024",
      "March 14-17, 2024",
      "Feb. 28 - Mar. 17, 2024",
      "Dec 28, 2023 – Mar 17, 2024",
    ],
    ...[
      "2024-03-14 to 2024-03-17",
      "2024-03-14/2024-03-17",
      "2024-03-14 - 2024-03-17",
      "3/14/24 - 3/17/24",
      "3/14-3/17/2024",
    ],
    ...[
      "3/14-17/24",
      "14.-17.03.2024",
      "14.03.–17.03.2024",
      "14.03.2024 - 17.03.2024",
      "2024 Mar 1-17",
      "2023 Dec 28-Mar 17",
    ],
    ...["du 14 au 17 mars 2024", "14th - 17th March 2024", "14 t/m 17 maart 2024", "March 14–17, 2024[12]"],
    ...[
      "Reviewed in the United States on March 17, 2024",
      "Rezension aus Deutschland vom 17. März 2024",
      "Week ending 17/03/2024",
    ],
    ...["20240317T123200", "20240317101500", "X2024.03.17"],
    ...["Wave 12 (17 March 2024)", "Posted 2024-03-17 10:00", "Reviewed in India 🇮🇳 on 17 March 2024"],
  ])("%s is 17 March 2024", async (cell) => {
    vi.stubEnv("TZ", zone);
    expect(await datesOf([cell])).toEqual(["2024-03-17"]);
  });

  it.each([
    "2024-04",
    "Apr 2024",
    "Apr-24",
    "04/2024",
    "2024M04",
    "2024MM04",
    "2024:Q2",
    "202404",
    "2024 Q2",
    "Q2 2024",
    "2Q24",
    "T2 2024",
    "2. Quartal 2024",
    "1er avril 2024",
    "1º de abril de 2024",
    "Feb-Apr 2024",
    "2024-W14",
  ])("%s starts on 1 April", async (cell) => {
    vi.stubEnv("TZ", zone);
    expect(await datesOf([cell])).toEqual(["2024-04-01"]);
  });
});

it("reads the French December, and the World Bank's years", async () => {
  for (const cell of ["1 décembre 2021", "déc. 2021", "déc.-21"]) expect(await datesOf([cell])).toEqual(["2021-12-01"]);
  expect(await datesOf(["2000 [YR2000]"])).toEqual(["2000-01-01"]);
});

it("has a week 53 in the years that do, and every day in zones that skipped one", async () => {
  vi.stubEnv("TZ", "Pacific/Apia");
  expect([await datesOf(["2020-W53"]), await datesOf(["30 Dec 2011"])]).toEqual([["2020-12-28"], ["2011-12-30"]]);
  vi.unstubAllEnvs();
});

describe("the order of day and month", () => {
  it("is settled by any row of the file", async () => {
    expect(await datesOf(["11/01/2024", "12/01/2024", "13/01/2024"])).toEqual([
      "2024-01-11",
      "2024-01-12",
      "2024-01-13",
    ]);
  });

  it("is monthly where one field never changes over several years", async () => {
    expect(await datesOf(["11/1/2023", "12/1/2023", "1/1/2024"])).toEqual(["2023-11-01", "2023-12-01", "2024-01-01"]);
  });

  it("is otherwise asked for", async () => {
    const cells = ["01/02/2024", "01/03/2024"];
    expect(await refusal(countsOn(cells))).toMatchObject({
      option: "dateOrder",
      message: expect.stringContaining("01/02/2024"),
    });
    expect(await datesOf(cells, { dateOrder: "dmy" })).toEqual(["2024-02-01", "2024-03-01"]);
    expect(await datesOf(cells, { dateOrder: "mdy" })).toEqual(["2024-01-02", "2024-01-03"]);
  });

  it("must be the same throughout", async () => {
    expect((await refusal(countsOn(["13/01/2024", "01/14/2024"]))).message).toMatch(/line 3.*01\/14\/2024/);
  });

  it.each([
    "2023-02-29",
    "2024-13-01",
    "2024-01-01 25:00",
    "soon",
    "Mar 01",
    "0024-01-01",
    "9999-12-31",
    "2024",
    "2021-W53",
    "2024-W00",
    "30 February 2024",
    "on 30 February 2024",
    "Mar 14-17",
    "3/14 - 3/17",
    "2024-01-01 10:00 XYZ",
    "2024-01-01 10:00 Mars/Olympus",
    "1 May 2024 or 3 June 2024",
    "2024 Q5",
  ])("%s amid days is refused", async (cell) => {
    expect((await refusal(countsOn([day(0), day(1), cell, day(2)]))).message).toContain(
      `line 4, column "date": "${cell}"`,
    );
  });
});

describe("numbers", () => {
  it.each([
    ["en-US", "point"],
    ["en-IN", "point"],
    ["de-CH", "point"],
    ["de-DE", "comma"],
    ["fr-FR", "comma"],
    ["sv-SE", "comma"],
  ] as const)("are read back as %s writes them", (locale, decimal) => {
    const format = new Intl.NumberFormat(locale);
    const property = fc.property(fc.integer(), (thousandths) => {
      expect(parseNumber(format.format(thousandths / 1000), decimal)).toBe(thousandths / 1000);
    });
    fc.assert(property, { seed: 1 });
  });

  it.each(["1.578", "n=1,578", "1,578 adults", "(1578)"])("reads the sample size %s as thousands", async (size) => {
    const text = csv(
      [
        ["date", "sample", "bad", "good"],
        [day(0), size, 40, 60],
      ],
      ";",
    );
    expect((await observations(text))[0].sampleSize).toBe(1578);
  });

  it("reads a share with a footnote, and one too small to show", async () => {
    const rows = [
      [day(0), "31%", "69%[b]"],
      [day(1), "*", "99%"],
      [day(2), "40%", "60%"],
    ];
    const read = await observations(csv([["date", "bad", "good"], ...rows]));
    expect(read.map(({ shares }) => shares[0])).toEqual([0.31, 0, 0.4]);
  });

  it("asks what 1.234 means where nothing settles it", async () => {
    const text = csv(
      [
        ["date", "low", "high"],
        [day(0), "1.234", 766],
      ],
      ";",
    );
    expect((await refusal(text)).option).toBe("decimal");
    expect((await observations(text, { decimal: "comma" }))[0].sampleSize).toBe(2000);
    expect((await observations(`${text}${day(1)};0,5;1\n`))[0].sampleSize).toBe(2000);
  });

  it.each(["Infinity", "1e999", "0x10", "0.5.1", "3 or 4", "1.5 k"])("refuses %s with its place", async (cell) => {
    const { message } = await refusal(
      csv([
        ["date", "score"],
        [day(0), 0.5],
        [day(1), cell],
        [day(2), 0],
      ]),
    );
    expect(message).toContain(`line 3, column "score": "${cell}"`);
  });

  it.each(["", "NA", "n/a", "null", "-", "NaN", "<NA>", ".a", "#DIV/0!", "#WERT!", "#NAME?", "Err:502"])(
    "leaves out a row with %j, and says so",
    async (cell) => {
      const { series, notes } = await readSeries(
        csv([
          ["date", "score"],
          [day(0), 0.5],
          [day(0), cell],
        ]),
      );
      expect(series.observations[0].sampleSize).toBe(1);
      expect(notes).toContain('Left out 1 row with no value in "score" (line 3).');
    },
  );
});
