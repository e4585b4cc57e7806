import { randomBytes } from "node:crypto";
import { gzipSync } from "node:zlib";
import { utils } from "@e965/xlsx";
import { strToU8, unzipSync, zipSync } from "fflate";
import { afterEach, describe, expect, it, vi } from "vitest";
import type { ReadOptions } from "../../src/data/options.js";
import { readSeries } from "../../src/data/read-series.js";
import { csv, day, expectSameSeries, observations, refusal } from "./tables.js";
import { book, type Rows, WRITERS } from "./writers.js";

const MONTHS = "Jan Feb Mar Apr May Jun Jul Aug Sep Oct Nov Dec".split(" ");
const WAVES = Array.from({ length: 15 }, (_, index) => ({
  date: new Date(Date.UTC(2022, index)).toISOString().slice(0, 10),
  year: 2022 + Math.floor(index / 12),
  month: 1 + (index % 12),
  bad: 20 + ((index * 7) % 11),
  good: 80 - ((index * 7) % 11),
}));
type Wave = (typeof WAVES)[number];

const HEADER = ["date", "good", "bad"];
const rowsOf = (cells: (wave: Wave) => unknown[]): Rows => WAVES.map((wave) => [...cells(wave), wave.good, wave.bad]);
const ROWS = rowsOf(({ date }) => [date]);
const DATED = [HEADER, ...rowsOf(({ date }) => [new Date(date)])];
const across = (field: keyof Wave): unknown[] => WAVES.map((wave) => wave[field]);
const LONG = WAVES.flatMap(({ date, good, bad }) => [
  [date, "good", good],
  ["", "bad", bad],
]);
const merges = WAVES.map((_, index) => utils.decode_range(`A${2 * index + 2}:A${2 * index + 3}`));

afterEach(() => void vi.unstubAllEnvs());

describe("one series", () => {
  it.each<[string, Parameters<typeof readSeries>[0], ReadOptions?]>([
    ...Object.entries(WRITERS).map(([format, write]): [string, string | Uint8Array] => [
      `as ${format}`,
      write([HEADER, ...ROWS]),
    ]),
    ...["xlsx", "xls", "ods", "parquet"].map((format): [string, string | Uint8Array] => [
      `with typed dates in ${format}`,
      WRITERS[format](DATED),
    ]),
    ["with dates from 1904", book({ Data: DATED }, "xlsx", true)],
    ["with dates from 1904 in xls", book({ Data: DATED }, "biff8", true)],
    ["beside a hidden sheet", book({ _Old: DATED.slice(0, 6), Data: DATED })],
    [
      "with dates across",
      csv([
        ["Mood"],
        ["", ...across("date"), "Change"],
        ["Good", ...across("good"), 1],
        ["Bad", ...across("bad"), -1],
        ["Total", ...WAVES.map(() => 100)],
        ["Source: us"],
      ]),
    ],
    [
      "with dates across, for two regions",
      csv([
        ["region", "answer", ...across("date")],
        ["North", "Good", ...across("good")],
        ["", "Bad", ...across("bad")],
        ["South", "Bad", ...across("good")],
        ["", "Good", ...across("bad")],
      ]),
      { where: ["region=North"] },
    ],
    [
      "with year and month apart",
      csv([["Year", "Month", "good", "bad"], ...rowsOf(({ year, month }) => [year, month])]),
    ],
    [
      "with named months, and each year once",
      csv([
        ["Jahr", "Periode", "good", "bad"],
        ...rowsOf(({ year, month }) => [month === 1 ? year : "", MONTHS[month - 1]]),
      ]),
    ],
    [
      "with day, month and year apart",
      csv([["day", "month", "year", "good", "bad"], ...rowsOf(({ year, month }) => [1, month, year])]),
    ],
    [
      "with parts named by --date",
      csv([["a", "b", "good", "bad"], ...rowsOf(({ year, month }) => [month, year])]),
      { date: "b,a" },
    ],
    [
      "with unnamed numbers for months",
      csv([["", "good", "bad"], ...rowsOf(({ year, month }) => [100 * year + month])]),
    ],
    [
      "beside the time of the export",
      csv([["timestamp", "when", "good", "bad"], ...rowsOf(({ date }) => ["2024-05-05 10:00", date])]),
    ],
    [
      "under a survey tool's three headers",
      csv([
        ["EndDate", "good", "bad"],
        ["End Date", "Were you well on 1 May 2020?", "Or not?"],
        ['{"a":1}', '{"a":2}', '{"a":3}'],
        ...ROWS,
      ]),
    ],
    ["under two tiers", csv([["Date", "How is it going?", ""], ["", "Good", "Bad"], ...ROWS])],
    [
      "with months across, under their years",
      csv([
        ["", ...WAVES.map(({ year, month }) => (month === 1 ? year : ""))],
        ["", ...WAVES.map(({ month }) => MONTHS[month - 1])],
        ["Good", ...across("good")],
        ["Bad", ...across("bad")],
      ]),
    ],
    ["over a row of units", csv([HEADER, ["", "%", "%"], ...ROWS])],
    [
      "with units under each answer",
      csv([
        ["", "Good", "", "Bad", ""],
        ["Date", "%", "moe", "%", "moe"],
        ...WAVES.map(({ date, good, bad }) => [date, good, 3, bad, 2]),
      ]),
    ],
    [
      "over summary rows",
      csv([
        HEADER,
        ...ROWS,
        ["Avg '23", 1, 2],
        ["+1 St. Dev.", 1, 2],
        ["2022 average", 1, 2],
        ["Mean since May 2022", 1, 2],
        ["Mittelwert", 1, 2],
        [],
        ["Record", 9, 9],
      ]),
    ],
    [
      "with merged dates",
      book({ Data: { ...utils.aoa_to_sheet([["date", "answer", "pct"], ...LONG]), "!merges": merges } }),
    ],
    ["with each date once", csv([["date", "answer", "pct"], ...LONG])],
    ["with a note beside it", book({ Data: DATED.map((row, index) => (index === 4 ? [...row, null, null, 7] : row)) })],
    [
      "in two files of different formats",
      [
        { name: "a", content: csv([HEADER, ...ROWS.slice(0, 7)]) },
        { name: "b", content: book({ B: [["Bad", "Good", "Date"], ...ROWS.slice(7).map((row) => row.toReversed())] }) },
      ],
    ],
  ])("%s", async (_, input, options) => {
    vi.stubEnv("TZ", "Pacific/Kiritimati");
    const { series, settings } = await readSeries(input, options);
    expect(series.observations).toEqual(
      WAVES.map(({ date, bad, good }, step) => ({
        date,
        step,
        shares: [expect.closeTo(bad / 100, 12), expect.closeTo(good / 100, 12)],
      })),
    );
    expect((await readSeries(input, settings)).series).toEqual(series);
  });
});

