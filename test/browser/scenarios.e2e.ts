import { expect, it } from "vitest";
import { day } from "../data/tables.js";
import { card, chart, download, ending, upload, useBrowser } from "./app.js";

const open = useBrowser();
const rows = Array.from({ length: 10 }, (_, week) => `${day(7 * week)},${50 + (week % 3)},200,${750 - (week % 4)}`);
const table = ["date,negative,neutral,positive", ...rows].join("\n");

it("draws a scenario beside the plain forecast, and keeps the forecast when the scenario is refused", async () => {
  const page = await open();
  await upload(page, "glad.csv", table);
  await ending(card(page, /^Forecast of/));
  await page.getByText("What if…").click();
  await page.getByLabel("Push from").selectOption(day(7 * 11));
  await page.getByLabel("Announced in advance").check();
  await page.getByLabel("Push the mean by").fill("0.2");
  const means = page.getByRole("table", { name: /^Mean .* in each scenario/ });
  const [plain, pushed] = (await means.getByRole("row").nth(1).innerText()).split("\t").slice(1).map(Number);
  expect(pushed).toBeGreaterThan(plain + 0.01);
  expect(await chart(page, "The spread of opinion")).toContain("what if");
  expect((await download(page, "Mean by scenario (CSV)")).text).toMatch(/^scenario,date/);
  const { push } = JSON.parse((await download(page, "Scenario (JSON)")).text);
  expect(push).toEqual({ by: 0.2, from: day(7 * 11), announced: true });

  await page.getByLabel("Push the mean by").fill("0.5");
  expect(await page.getByRole("alert").innerText()).toMatch(/push.by: 0.5 is out of reach/);
  expect(await means.count()).toBe(0);
  await expect.poll(() => chart(page, "The mean and its forecast")).not.toContain("what if");
});

it("forecasts by an example game, and by an edited one", async () => {
  const page = await open();
  await upload(page, "glad.csv", table);
  await page.getByLabel("Game", { exact: true }).selectOption("consensus");
  expect(await page.getByRole("table", { name: "The game's unknowns" }).innerText()).toMatch(/nu\s+\d.*kappa/s);
  expect(await chart(page, "Where people are pulled")).toContain("Value u");
  expect(await chart(page, "Error of past forecasts")).toContain("default model");

  await page.getByLabel("Game file").fill('{ "diffusion": 0.1, "unknowns": { "idle": 1 } }');
  await page.getByLabel("Game file").blur();
  expect(await page.getByRole("alert").innerText()).toMatch(/no formula uses "idle"/);
});
