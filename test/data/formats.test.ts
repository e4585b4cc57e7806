import { describe, expect, it } from "vitest";
import { readSeries } from "../../src/data/read-series.js";
import { countsOn, csv, day, observations, refusal } from "./tables.js";
import { workbook } from "./workbook.js";

const HEADER = ["date", "mécontent", "content"];
const ROWS = [
  ["2024-01-13", 12.5, 87.5],
  ["2024-01-14", 50, 50],
  ["2024-01-15", 75, 25],
];
const TABLE = [HEADER, ...ROWS];
const PLAIN = csv(TABLE);
const OBJECTS = ROWS.map((row) => Object.fromEntries(HEADER.map((name, index) => [name, row[index]])));
const SHEET = [HEADER, ...ROWS.map(([date, ...shares]) => [new Date(date), ...shares])];

describe("files as people save them", () => {
  it.each<[string, string | Uint8Array]>([
    ["plain CSV", PLAIN],
    ["no last line break", PLAIN.trimEnd()],
    ["UTF-8 with a byte-order mark", Buffer.from(`\uFEFF${PLAIN}`)],
    ["UTF-16 with a byte-order mark", Buffer.from(`\uFEFF${PLAIN}`, "utf16le")],
    ["big-endian UTF-16 without one", Buffer.from(PLAIN, "utf16le").swap16()],
    ["Windows-1252", Buffer.from(PLAIN, "latin1")],
    ["Windows line ends", PLAIN.replaceAll("\n", "\r\n")],
    ["old Mac line ends", PLAIN.replaceAll("\n", "\r")],
    ["tabs", csv(TABLE, "\t")],
    ["bars", csv(TABLE, " | ")],
    ["aligned with spaces", csv(TABLE, "   ")],
    ["semicolons and decimal commas", csv(TABLE, ";").replaceAll(".", ",")],
    ["Excel's separator line", `sep=;\n${csv(TABLE, ";")}`],
    ["quotes everywhere", csv(TABLE.map((row) => row.map((cell) => `"${cell}"`)))],
    ["quoted decimal commas", csv(TABLE.map((row) => row.map((cell) => `"${String(cell).replace(".", ",")}"`)))],
    [
      "percent signs",
      csv([HEADER, ...ROWS.map(([date, ...shares]) => [date, ...shares.map((share) => `${share} %`)])]),
    ],
    ["title rows", `Mood, by day\nExported,2024-02-01\n,,\n${PLAIN}`],
    ["blank rows", PLAIN.replaceAll("\n", "\n,,\n\n")],
    ["totals and a footnote", `${PLAIN}Total,137.5,162.5\nSource: our survey\n`],
    ["two files joined", csv([HEADER, ROWS[0], HEADER, ROWS[1], ROWS[2]])],
    ["newest first", csv([HEADER, ...ROWS.toReversed()])],
    [
      "row numbers, totals and remarks",
      csv([["", ...HEADER, "total", "note"], ...ROWS.map((row, index) => [index, ...row, 100, "fine"])]),
    ],
    ["trailing separators", PLAIN.replaceAll("\n", ",,\n")],
    ["JSON Lines", OBJECTS.map((object) => JSON.stringify(object)).join("\n")],
    ["a JSON array", JSON.stringify(OBJECTS, null, 2)],
    ["xlsx", workbook({ Data: SHEET })],
    ["xlsx with a cover sheet and a title", workbook({ About: [["Our survey"]], Data: [["Mood"], [], ...SHEET] })],
  ])("%s", async (_, input) => {
    const { series, settings } = await readSeries(input);
    expect(series).toEqual({
      axes: [{ name: "sentiment", levels: ["mécontent", "content"] }],
      period: "day",
      observations: [
        { date: "2024-01-13", step: 0, shares: [0.125, 0.875] },
        { date: "2024-01-14", step: 1, shares: [0.5, 0.5] },
        { date: "2024-01-15", step: 2, shares: [0.75, 0.25] },
      ],
    });
    expect((await readSeries(input, settings)).series).toEqual(series);
  });

  it("reads a table with no header, and says so", async () => {
    const { series, notes } = await readSeries(csv(ROWS));
    expect(series.observations).toHaveLength(3);
    expect(notes.join()).toContain("no header row");
  });

  it("says when it guessed the code page, and takes another", async () => {
    const bytes = Buffer.concat([Buffer.from("date,z"), Buffer.of(0xb3), Buffer.from(`y,dobry\n${csv(ROWS)}`)]);
    expect((await readSeries(bytes)).notes.join()).toContain("--encoding");
    expect((await readSeries(bytes, { encoding: "windows-1250" })).series.axes[0].levels[0]).toBe("zły");
  });

  it("keeps quoted line breaks, wide characters and line numbers across the pieces of a large file", async () => {
    const rows = Array.from({ length: 9000 }, (_, index) => [day(index % 30), 0.5, `"é😀 ""${index}"",\r\nmore"`]);
    const text = csv([["date", "score", "text"], ...rows]);
    expect((await observations(Buffer.from(text))).map(({ sampleSize }) => sampleSize)).toEqual(Array(30).fill(300));
    expect((await refusal(`${text}${day(0)},oops,\n`)).message).toContain("line 18002");
  });

  it("reads nested JSON keys, and Unix times", async () => {
    const lines = [0, 1].map((index) =>
      JSON.stringify({ created: 1704067200 + index * 86400, mood: { score: index - 1 } }),
    );
    const { series } = await readSeries(lines.join("\n"));
    expect(series.axes[0].name).toBe("mood.score");
    expect(series.observations.map(({ date }) => date)).toEqual([day(0), day(1)]);
  });

  it("asks which sheet when several hold data", async () => {
    const file = workbook({ North: SHEET, South: [...SHEET, [new Date("2024-01-16"), 1, 99]] });
    expect(await refusal(file)).toMatchObject({ option: "sheet", sheets: ["North", "South"] });
    expect(await observations(file, { sheet: "south" })).toHaveLength(4);
  });
});

