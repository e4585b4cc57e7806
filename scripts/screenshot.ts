// Usage: npm run screenshot. Takes the README's picture: the browser app's forecast of the simulated sample.
import { mkdtemp, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { serveApp } from "../src/cli/server.js";
import { ROOT } from "./build/cli.js";
import { buildWeb } from "./build/web.js";
import { launchChromium } from "./chromium.js";

const WIDTH = 1200;

const folder = await mkdtemp(join(tmpdir(), "mfgcast-web-"));
const server = await serveApp(await buildWeb(folder), 0);
const browser = await launchChromium();
try {
  const page = await browser.newPage({ viewport: { width: WIDTH, height: 1000 }, colorScheme: "light" });
  await page.goto(server.url);
  await page.getByRole("button", { name: "Use the simulated sample" }).click();
  await page.mouse.move(0, 0);
  // Charts are drawn in order, so the first two are in place once the third is.
  const third = page.getByRole("figure").nth(2);
  await third.getByRole("img").waitFor();
  const { y: height } = (await third.boundingBox()) as { y: number };
  await page.screenshot({ path: join(ROOT, "docs/images/forecast.png"), clip: { x: 0, y: 0, width: WIDTH, height } });
} finally {
  await browser.close();
  await server.close();
  await rm(folder, { recursive: true });
}
