import { expect, it } from "vitest";
import { day } from "../data/tables.js";
import { card, chart, download, upload, useBrowser } from "./app.js";
import { addPush, forecastOf } from "./surveys.js";

const open = useBrowser();
const rows = Array.from({ length: 10 }, (_, week) => `${day(7 * week)},${50 + (week % 3)},200,${750 - (week % 4)}`);
const table = ["date,negative,neutral,positive", ...rows].join("\n");

it("draws named scenarios side by side, with their shares, and keeps the rest when one is refused", async () => {
  const page = await open();
  await forecastOf(page, "glad.csv", table);
  const up = await addPush(page, "up", 0.2, day(7 * 11));
  await up.getByLabel("Announced in advance").check();
  const saved = JSON.parse((await download(page, "Save as a file")).text);
  expect(saved).toEqual({ version: 1, name: "up", push: { by: 0.2, from: day(7 * 11), announced: true } });
  await addPush(page, "down", -0.2);

  const positive = page
    .getByRole("table", { name: /^Share of each answer in each scenario/ })
    .getByRole("row")
    .last();
  const ordered = async (): Promise<boolean> => {
    const [plain, higher, lower] = (await positive.getByRole("cell").allInnerTexts()).map(Number.parseFloat);
    return higher > plain + 1 && lower < plain - 1;
  };
  await expect.poll(ordered).toBe(true);
  await expect.poll(() => chart(page, "Net sentiment in each scenario")).toMatch(/>up<.*>down</s);
  expect((await download(page, "Mean by scenario (CSV)")).text).toMatch(/^scenario,date/);

  await up.getByLabel("Push the mean by").fill("0.5");
  expect(await up.getByRole("alert").innerText()).toMatch(/The push: 0.5 is out of reach/);
  expect(await positive.getByRole("cell").count()).toBe(2);
});

it("opens scenario files, tells apart two of one name, and refuses what is no scenario", async () => {
  const page = await open();
  await forecastOf(page, "glad.csv", table);
  for (const [volatility, button] of [
    [1.2, "Open scenarios"],
    [3, "Choose a file"],
  ] as const) {
    await upload(page, "scenario.json", JSON.stringify({ name: "what if", volatility }), button);
    await page.getByText(`× ${volatility}`).waitFor();
  }
  await page.getByRole("columnheader", { name: "what if 2" }).first().waitFor();
  await upload(page, "game.json", '{ "diffusion": 1 }', "Open scenarios");
  expect(await card(page, "What if").getByRole("alert").innerText()).toMatch(
    /^game.json cannot be opened.*"diffusion"/,
  );
});

it("forecasts by an example game", async () => {
  const page = await open();
  await forecastOf(page, "glad.csv", table);
  await page.getByLabel("Game", { exact: true }).selectOption({ label: "consensus" });
  expect(await page.getByRole("table", { name: "The game's unknowns" }).innerText()).toMatch(/nu\s+\d.*kappa/s);
  expect(await chart(page, "Where people are pulled")).toContain("Value u");
  await expect.poll(() => chart(page, "Error of past forecasts")).toContain("default model");
});

it("learns a game from the data, and keeps the scenarios that it rules out", async () => {
  const page = await open();
  await forecastOf(page, "glad.csv", table);
  await addPush(page, "up", 0.1);
  await page.getByLabel("Game", { exact: true }).selectOption({ label: "a game learnt from the data" });
  await page.locator("pre", { hasText: "--game learn" }).waitFor();
  expect(await page.getByRole("table", { name: "The game's unknowns" }).innerText()).toMatch(/\(negative\)\s+-?\d/);
  await card(page, "What if").getByRole("button", { name: "Use the default model" }).click();
  await page.getByRole("columnheader", { name: "up", exact: true }).first().waitFor();
});
