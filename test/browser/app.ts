import { readFile } from "node:fs/promises";
import type { Browser, BrowserContextOptions, Locator, Page, Worker } from "playwright-core";
import { afterAll, beforeAll, expect, inject, onTestFinished } from "vitest";
import { launchChromium } from "../../scripts/chromium.js";
import type { Solution } from "../../src/solver/types.js";
import { toLink } from "../../src/web/lab/link.js";
import { FIRST_SETTINGS, type LabSettings } from "../../src/web/lab/settings.js";

interface OpenOptions extends BrowserContextOptions {
  /** Console errors that the test provokes on purpose. */
  expectedErrors?: RegExp;
}

/** A browser for these tests. A console error, an uncaught exception or a request to elsewhere fails the test. */
export function useBrowser(flags?: string[]): (address?: string, options?: OpenOptions) => Promise<Page> {
  let browser: Browser;
  beforeAll(async () => {
    browser = await launchChromium(flags);
  });
  afterAll(() => browser?.close());
  return async (address = "", { expectedErrors, ...options } = {}) => {
    const url = new URL(address, inject("url"));
    const context = await browser.newContext(options);
    const faults: string[] = [];
    context.setDefaultTimeout(Number(process.env.MFGCAST_WAIT_MS ?? 240_000));
    context.on("weberror", (error) => faults.push(String(error.error())));
    context.on("response", (response) => {
      if (!response.url().startsWith("data:") && new URL(response.url()).origin !== url.origin)
        faults.push(response.url());
    });
    const page = await context.newPage();
    page.on("console", (message) => {
      if (message.type() === "error" && !expectedErrors?.test(message.text())) faults.push(message.text());
    });
    onTestFinished(async () => {
      await context.close();
      expect(faults).toEqual([]);
    });
    await page.goto(url.href);
    return page;
  };
}

export function labLink(settings: Partial<LabSettings> = {}): string {
  return toLink({ ...FIRST_SETTINGS, ...settings });
}

/** Plain gradient descent, which on this problem goes on until its iteration limit. */
export const SLOW: Partial<LabSettings> = { method: "paper", metric: "euclidean", nodes: 161 };

export function card(page: Page, title: string | RegExp): Locator {
  return page.locator(".card:visible").filter({ has: page.getByRole("heading", { name: title }) });
}

/** Waits for the job in a card to end, and returns its status line or its error. */
export async function ending(card: Locator): Promise<string> {
  await card.locator(".job:not([data-status=running])").waitFor();
  const alert = card.getByRole("alert");
  return ((await alert.count()) > 0 ? alert : card.getByRole("status")).innerText();
}

export async function download(page: Page, button: string): Promise<{ name: string; text: string }> {
  const [file] = await Promise.all([
    page.waitForEvent("download"),
    page.getByRole("button", { name: button, exact: true }).click(),
  ]);
  return { name: file.suggestedFilename(), text: await readFile(await file.path(), "utf8") };
}

/** The Lab's result, once it has converged. */
export async function solution(page: Page): Promise<Solution> {
  expect(await ending(card(page, "Solution"))).toMatch(/^Converged/);
  return JSON.parse((await download(page, "Download result")).text);
}

/** The SVG of a chart, once the browser has accepted it as an image. */
export async function chart(page: Page, title: string): Promise<string> {
  const image = page.getByRole("figure", { name: title }).getByRole("img");
  const source = await image.evaluate(async (element: HTMLImageElement) => {
    // A newer drawing may replace this one while it is decoded.
    const { src } = element;
    await Object.assign(new Image(), { src }).decode();
    return src;
  });
  return decodeURIComponent(source);
}

export async function upload(
  page: Page,
  name: string,
  content: string | Uint8Array,
  button = "Choose a file",
): Promise<void> {
  const [chooser] = await Promise.all([
    page.waitForEvent("filechooser"),
    page.getByRole("button", { name: button }).click(),
  ]);
  await chooser.setFiles({ name, mimeType: "application/octet-stream", buffer: Buffer.from(content) });
}

export async function solveWorker(page: Page): Promise<Worker> {
  for (const worker of page.workers()) if ((await worker.evaluate(() => self.name)) === "solve") return worker;
  throw new Error("No worker is solving.");
}
