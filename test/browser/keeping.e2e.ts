import { mkdtemp, readFile, rm, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { chromium, type Page } from "playwright-core";
import { expect, inject, it, onTestFinished } from "vitest";
import { findBrowser } from "../../scripts/chromium.js";
import { day } from "../data/tables.js";
import { card, download, ending, upload, useBrowser } from "./app.js";
import { addPush, chosen, finding, firstNet, forecastOf, kept, press, survey, type } from "./surveys.js";

const open = useBrowser();
const VERSION_1 = await readFile(new URL("../stored/analysis-1.mfgcast.json", import.meta.url), "utf8");

/** Work of every kind: a title, a correction, a horizon, a scenario, and a game that is not in use. */
async function work(page: Page): Promise<number> {
  await type(page, "Title", "Weekly mood");
  await page.getByText("Correct it").click();
  await press(page, "Reverse the order");
  await type(page, "Periods ahead", "6");
  await addPush(page, "campaign", 0.1, day(7 * 18));
  await page.getByLabel("Game", { exact: true }).selectOption({ label: "consensus" });
  await type(page, "Game file", '{ "diffusion": 0.07 }');
  await page.getByLabel("Game", { exact: true }).selectOption({ label: "the default model" });
  await page.getByRole("table", { name: "Net sentiment in each scenario" }).waitFor();
  return firstNet(page);
}

async function expectWork(page: Page, net: number): Promise<void> {
  await finding(page, /^Forecast of the 6 weeks/).waitFor();
  expect(net).toBeLessThan(-30);
  expect(await firstNet(page)).toBe(net);
  expect(await page.getByLabel("Title").inputValue()).toBe("Weekly mood");
  expect(await chosen(page.getByRole("group", { name: "campaign" }).getByLabel("Push from"))).toBe(day(7 * 18));
  await page.getByLabel("Game", { exact: true }).selectOption({ label: "my consensus" });
  expect(await page.getByLabel("Game file").inputValue()).toBe('{ "diffusion": 0.07 }');
}

it("keeps all the work across a reload, and carries it to another browser in a file", async () => {
  const page = await open();
  await forecastOf(page);
  const net = await work(page);
  const saved = await download(page, "Save the analysis");
  await kept(page);
  await page.reload();
  await expectWork(page, net);

  expect(saved.name).toBe("Weekly-mood.mfgcast.json");
  const other = await open();
  await upload(other, "renamed.json", saved.text);
  await expectWork(other, net);
});

it("keeps an analysis across a restart, though its file is gone", async () => {
  const folder = await mkdtemp(join(tmpdir(), "mfgcast-profile-"));
  onTestFinished(() => rm(folder, { recursive: true }));
  const visit = async <Result>(use: (page: Page) => Promise<Result>): Promise<Result> => {
    const context = await chromium.launchPersistentContext(join(folder, "profile"), {
      executablePath: findBrowser("Chromium"),
    });
    const page = await context.newPage();
    page.setDefaultTimeout(240_000);
    await page.goto(inject("url"));
    return use(page).finally(() => context.close());
  };
  const path = join(folder, "survey.csv");
  await writeFile(path, survey());
  const net = await visit(async (page) => {
    await page.locator(".drop input").setInputFiles(path);
    await kept(page);
    return firstNet(page);
  });
  await rm(path);
  expect(await visit((page) => press(page, "survey.csv").then(() => firstNet(page)))).toBe(net);
});

it("opens an analysis of version 1, from its file and from the browser's store", async () => {
  const expectVersion1 = async (page: Page): Promise<void> => {
    await ending(finding(page, /^Forecast of the 5 weeks after 2024-04-15/));
    expect(await firstNet(page)).toBeLessThan(-30);
    await page.getByRole("columnheader", { name: "campaign" }).first().waitFor();
    await page.getByRole("columnheader", { name: "net < -40" }).waitFor();
    await page.getByRole("figure", { name: "Around price rise" }).waitFor();
  };
  const fromFile = await open();
  await upload(fromFile, "a.mfgcast.json", VERSION_1);
  await expectVersion1(fromFile);

  const fromStore = await open();
  await fromStore.getByText("Drop a file here").waitFor();
  // The store's layout at version 1. Never edit this: such stores are out in the world.
  await fromStore.evaluate(
    async ([choices, data]) => {
      const request = indexedDB.open("mfgcast", 1);
      await new Promise((resolve) => request.addEventListener("success", resolve));
      const writing = request.result.transaction(["analyses", "files"], "readwrite");
      writing.objectStore("analyses").put({ version: 1, id: "a", changed: 1, choices }, "a");
      writing.objectStore("analyses").put({ version: 2, id: "b", changed: 2 }, "b");
      writing.objectStore("files").put([new File([data], "survey.csv")], "a");
      await new Promise((resolve) => writing.addEventListener("complete", resolve));
    },
    [JSON.parse(VERSION_1).choices, survey()],
  );
  await fromStore.reload();
  await fromStore.getByText("1 record that only a later mfgcast can open").waitFor();
  await press(fromStore, "Weekly mood");
  await expectVersion1(fromStore);
});

it("lists analyses, and deletes one so that it can be brought back, or stays gone", async () => {
  const page = await open();
  await forecastOf(page, "first.csv");
  await forecastOf(page, "second.csv");
  await kept(page);
  // So that the data are the store's, and none are left in memory.
  await page.reload();
  await press(page, "All analyses");
  await press(page, "Delete first.csv");
  await press(page, "Bring it back");
  await page.getByText("Data: first.csv").waitFor();
  await press(page, "All analyses");
  await press(page, "Delete second.csv");
  await press(page, "first.csv");
  await type(page, "Title", "The one left");
  await kept(page);
  await page.reload();
  await press(page, "All analyses");
  expect(await card(page, "Your analyses").getByRole("listitem").allInnerTexts()).toEqual([
    expect.stringMatching(/^The one left first.csv/),
  ]);
});

it("says that the store is full, loses nothing, and keeps the work once there is room", async () => {
  const page = await open();
  const devtools = await page.context().newCDPSession(page);
  const { origin } = new URL(page.url());
  await devtools.send("Storage.overrideQuotaForOrigin", { origin, quotaSize: 1 });
  await forecastOf(page);
  await page.getByText("storage for this page is full").waitFor();
  await type(page, "Periods ahead", "7");
  await ending(finding(page, /the 7 weeks/));
  expect(JSON.parse((await download(page, "Save it as a file")).text).choices.horizon.count).toBe(7);

  await devtools.send("Storage.overrideQuotaForOrigin", { origin });
  await type(page, "Periods ahead", "8");
  await kept(page);
  await page.reload();
  await ending(finding(page, /the 8 weeks/));
});

it("works where the browser refuses all storage, and says so", async () => {
  const page = await open();
  await page.addInitScript(() => {
    const get = (): never => {
      throw new DOMException("Access is denied.", "SecurityError");
    };
    for (const name of ["indexedDB", "sessionStorage"]) Object.defineProperty(window, name, { get });
  });
  await page.reload();
  await page.getByText("does not let this page store its work").waitFor();
  await forecastOf(page, "first.csv");
  await forecastOf(page, "second.csv");
  await press(page, "All analyses");
  await press(page, "first.csv");
  expect(await firstNet(page)).toBeGreaterThan(30);
  await page.getByText("Not kept", { exact: true }).waitFor();
});

it("keeps both versions of an analysis that two tabs change", async () => {
  const first = await open();
  await forecastOf(first);
  await kept(first);
  const second = await first.context().newPage();
  await second.goto(first.url());
  await press(second, "survey.csv");
  await type(first, "Title", "Mine");
  await kept(first);
  await type(second, "Title", "Yours");
  await second.getByText("kept as a copy").waitFor();
  await press(second, "All analyses");
  await expect.poll(() => card(second, "Your analyses").innerText()).toMatch(/Yours.*Mine/s);
  await press(second, "Delete Mine");
  await press(second, "Yours");
  await type(second, "Title", "Ours");
  await kept(second);
  await press(first, "All analyses");
  await expect.poll(() => card(first, "Your analyses").innerText()).toMatch(/^(?!.*Mine).*Ours/s);
});
