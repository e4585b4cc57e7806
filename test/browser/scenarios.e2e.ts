import { expect, it } from "vitest";
import { card, chart, download, ending, useBrowser } from "./app.js";

const open = useBrowser();

it("draws a scenario beside the plain forecast, and keeps the forecast when the scenario is refused", async () => {
  const page = await open();
  await page.getByRole("button", { name: "Use the simulated sample" }).click();
  await ending(card(page, /^Forecast of/));
  await page.getByText("What if…").click();
  await page.getByLabel("Push from").selectOption("2025-01-13");
  await page.getByLabel("Announced in advance").check();
  await page.getByLabel("Push the mean by").fill("0.2");
  const means = page.getByRole("table", { name: /^Mean .* in each scenario/ });
  const [plain, pushed] = (await means.getByRole("row").nth(1).innerText()).split("\t").slice(1).map(Number);
  expect(pushed).toBeGreaterThan(plain + 0.01);
  expect(await chart(page, "The spread of opinion")).toContain("what if");
  expect((await download(page, "Mean by scenario (CSV)")).text).toMatch(/^scenario,date/);
  const { push } = JSON.parse((await download(page, "Scenario (JSON)")).text);
  expect(push).toEqual({ by: 0.2, from: "2025-01-13", announced: true });
  if (process.env.SHOT) await page.screenshot({ path: process.env.SHOT, fullPage: true });

  await page.getByLabel("Volatility").fill("2");
  await page.getByLabel("Conformity").fill("-0.5");
  expect(await page.getByRole("alert").innerText()).toMatch(/conformity: -0.5 is out of reach/);
  expect(await means.count()).toBe(0);
  expect(await chart(page, "The mean and its forecast")).not.toContain("what if");
});
