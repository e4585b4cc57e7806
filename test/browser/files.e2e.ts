import { readFileSync } from "node:fs";
import type { Page } from "playwright-core";
import { expect, it } from "vitest";
import { readSeries } from "../../src/data/read-series.js";
import { forecast } from "../../src/forecast/forecast.js";
import { csvNamed } from "../report/forecast/fixture.js";
import { lacksShared, sharedPath } from "../support/shared.js";
import { card, download, ending, upload, useBrowser } from "./app.js";

const open = useBrowser();
const contentOf = (name: string): Buffer => readFileSync(sharedPath(`files/${name}`));

/** The page's shares and intervals are those that the library gives for a plain file. */
async function expectForecastOf(page: Page, plain: Buffer | string): Promise<void> {
  const figures = (table: string): number[] =>
    table
      .trim()
      .split("\n")
      .slice(1)
      .flatMap((line) => line.split(",").slice(-5).map(Number));
  await ending(card(page, /^Forecast of/));
  const expected = figures(csvNamed("forecast", await forecast((await readSeries(plain)).series)));
  expect(expected.length).toBeGreaterThan(20);
  expect(figures((await download(page, "Shares (CSV)")).text)).toEqual(
    expected.map((value) => expect.closeTo(value, 6)),
  );
}

it
  .skipIf(lacksShared("files"))
  .each([
    ...["positive-first-german.csv", "stray-quote.tsv", "python-nan.jsonl", "merged-dates.xlsx", "old-workbook.xls"],
    ...["open-document.ods", "columnar.parquet", "gzipped.csv.gz", "spss.sav", "stata.dta"],
  ])("forecasts %s as its plain twin", async (name) => {
  const page = await open();
  await upload(page, name, contentOf(name));
  await expectForecastOf(page, contentOf(name.replace(/\..*/, ".clean.csv")));
});

it.skipIf(lacksShared("files"))("offers a workbook's sheets as choices", async () => {
  const page = await open();
  await upload(page, "tracker.xlsx", contentOf("dates-across.xlsx"));
  await page.getByRole("button", { name: 'The sheet "All adults"' }).click();
  await expectForecastOf(page, contentOf("dates-across.clean.csv"));
});

it("reads several files as one", async () => {
  const [header, ...rows] = Array.from({ length: 13 }, (_, row) =>
    row ? `2024-${row},${200 + ((row * 37) % 50)},300` : "date,good,bad",
  );
  const page = await open();
  const halves = [rows.slice(0, 6), rows.slice(6)].map((half) => Buffer.from([header, ...half].join("\n")));
  await page
    .locator(".drop input")
    .setInputFiles(halves.map((buffer, index) => ({ name: `${index}.csv`, mimeType: "text/csv", buffer })));
  await expectForecastOf(page, [header, ...rows].join("\n"));
});
