import fc from "fast-check";
import Papa from "papaparse";
import { describe, expect, it, vi } from "vitest";
import { readSeries } from "../../../src/data/read-series.js";
import { scoresCsv } from "../../../src/report/forecast/csv/backtest.js";
import { forecastFiles } from "../../../src/report/forecast/files.js";
import { forecastReport } from "../../../src/report/forecast/report.js";
import { skillChart } from "../../../src/report/forecast/skill-chart.js";
import { backtestText, forecastText } from "../../../src/report/forecast/terminal.js";
import { meanTables } from "../../../src/report/forecast/topics/answers.js";
import { marginal } from "../../../src/report/forecast/view.js";
import { toSvg } from "../../../src/report/svg.js";
import { csv, day } from "../../data/tables.js";
import { csvNamed, madeUpBacktest, madeUpForecast, seriesFigures } from "./fixture.js";

const DAYS = Array.from({ length: 30 }, (_, index) => day(index));
const table = (levels: string[]): string =>
  Papa.unparse([["date", ...levels], ...DAYS.map((date) => [date, 100, 300, 600])]);
const oneAxis = await readSeries(table(["against", "unsure", "in favour"]));
const twoAxes = await readSeries(
  csv([
    ["date", "valence", "arousal"],
    ...DAYS.flatMap((date) => [
      [date, -1, 0],
      [date, 1, -1],
    ]),
  ]),
);
const rowsOf = (text: string) =>
  Papa.parse<any>(text, { header: true, dynamicTyping: true, skipEmptyLines: true }).data;

describe("charts", () => {
  it.each([
    ["one axis", oneAxis],
    ["two axes", twoAxes],
  ])("on %s compile without complaint, and fit a page and a phone", async (_, { series }) => {
    const warn = vi.spyOn(console, "warn");
    for (const width of [720, 340]) {
      const specs = seriesFigures(series, madeUpForecast(series, 9, 3), { width }).map(({ spec }) => spec);
      for (const spec of [...specs, skillChart(madeUpBacktest(), { width })]) {
        const svg = await toSvg(spec, width === 720 ? "light" : "dark");
        expect(svg).not.toMatch(/NaN|undefined/);
        expect(Number(/width="(\d+)"/.exec(svg)?.[1])).toBeLessThanOrEqual(1.1 * width);
      }
    }
    expect(warn).not.toHaveBeenCalled();
  });

  it("put the trust horizon after the last trusted period, and label ticks with the periods' dates", async () => {
    const { series } = oneAxis;
    const [distributions, heatMap, fan] = seriesFigures(series, madeUpForecast(series, 4, 2));
    for (const { spec } of [fan, heatMap]) {
      const marker = (spec as any).layer.find(({ mark }: any) => mark.text === "trust horizon");
      expect(marker.data.values).toEqual([{ offset: 2.5 }]);
      const { values } = (spec as any).layer[0].encoding.x.axis;
      const dates = (await toSvg(spec)).match(/(?<=>)2024-\d\d-\d\d(?=<)/g);
      expect(dates).toEqual(values.map((offset: number) => day(29 + offset)).sort());
    }
    expect((await toSvg(distributions.spec)).match(/>\(untrusted\)</g)).toHaveLength(2);
  });

  it("take any text for the name of an axis or a level", async () => {
    const name = fc.string({ unit: fc.constantFrom(..."a\\\"'`[]{}.+<&\n\u2028😀"), minLength: 1 });
    const property = fc.asyncProperty(name, fc.boolean(), async (name, hasTwoAxes) => {
      const plain = (hasTwoAxes ? twoAxes : oneAxis).series;
      const series = { ...plain, axes: plain.axes.map(({ levels }) => ({ name, levels: levels.with(0, name) })) };
      for (const { spec } of seriesFigures(series, madeUpForecast(series, 1)))
        expect(await toSvg(spec)).toContain("<path");
    });
    await fc.assert(property, {
      seed: 1,
      numRuns: 8,
      examples: [
        ['a\\"b', false],
        ["constructor", true],
        ["if", false],
      ],
      endOnFailure: true,
    });
  });

  it("sum over the other of two axes", () => {
    const shares = [0.5, 0.25, 0, 0, 0.125, 0.125];
    expect([0, 1].map((axis) => marginal(shares, twoAxes.series.axes, axis))).toEqual([
      [0.75, 0.25],
      [0.5, 0.375, 0.125],
    ]);
  });
});