it("joins a year and a quarter, and reads years across", async () => {
  const dates = async (rows: Rows) => (await observations(csv(rows))).map(({ date }) => date);
  expect(
    await dates([
      ["year", "quarter", "bad", "good"],
      [2023, "IV", 1, 2],
      [2024, "Q1", 1, 2],
    ]),
  ).toEqual(["2023-10-01", "2024-01-01"]);
  expect(
    await dates([
      ["answer", 2021, 2022, 2023],
      ["bad", 1, 2, 3],
      ["good", 3, 2, 1],
    ]),
  ).toEqual(["2021-01-01", "2022-01-01", "2023-01-01"]);
});

it("takes no question for a quarter or a month", async () => {
  const { settings } = await readSeries(csv([["year", "q4"], ...[1, 2, 4, 5].map((score) => [2020 + score, score])]));
  expect(settings).toMatchObject({ date: "year", score: ["q4"] });
});

it("refuses a row without a date amid the data, even after a gap", async () => {
  expect((await refusal(csv([HEADER, ...ROWS.slice(0, 5), [], ["soon", 1, 2], ...ROWS.slice(5)]))).message).toContain(
    'line 8, column "date"',
  );
});

describe("workbooks", () => {
  const SCORES = [-0.5, 0.12345, 0.3, 1];

  it.each(["xlsx", "biff8", "ods"] as const)("show per cents and errors as CSV does, in %s", async (type) => {
    const cells = [...SCORES.map((v) => ({ t: "n", v, z: "0.0%" })), { t: "e", v: 7 }];
    const typed = await readSeries(book({ Data: [["date", "score"], ...cells.map((cell) => [day(0), cell])] }, type));
    const plain = await readSeries(
      csv([["date", "score"], ...["-50%", "12.345%", "30%", "100%", "#DIV/0!"].map((cell) => [day(0), cell])]),
    );
    expect(typed.series).toEqual(plain.series);
    expect(typed.notes).toContain('Left out 1 row with no value in "score" (line 6).');
  });

  const edited = (edit: (xml: string) => string): Uint8Array => {
    const files = unzipSync(book({ Data: DATED }));
    const part = "xl/worksheets/sheet1.xml";
    return zipSync({ ...files, [part]: strToU8(edit(Buffer.from(files[part]).toString())) });
  };

  it.each(["America/Los_Angeles", "Asia/Tokyo"])("keep an ISO date on a machine in %s", async (zone) => {
    vi.stubEnv("TZ", zone);
    const file = edited((xml) => xml.replace(/<c r="A2".*?<\/c>/, '<c r="A2" t="d"><v>2022-01-01T00:00:00</v></c>'));
    expect((await observations(file))[0].date).toBe("2022-01-01");
  });

  it("pass over a far cell, and say so", async () => {
    const far = '<row r="1048576"><c r="XFD1048576"><v>1</v></c></row></sheetData>';
    const { series, notes } = await readSeries(edited((xml) => xml.replace("</sheetData>", far)));
    expect(series.observations).toHaveLength(WAVES.length);
    expect(notes.join()).toContain('"XFD"');
  });

  it("are limited by the cells that an ods file repeats", async () => {
    const files = unzipSync(book({ Data: DATED }, "ods"));
    const repeated = Buffer.from(files["content.xml"])
      .toString()
      .replaceAll("<table:table-row", '$& table:number-rows-repeated="999999"');
    expect((await refusal(zipSync({ ...files, "content.xml": strToU8(repeated) }))).message).toContain(
      "5,000,000 cells",
    );
  });

  it("are limited by their unpacked size", async () => {
    const file = Buffer.from(edited((xml) => `${xml}<!--${randomBytes(600_000).toString("base64")}-->`));
    file.writeUInt32LE(401e6, file.lastIndexOf("xl/worksheets/sheet1.xml") - 22);
    expect((await refusal(file)).message).toMatch(/limit of 400 MB.*unpacked/);
  });
});

