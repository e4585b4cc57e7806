import { expect, it } from "vitest";
import { readSeries } from "../../src/data/read-series.js";
import { forecast } from "../../src/forecast/forecast.js";
import { csv, day } from "../data/tables.js";
import { workbook } from "../data/workbook.js";
import { csvNamed } from "../report/forecast/fixture.js";
import { card, chart, download, ending, upload, useBrowser } from "./app.js";
import { firstNet, survey } from "./surveys.js";

const open = useBrowser();

const TITLES = [
  "Net sentiment, and its forecast",
  "History and forecast, level by level",
  "The forecast distributions",
];

function numbersIn(table: string): number[] {
  return table
    .split(/[,\r\n]/)
    .map(Number)
    .filter(Number.isFinite);
}

it("forecasts an uploaded file as the library does, and downloads the CSV and the report", async () => {
  const page = await open();
  await upload(page, "survey.csv", survey());
  await page.getByLabel("Periods ahead").fill("3");
  await page.getByLabel("Periods ahead").press("Enter");
  await ending(card(page, "Forecast of the 3 weeks"));

  const { name, text } = await download(page, "Shares (CSV)");
  const expected = numbersIn(csvNamed("forecast", await forecast((await readSeries(survey())).series, { horizon: 3 })));
  expect(name).toBe("survey-forecast.csv");
  expect(expected.length).toBeGreaterThanOrEqual(3 * 3 * 5);
  expect(numbersIn(text)).toEqual(expected.map((value) => expect.closeTo(value, 4)));

  const report = await download(page, "Download report");
  expect(report.name).toBe("survey-report.html");
  expect(report.text).toMatch(/Forecast of the 3 weeks.*Backtest of/s);
  for (const title of TITLES) expect(await chart(page, title)).toContain("<svg");
  expect(await chart(page, "Error of past forecasts")).toContain("persistence");
});

it("forecasts on the backend that is chosen, and says so", async () => {
  const page = await open();
  await upload(page, "survey.csv", survey());
  const net = await firstNet(page);
  await page.getByText("Terms, futures and backend").click();
  await page.getByLabel("Backend").selectOption({ label: "wasm" });
  await page.getByText("Ran on wasm, in single precision").waitFor();
  expect(await firstNet(page)).toBeCloseTo(net, 0);
});

it("shows a column and a file named like markup as text", async () => {
  const markup = "<img onerror=alert(1) src=x>";
  const page = await open();
  await upload(page, `${markup}.csv`, survey([markup, "neutral", "good"]));
  await page.getByRole("columnheader", { name: markup }).waitFor();
  expect(await card(page, /^Data$/).innerText()).toContain(markup);
  expect(await card(page, "How it was read").innerText()).toContain(markup);
  expect(await chart(page, TITLES[1])).toContain("&lt;img onerror");
  expect(await page.locator("[onerror]").count()).toBe(0);

  const report = await page.context().newPage();
  await report.setContent((await download(page, "Download report")).text);
  expect(await report.getByRole("columnheader", { name: markup }).count()).toBe(1);
  expect(await report.locator("[onerror]").count()).toBe(0);
});

it("takes a dropped file, and lets its levels be put in the other order", async () => {
  const page = await open();
  const dataTransfer = await page.evaluateHandle(
    (text) => {
      const transfer = new DataTransfer();
      transfer.items.add(new File([text], "dropped.csv"));
      return transfer;
    },
    survey(["a", "b", "c"]),
  );
  await page.getByText("Drop a file here").dispatchEvent("drop", { dataTransfer });
  const net = await firstNet(page);
  expect(net).toBeGreaterThan(30);
  await page.getByText("Correct it").click();
  await page.getByRole("button", { name: "Reverse the order" }).click();
  expect(await firstNet(page)).toBeCloseTo(-net, 0);
});

it("offers the readings of an ambiguous file, and leads to the field that settles the rest", async () => {
  // Each day has equally many service ratings of 3, 4 and 5.
  const rows = Array.from({ length: 13 * 21 }, (_, i) => [day(i % 13), 1 + (i % 3), 3 + (i % 3), 20 + (i % 47)]);
  const page = await open();
  await upload(page, "ratings.csv", csv([["date", "price rating", "service rating", "age"], ...rows]));
  await page.getByRole("button", { name: 'Scores in "price rating"', exact: true }).click();
  await page.locator(".body").getByRole("button", { name: "Score range ›" }).first().click();
  await page.locator(":focus").fill("1,5");
  await page.locator(":focus").press("Enter");
  await expect.poll(() => firstNet(page)).toBeCloseTo(-66.7, -0.5);
});

it("reads a large workbook", async () => {
  const rows = Array.from({ length: 40_000 }, (_, i) => [new Date(day(i % 12)), Math.sin(i * i)]);
  const page = await open();
  await upload(page, "scores.xlsx", workbook({ Scores: [["date", "score"], ...rows] }));
  await card(page, "How it was read")
    .getByText(/40,000 records/)
    .waitFor();
});

it("says why a short history cannot be forecast, or tested", async () => {
  const page = await open();
  await upload(page, "short.csv", survey(undefined, 4));
  expect(await page.getByRole("alert").innerText()).toMatch(/at least 6/);
  await upload(page, "longer.csv", survey(undefined, 7));
  expect(await ending(card(page, "Track record"))).toMatch(/at least 10/);
  expect((await download(page, "Download report")).text).toContain("No backtest was made");
});
