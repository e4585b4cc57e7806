import { once } from "node:events";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import type { Page } from "playwright-core";
import { preview } from "vite";
import { expect, inject, it, onTestFinished } from "vitest";
import { card, chart, ending, labLink, solution, solveWorker, useBrowser } from "./app.js";

const open = useBrowser();

async function tabTo(page: Page, name: string): Promise<void> {
  const focused = (): Promise<string | null> =>
    page.evaluate(() => {
      const element = document.activeElement as HTMLInputElement;
      return (element.labels?.[0] ?? element).textContent;
    });
  for (let presses = 0; presses < 150; presses++) {
    await page.keyboard.press("Tab");
    if ((await focused()) === name) return;
  }
  throw new Error(`Tab never reaches ${name}.`);
}

/** A static host that knows nothing of the app, and keeps it in a folder. */
async function plainHost(): Promise<string> {
  const server = await preview({
    configFile: false,
    appType: "mpa",
    build: { outDir: inject("folder") },
    preview: { host: "127.0.0.1", port: 0 },
  });
  onTestFinished(() => server.close());
  return `${server.resolvedUrls?.local[0]}web/`;
}

it("works by keyboard alone", async () => {
  const page = await open();
  await tabTo(page, "Use the simulated sample");
  await page.keyboard.press("Enter");
  await ending(card(page, /^Forecast of/));
  const enter = async (name: string, text = ""): Promise<void> => {
    await tabTo(page, name);
    await page.keyboard.type(text);
    await page.keyboard.press("Enter");
  };
  await enter("Periods ahead", "6");
  await ending(card(page, /^Forecast of the 6 weeks/));
  await enter("Ask");
  await enter("Add a scenario");
  await tabTo(page, "Volatility");
  await page.keyboard.press("ArrowRight");
  await page.getByText("1.05 times as fast").waitFor();
  await page.getByRole("columnheader", { name: "net < 0" }).waitFor();
  await tabTo(page, "Shares (CSV)");
  await Promise.all([page.waitForEvent("download"), page.keyboard.press("Enter")]);

  await tabTo(page, "Lab");
  await page.keyboard.press("Enter");
  await tabTo(page, "Carleman weight λ");
  await page.keyboard.press("Home");
  expect((await solution(page)).parameters.lambda).toBe(0);
});

it("fits a phone, and keeps each view's work while the other is shown", async () => {
  const page = await open("", { viewport: { width: 320, height: 640 } });
  const overflow = (): Promise<number> => page.evaluate(() => document.documentElement.scrollWidth - innerWidth);
  expect(await overflow()).toBe(0);
  await page.getByRole("button", { name: "Use the simulated sample" }).click();
  await page.getByText("Correct it").click();
  await chart(page, "The forecast distributions");
  expect(await overflow()).toBe(0);

  await page.getByRole("link", { name: "Lab" }).click();
  await page.getByText("Formulas and grid").click();
  await page.getByLabel("Horizon T").fill("0.5");
  await chart(page, "Convergence");
  expect(await overflow()).toBe(0);

  await page.getByRole("link", { name: "Forecast" }).click();
  await page.getByText("Data: simulated-sample.csv").waitFor();
  await page.getByRole("link", { name: "Lab" }).click();
  await expect.poll(() => page.url()).toContain("horizon=0.5");
});

it("follows light and dark, in the page and in its charts", async () => {
  const page = await open("#lab");
  for (const [colorScheme, hex, rgb] of [
    ["dark", "#15181d", "rgb(21, 24, 29)"],
    ["light", "#ffffff", "rgb(255, 255, 255)"],
  ] as const) {
    await page.emulateMedia({ colorScheme });
    await expect.poll(() => chart(page, "Density m")).toContain(`fill="${hex}"`);
    expect(await card(page, "Solution").evaluate((element) => getComputedStyle(element).backgroundColor)).toBe(rgb);
  }
});

it("runs as plain files, in a folder of any host", async () => {
  const page = await open(`${await plainHost()}${labLink({ backend: "wasm", method: "paper" })}`);
  expect((await solution(page)).backend).toBe("wasm");
  expect(await chart(page, "Density m")).toContain("<svg");
});

it("lets no request out of the page, on any host, nor out of a worker", async () => {
  let received = 0;
  const elsewhere = createServer((_, response) => response.end(String(++received)));
  await once(elsewhere.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => void elsewhere.close());
  const address = `http://127.0.0.1:${(elsewhere.address() as AddressInfo).port}/`;
  const send = (url: string): Promise<string> =>
    fetch(url, { mode: "no-cors" }).then(
      () => "sent",
      () => "blocked",
    );

  const expectedErrors = /Content Security Policy/;
  const served = await open("#lab", { expectedErrors });
  await solution(served);
  const hosted = await open(await plainHost(), { expectedErrors });
  expect(await served.evaluate(send, address)).toBe("blocked");
  expect(await (await solveWorker(served)).evaluate(send, address)).toBe("blocked");
  expect(await hosted.evaluate(send, address)).toBe("blocked");
  expect(received).toBe(0);
  expect(await send(address)).toBe("sent");
});
