import type { Page } from "playwright-core";
import { expect, it } from "vitest";
import { readSeries } from "../../src/data/read-series.js";
import { backtest } from "../../src/forecast/backtest.js";
import { scoresCsv } from "../../src/report/forecast/csv/backtest.js";
import { day } from "../data/tables.js";
import { simulatedPanel, simulatedPolls, tableOf } from "../forecast/simulated.js";
import { card, chart, download, ending, upload, useBrowser } from "./app.js";

const open = useBrowser();

async function choose(page: Page, option: string, choice: string): Promise<void> {
  await page.locator(`select[name=${option}]`).selectOption({ label: choice });
}

it("forecasts groups, shows one in full, and reads values by pointer and by keyboard", async () => {
  const page = await open();
  await upload(page, "panel.csv", tableOf(simulatedPanel({ weeks: 50, groups: 3, seed: 1 }), "region"));
  await choose(page, "by", "region");
  await ending(card(page, /for 3 groups/));
  expect(await chart(page, "Net sentiment in each group")).toContain("G2");
  expect((await download(page, "Shares (CSV)")).text).toMatch(/^group,date,level/);

  await page.getByLabel("Group to show").selectOption("G1");
  const own = card(page, "One group in full");
  const fan = own.getByRole("application", { name: /^Net sentiment, and its forecast/ });
  // A chart is drawn again once its width is known.
  await expect.poll(async () => (await fan.boundingBox())?.width).toBeGreaterThan(500);
  const tipAfter = async (key: string): Promise<string> => {
    await fan.press(key);
    return fan.locator(".tip").innerText();
  };
  const net = await own
    .getByRole("table", { name: /^Net sentiment/ })
    .getByRole("row")
    .last()
    .getByRole("cell")
    .first()
    .innerText();
  expect(await tipAfter("End")).toContain(`${day(7 * 53)}, forecast: net ${net}`);
  expect(await tipAfter("ArrowLeft")).toContain(day(7 * 52));
  const ring = await fan.locator(".ring").boundingBox();
  expect(await tipAfter("Home")).toContain(day(7 * 10));
  await page.mouse.move((ring?.x ?? 0) + 5, (ring?.y ?? 0) + 5);
  await expect.poll(() => fan.locator(".tip").innerText()).toContain(day(7 * 52));

  await page.getByLabel("Show the whole history").check();
  await expect.poll(() => tipAfter("Home")).toContain(day(0));
});

it("allows for pollsters' leans, and scores the forecasts on their polls", async () => {
  const page = await open();
  await upload(page, "polls.csv", tableOf(simulatedPolls({ days: 30, pollsters: 4, seed: 1 }).rows, "firm"));
  await choose(page, "pollster", "firm");
  expect(await chart(page, "The pollsters' leans")).toContain("P3");
  expect((await download(page, "Leans (CSV)")).text).toMatch(/^pollster,polls,lean/);
  expect(await ending(card(page, "Track record"))).toContain("each later poll");
});

it("spreads a panel's backtest over workers, and gives the library's scores", async () => {
  const table = tableOf(simulatedPanel({ weeks: 260, groups: 8, seed: 2 }), "region");
  const page = await open();
  await upload(page, "panel.csv", table);
  await ending(card(page, "Track record"));
  const cores = await page.evaluate(() => navigator.hardwareConcurrency);
  // Each worker asks for its script.
  const scripts: string[] = [];
  page.context().on("request", (request) => /\/main-[^/]*\.js$/.test(request.url()) && scripts.push(request.url()));
  await choose(page, "by", "region");
  await card(page, "Track record")
    .getByText(/for 8 groups/)
    .waitFor();
  expect(scripts.length).toBeGreaterThanOrEqual(cores > 1 ? 2 : 0);
  const { groups = [] } = await readSeries(table, { by: "region" });
  const numbersIn = (text: string): number[] => text.split(/[,\n]/).map(Number).filter(Number.isFinite);
  expect(numbersIn((await download(page, "Backtest (CSV)")).text)).toEqual(
    numbersIn(scoresCsv(await backtest(groups))).map((value) => expect.closeTo(value, 8)),
  );
});