describe("packed and binary files", () => {
  it.each(["gzip", "zip", "xlsx", "xls", "ods", "parquet"])("are refused when %s is cut short", async (format) => {
    const file = WRITERS[format](DATED) as Uint8Array;
    for (const part of [0.3, 0.6, 0.9]) {
      expect((await refusal(file.subarray(0, Math.floor(part * file.length)))).message).toMatch(/cut short|damaged/);
    }
  });

  it("may be any format under gzip", async () => {
    expect(await observations(gzipSync(WRITERS.parquet(DATED)))).toHaveLength(WAVES.length);
  });
});

describe("several files", () => {
  const first = { name: "a.csv", content: csv([HEADER, ...ROWS]) };

  it("can be told apart by --by file", async () => {
    const { groups } = await readSeries([first, { ...first, name: "b.csv" }], { by: "file" });
    expect(groups?.map(({ name }) => name)).toEqual(["a.csv", "b.csv"]);
  });

  it.each([
    [csv([["date", "good", "remark"], ROWS[0]]), /b\.csv has no column "bad"/],
    [csv([HEADER, ROWS[0], [day(0), 1, "x"]]), /b\.csv, line 3, column "bad"/],
    ["", /b\.csv: the file is empty/],
  ])("are named in their errors", async (content, message) => {
    await expect(readSeries([first, { name: "b.csv", content }])).rejects.toThrow(message);
  });
});

describe("text", () => {
  const posts = (texts: string[], rows: number): Rows =>
    Array.from({ length: rows }, (_, row) => [day(row % 9), 1 + (row % 5), texts[row % texts.length]]);
  const expectRead = async (text: string, rows: number): Promise<void> =>
    expectSameSeries(
      (await readSeries(text)).series,
      (await readSeries(csv([["date", "rating", "text"], ...posts(["x"], rows)]))).series,
    );

  it.each([
    [['"it began well', "fine", "fine", 'a screen of 55"']],
    [['"it began well', 'a screen of 55"']],
    [["fine", '"never closed', "fine"]],
    [['"Great" product', '"', "fine", '"fine"']],
    [["fine", '"really\nquoted"', '"stray']],
  ])("loses no row to the quotes in %j", async (texts) => {
    for (const rows of [11, 3001]) {
      for (const separator of ["\t", ","])
        await expectRead(csv([["date", "rating", "text"], ...posts(texts, rows)], separator), rows);
    }
  });

  it("finds the separator past a very long first cell", async () => {
    await expectRead(
      csv([["date", "rating", "text"], ...posts([`"${"on; and on\n".repeat(9000)}"`, ...Array(20).fill("x")], 20)]),
      20,
    );
  });

  it("takes Python's NaN for a missing value, and leaves it alone within a string", async () => {
    const lines = ["NaN", 0.5, -1].map((score) => `{"date": "${day(0)}", "g": "a \\" NaN", "score": ${score}}`);
    const { groups, notes } = await readSeries(lines.join("\n"), { by: "g" });
    expect(groups).toMatchObject([{ name: 'a " NaN', series: { observations: [{ sampleSize: 2 }] } }]);
    expect(notes.join()).toContain("Left out 1 row");
  });
});