describe("tables", () => {
  it("give each share a row, with its levels, intervals and trust", () => {
    const rows = rowsOf(csvNamed("forecast", madeUpForecast(twoAxes.series, 2, 1)));
    expect(rows).toHaveLength(12);
    expect(rows[1]).toMatchObject({
      date: day(30),
      level: -1,
      level2: 0,
      share: 0.5,
      low80: 0.45,
      high80: 0.55,
      low95: 0.4,
      high95: 0.6,
      trusted: true,
      percent: 50,
      percentHigh95: 60,
    });
    expect(rows[9]).toMatchObject({ date: day(31), level: 1, level2: -1, share: 0.5, trusted: false });
    expect(rowsOf(csvNamed("mean", madeUpForecast(twoAxes.series, 1)))).toMatchObject([
      { axis: "valence", mean: 0 },
      { axis: "arousal", mean: -0.5, low80: -0.52 },
    ]);
  });

  it("keep the model's scores apart from the baselines'", () => {
    expect(rowsOf(scoresCsv(madeUpBacktest())).slice(4, 6)).toMatchObject([
      { horizon: 2, forecaster: "model", wasserstein: 0.04, meanCoverage80: 0.75, shareCoverage95: 0.95 },
      { horizon: 2, forecaster: "smoothing", wasserstein: 0.03, meanCoverage80: null },
    ]);
    expect(backtestText(oneAxis, madeUpBacktest())).toMatch(/2 +0\.0400 +0\.0300 +0\.0500 +0\.0600 +smoothing/);
  });

  it("name the baselines that tie, where both beat the model", () => {
    const backtest = madeUpBacktest();
    for (const score of backtest.scores) score.persistence = score.smoothing;
    expect(backtestText(oneAxis, backtest)).toMatch(/2 +0\.0400 .* smoothing, persistence\n/);
  });

  it.each([
    [["1", "3", "5"], "4.00"],
    [["6", "4", "2"], "3.00"],
    [["1", "2", "10"], undefined],
    [["-1", "0", "1"], undefined],
    [["bad", "fair", "good"], undefined],
  ])("give a mean of +0.5 on the levels %j as the score %s", (levels, score) => {
    const [{ header, rows }] = meanTables(madeUpForecast({ ...oneAxis.series, axes: [{ name: "stars", levels }] }, 1));
    expect(rows[0][header.indexOf("mean score")]).toBe(score);
  });

  it("say in the terminal where trust ends", () => {
    const text = forecastText(oneAxis, madeUpForecast(oneAxis.series, 2, 1));
    expect(text).toMatch(/2024-01-31 +\+0\.500 +\+0\.480 to \+0\.520 +\+0\.460 to \+0\.540 +yes/);
    expect(text).toContain("do not rely on it after 31 January 2024");
  });
});

describe("the report", () => {
  it("needs nothing from outside, and owns up to a baseline's win and to a failed solve", async () => {
    const failed = { ...madeUpForecast(oneAxis.series, 4), status: "stalled", message: "It stalled." } as const;
    const page = await forecastReport(oneAxis, failed, madeUpBacktest());
    expect(page).not.toMatch(/<script|\bsrc=|href="(?!data:)/);
    expect(page).toContain("Smoothing wins");
    expect(page).toContain("The solver did not converge. It stalled.");
    expect(page.match(/<figure/g)).toHaveLength(4);
  });

  it("keeps users' labels as text in every file", async () => {
    const levels = ["<img src=x onerror=f()>", '=SUM("a")', "']+b\\\u0001"];
    const reading = await readSeries(table(levels), { name: "<b>mood</b>.csv" });
    const files = await forecastFiles(reading, madeUpForecast(reading.series, 2), madeUpBacktest());
    for (const name of ["report.html", "heat-map.svg", "distributions.svg"]) {
      expect(files[name]).not.toMatch(/<img|<b>/);
      expect(files[name]).toContain("&lt;img src=x onerror=f()&gt;");
    }
    expect(files["heat-map.svg"]).not.toContain("\u0001");
    expect(rowsOf(files["forecast.csv"])[1].level).toBe(`'=SUM("a")`);
  });
});
