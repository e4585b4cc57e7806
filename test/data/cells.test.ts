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
    "17 de marzo de 2024",
  ])("%s is 17 March 2024", async (cell) => {
    vi.stubEnv("TZ", zone);
    expect(await datesOf([cell])).toEqual(["2024-03-17"]);
  });

  it.each(["2024-04", "Apr 2024", "Apr-24", "04/2024", "2024M04", "202404", "2024 Q2", "Q2 2024"])(
    "%s starts on 1 April",
    async (cell) => {
      vi.stubEnv("TZ", zone);
      expect(await datesOf([cell])).toEqual(["2024-04-01"]);
    },
  );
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

  it.each(["2023-02-29", "2024-13-01", "2024-01-01 25:00", "soon", "Mar 01", "0024-01-01", "9999-12-31", "2024"])(
    "%s amid days is refused",
    async (cell) => {
      expect((await refusal(countsOn([day(0), day(1), cell, day(2)]))).message).toContain(
        `line 4, column "date": "${cell}"`,
      );
    },
  );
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
