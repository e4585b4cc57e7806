import type { Locator, Page } from "playwright-core";
import { csv, day } from "../data/tables.js";
import { card, ending, upload } from "./app.js";

export function survey(levels = ["bad", "neutral", "good"], weeks = 16, dateOf = (i: number) => day(7 * i)): string {
  const rows = Array.from({ length: weeks }, (_, i) => [dateOf(i), 100 + ((i * 37) % 50), 300, 500 + ((i * 53) % 70)]);
  return csv([["date", ...levels], ...rows]);
}

export function finding(page: Page, heading = /^Forecast of/): Locator {
  return card(page, heading);
}

export async function forecastOf(page: Page, name = "survey.csv", content = survey()): Promise<void> {
  await upload(page, name, content);
  await page.getByText(`Data: ${name}`).waitFor();
}

/** The first figure in the table of net sentiment, in points. */
export async function firstNet(page: Page): Promise<number> {
  await ending(finding(page));
  return Number(await finding(page).getByRole("table").first().getByRole("cell").first().innerText());
}

export async function type(within: Page | Locator, label: string, text: string): Promise<void> {
  const field = within.getByLabel(label, { exact: true });
  await field.fill(text);
  await field.blur();
}

export function press(within: Page | Locator, name: string): Promise<void> {
  return within.getByRole("button", { name, exact: true }).click();
}

/** Adds a scenario with a push, and gives its form. */
export async function addPush(page: Page, name: string, by: number, from?: string): Promise<Locator> {
  await press(page, "Add a scenario");
  await type(page.getByRole("group", { name: /^Scenario \d/ }), "Name of the scenario", name);
  const form = page.getByRole("group", { name, exact: true });
  await press(form, "Add a push");
  if (from) await form.getByLabel("Push from").selectOption({ label: from });
  await form.getByLabel("Push the mean by").fill(String(by));
  return form;
}

export function chosen(select: Locator): Promise<string> {
  return select.evaluate((element: HTMLSelectElement) => element.selectedOptions[0].text);
}

export function kept(page: Page): Promise<void> {
  return page.getByText("Kept in this browser").waitFor();
}
