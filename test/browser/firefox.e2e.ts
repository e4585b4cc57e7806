// Playwright drives only a Firefox of its own, so this goes by Puppeteer and WebDriver BiDi.
import { mkdtemp, readFile, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { launch } from "puppeteer-core";
import { expect, inject, it, onTestFinished } from "vitest";
import { findBrowser } from "../../scripts/chromium.js";
import { readSeries } from "../../src/data/read-series.js";
import { forecast } from "../../src/forecast/forecast.js";
import { survey } from "./surveys.js";

it("takes a dropped file, keeps it across a reload, and downloads its report and a table", async () => {
  const downloads = await mkdtemp(join(tmpdir(), "mfgcast-downloads-"));
  const browser = await launch({
    browser: "firefox",
    executablePath: findBrowser("Firefox"),
    extraPrefsFirefox: { "browser.download.folderList": 2, "browser.download.dir": downloads },
  });
  onTestFinished(() => browser.close().then(() => rm(downloads, { recursive: true })));
  const page = await browser.newPage();
  const faults: unknown[] = [];
  page.on("pageerror", (error) => faults.push(error));
  page.setDefaultTimeout(240_000);
  await page.goto(inject("url"));
  await page.waitForSelector(".drop");
  await page.evaluate((text) => {
    const dataTransfer = new DataTransfer();
    dataTransfer.items.add(new File([text], "dropped.csv"));
    document
      .querySelector(".drop")
      ?.dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true, cancelable: true }));
  }, survey());
  await page.waitForSelector("::-p-text(Kept in this browser)");
  await page.reload();
  await page.waitForSelector(".finding figure img");

  const download = async (button: string, name: string): Promise<string> => {
    await page.locator(`button::-p-text("${button}")`).click();
    const read = (): Promise<string> => readFile(join(downloads, name), "utf8").catch(() => "");
    await expect.poll(read).toMatch(/\n$/);
    return read();
  };
  const { periods } = await forecast((await readSeries(survey())).series);
  expect(Number((await download("Net (CSV)", "dropped-net.csv")).split("\n")[1].split(",")[2])).toBeCloseTo(
    periods[0].net,
    6,
  );
  expect(await download("Download report", "dropped-report.html")).toMatch(/Data: dropped.csv.*<svg.*Backtest of/s);
  expect(faults).toEqual([]);
});
