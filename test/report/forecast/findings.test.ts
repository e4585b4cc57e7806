import Papa from "papaparse";
import { expect, it } from "vitest";
import { readSeries } from "../../../src/data/read-series.js";
import { backtest } from "../../../src/forecast/backtest.js";
import { forecast } from "../../../src/forecast/forecast.js";
import { csvFilesOf } from "../../../src/report/forecast/csv/files.js";
import { forecastFiles } from "../../../src/report/forecast/files.js";
import { sourceLine } from "../../../src/report/forecast/headings.js";
import { sectionsOf } from "../../../src/report/forecast/sections.js";
import { inPieces } from "../../../src/report/forecast/tables.js";
import { forecastText } from "../../../src/report/forecast/terminal.js";
import { csv, day } from "../../data/tables.js";

const MARKUP = '=<i>"a\\';
/** In points, for shop A; shop B is 10 higher. Week 20 has no data. */
const netOf = (week: number): number => 2 * (week % 3) - 4 * (week % 5) - (week === 9 ? 30 : 0);
const rows = Array.from({ length: 24 }, (_, week) => week)
  .filter((week) => week !== 20)
  .flatMap((week) =>
    [0, 10].map((lead) => [
      day(7 * week),
      lead ? "B" : "A",
      300 - 5 * (netOf(week) + lead),
      400,
      300 + 5 * (netOf(week) + lead),
      week % 5,
    ]),
  );
const reading = await readSeries(csv([["date", "shop", "bad", "neutral", "good", "price"], ...rows]), {
  by: "shop",
  driver: ["price"],
});
const { groups = [] } = reading;
const options = { horizon: 2, events: [{ name: MARKUP, dates: [day(63)] }] };
const result = await forecast(groups, {
  ...options,
  chances: ["net < -5"],
  paths: 3,
  scenarios: [{ name: "calm", volatility: 0.9 }],
});
const tested = await backtest(groups, { ...options, origins: 5 });

const files = new Map(csvFilesOf(reading, result, tested).map(({ name, write }) => [name, write()]));
const rowsOf = (name: string) =>
  Papa.parse<any>(files.get(name) as string, { header: true, dynamicTyping: true, skipEmptyLines: true }).data;
const sections = sectionsOf(reading, result);

it.each([
  ["outlook", "total-net", ["points", "pointsLow80", "pointsHigh80", "pointsLow95", "pointsHigh95"], 0.05],
  ["events", "total-events", ["points", "pointsLow80", "pointsHigh80", "pointsLow95", "pointsHigh95"], 0.05],
  ["drivers", "total-drivers", ["points", "pointsLow80", "pointsHigh80", "pointsLow95", "pointsHigh95"], 0.05],
  ["chances", "total-chances", ["percent"], 1],
  ["answers", "total-forecast", ["percent"], 0.05],
])("the figures on %s are those of %s.csv, in the same units", (topic, file, columns, rounding) => {
  const [table] = sections.filter(({ name }) => name === topic)[0].tables;
  const shown = table.rows.flatMap((row) =>
    (
      row
        .slice(1)
        .join(" ")
        .match(/[-+]?[\d.]+/g) ?? []
    ).map(Number),
  );
  const written = rowsOf(file).flatMap((row) => columns.map((column) => row[column]));
  expect(shown).toHaveLength(written.length);
  expect(Math.max(...shown.map((value, index) => Math.abs(value - written[index])))).toBeLessThanOrEqual(rounding);
});

it("the tables of the past hold the file's own figures, and nothing in its gap", () => {
  const history = rowsOf("history").filter(({ group }) => group === "A");
  expect(history.map((row) => row.netPointsObserved)).toEqual(
    history.map((_, week) => (week === 20 ? null : expect.closeTo(netOf(week), 8))),
  );
  const past = rowsOf("backtest-forecasts").filter(({ group, date }) => group === "B" && date === day(7 * 21));
  expect(past.map(({ origin, ahead, pointsObserved }) => [origin, ahead, pointsObserved])).toEqual([
    [day(7 * 19), 2, netOf(21) + 10],
  ]);
  const change = netOf(23) - netOf(22);
  expect(rowsOf("total-latest")).toMatchObject([{ points: netOf(23) + 5, change }]);
  expect(rowsOf("contributions")[0]).toEqual({ group: "A", weightPercent: 50, contributionPoints: change / 2 });
  for (const row of rowsOf("paths"))
    expect(row.netPoints).toBeCloseTo(100 * (row["share of good"] - row["share of bad"]), 8);
});

it("the terminal leads with the summary, and says no sentence twice", () => {
  const lines = forecastText(reading, result, "Title")
    .split("\n")
    .map((line) => line.trim());
  expect(lines.slice(0, 7)).toEqual(["Title", ...(result.summary ?? [])]);
  const sentences = lines.filter((line) => line.endsWith("."));
  expect(sentences).toEqual([...new Set(sentences)]);
  expect(lines.filter((line) => line.includes("before-and-after"))).toHaveLength(1);
});

it("the report has its topics in order, and every file keeps an event's name as text", async () => {
  const written = await forecastFiles(reading, result, tested);
  expect(
    written["report.html"]
      .match(/(?<=<h2>)[^<]+/g)
      ?.slice(1)
      .join(", "),
  ).toBe("Events, Drivers, Chances, Groups, What if, Answer by answer, Track record, How the data were read, Method");
  for (const content of Object.entries(written).filter(([name]) => /\.(svg|html)$/.test(name)))
    expect(content[1]).not.toMatch(/<i>|NaN|undefined/);
  expect(written["net.svg"]).toContain("=&lt;i&gt;");
  expect(rowsOf("events")[0].event).toBe(`'${MARKUP}`);
});

it("names the file, the sheet and the filter", () => {
  expect(sourceLine({ name: "a.xlsx", sheet: "All", where: ["mode!=web", "party=x=y"], until: "2024-01-31" })).toBe(
    "Data: a.xlsx, sheet “All”, rows where mode is not web; party is x=y, until 2024-01-31.",
  );
});

it("cuts a wide table into pieces that lose no column", () => {
  const header = Array.from({ length: 21 }, (_, column) => `scenario-${column}`);
  const pieces = inPieces({ caption: "", header, rows: [header] });
  expect(pieces.length).toBeGreaterThan(2);
  expect(pieces.flatMap(({ rows }) => rows[0].slice(1))).toEqual(header.slice(1));
});