describe("files that cannot be read", () => {
  it.each<[string, string | Uint8Array, RegExp]>([
    ["empty", new Uint8Array(), /empty/],
    ["blank", "\n \n", /empty/],
    ["a header alone", "date,score\n", /no rows/],
    ["binary", Uint8Array.of(0x89, 0x50, 0x4e, 0x47, 0, 0, 0, 13), /binary/],
    ["gzip", Uint8Array.of(0x1f, 0x8b, 8, 0), /gzip/],
    ["a cut workbook", workbook({ Data: SHEET }).slice(0, 200), /not an xlsx workbook/],
    ["an open quote", `${PLAIN}2024-01-16,"1,99\n2024-01-17,1,99\n`, /line 5: a quoted cell is not closed/],
    ["decimal commas between commas", "date,score\n2024-01-01,0\n2024-01-02,0,5\n", /line 3: the row has 3 cells/],
    [
      "a bad first date under an unusual heading",
      countsOn(["soon", day(0), day(1), day(2)]).replace("date", "when"),
      /line 2, column "when"/,
    ],
    ["broken JSON", '{"date":"2024-01-01","score":0}\n{"date":', /line 2 is not valid JSON/],
    ["JSON under a comment", '// mood\n{"date":"2024-01-01","score":0}\n', /line 1 is not valid JSON/],
    ["a JSON array in a Markdown fence", '```json\n[{"date":"2024-01-01","score":0}]\n```', /not valid JSON/],
    ["too many columns", csv([Array.from({ length: 1001 }, (_, index) => `c${index}`)]), /limit is 1000/],
    ["an endless row", `date,score\n2024-01-01,${"1".repeat(1_200_000)}`, /line 2: the row is longer/],
    ["an oversized workbook", Buffer.concat([Buffer.from("PK\x03\x04")], 50_000_001), /limit of 50 MB/],
  ])("%s", async (_, input, message) => {
    const error = await refusal(input, { name: "mood.csv" });
    expect(error.message).toMatch(/^mood\.csv: /);
    expect(error.message).toMatch(message);
  });
});
