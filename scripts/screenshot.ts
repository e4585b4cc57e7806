// Usage: npm run screenshot. Takes the README's picture: the browser app on the tutorial's simulated tracker.
import { mkdtemp, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { serveApp } from "../src/cli/server.js";
import { ROOT } from "./build/cli.js";
import { buildWeb } from "./build/web.js";
import { launchChromium } from "./chromium.js";

const WIDTH = 1280;

const folder = await mkdtemp(join(tmpdir(), "mfgcast-web-"));
const server = await serveApp(await buildWeb(folder), 0);
const browser = await launchChromium();
try {
  const page = await browser.newPage({ viewport: { width: WIDTH, height: 1000 }, colorScheme: "light" });
  page.setDefaultTimeout(240_000);
  const type = async (label: string, text: string): Promise<void> => {
    await page.getByLabel(label, { exact: true }).fill(text);
    await page.getByLabel(label, { exact: true }).blur();
  };
  await page.goto(server.url);
  await page.locator(".drop input").setInputFiles(join(ROOT, "examples/tracker.csv"));
  await type("Title", "Passenger satisfaction, December 2025 (simulated)");
  await page.getByLabel("Groups").selectOption({ label: "region" });
  await page.getByLabel("Add a driver").selectOption({ label: "trains_late" });
  await type("Periods ahead", "6");
  await page.getByRole("button", { name: "Add an event" }).click();
  await type("Name of event 1", "fare rise");
  await type("Dates of event 1", "2023-04, 2024-10, 2026-03");
  // Charts are drawn in order, so the first is in place once the event's is.
  await page.getByRole("figure", { name: "Around fare rise" }).getByRole("img").waitFor();
  await page.getByText("Tried from").waitFor();
  await page.getByRole("figure", { name: "Error of past forecasts" }).getByRole("img").waitFor();
  await page.evaluate(() => scrollTo(0, 0));
  await page.mouse.move(0, 0);
  const { y: height } = (await page.getByRole("table").first().boundingBox()) as { y: number };
  await page.screenshot({ path: join(ROOT, "docs/images/forecast.png"), clip: { x: 0, y: 0, width: WIDTH, height } });
} finally {
  await browser.close();
  await server.close();
  await rm(folder, { recursive: true });
}
