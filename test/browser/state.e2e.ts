// Work is never lost, old state never stays, and each message stands beside its field.
import type { Page } from "playwright-core";
import { describe, expect, it } from "vitest";
import { csv, day } from "../data/tables.js";
import { card, download, ending, upload, useBrowser } from "./app.js";
import { addPush, chosen, finding, firstNet, forecastOf, press, survey, type } from "./surveys.js";

const open = useBrowser();

const RATINGS = csv([
  ["date", "verdict", "stars", "firm"],
  ...Array.from({ length: 400 }, (_, i) => [day(i % 20), ["bad", "good", "good"][i % 3], 1 + (i % 7), `F${i % 3}`]),
]);

/** A page whose workers of one task take up their work only when they are let. */
async function holding(task: string): Promise<{ page: Page; hold(isHeld: boolean): Promise<void> }> {
  const page = await open();
  await page.evaluate((task) => {
    const held: (() => void)[] = [];
    let isHolding = false;
    const { postMessage } = Worker.prototype;
    Worker.prototype.postMessage = function (message) {
      if (isHolding && message.task === task) held.push(() => postMessage.call(this, message));
      else postMessage.call(this, message);
    };
    addEventListener("hold", (event) => {
      isHolding = (event as CustomEvent).detail;
      if (!isHolding) for (const post of held.splice(0)) post();
    });
  }, task);
  return {
    page,
    hold: (detail) => page.evaluate((detail) => void dispatchEvent(new CustomEvent("hold", { detail })), detail),
  };
}

describe("work", () => {
  it("outlasts a correction of the reading and an update of the data, and a change can be undone", async () => {
    const page = await open();
    await forecastOf(page);
    const form = await addPush(page, "campaign", 0.1, day(7 * 18));
    await page.getByText("Correct it").click();
    await press(page, "Reverse the order");
    await expect.poll(() => firstNet(page)).toBeLessThan(0);
    await upload(page, "next.csv", survey(undefined, 17), "Update the data");
    await ending(finding(page, new RegExp(`after ${day(7 * 16)}`)));
    expect(await firstNet(page)).toBeLessThan(0);
    expect(await form.getByLabel("Push the mean by").inputValue()).toBe("0.1");
    expect(await chosen(form.getByLabel("Push from"))).toBe(day(7 * 18));

    await press(form, "Remove");
    await press(page, "Undo");
    await page.getByRole("columnheader", { name: "campaign" }).first().waitFor();
  });

  it("keeps what is being typed when a reading arrives with another value for that field", async () => {
    const { page, hold } = await holding("read");
    await hold(true);
    await upload(page, "survey.csv", survey());
    await page.getByText("Correct it").click();
    const levels = page.getByLabel("Levels", { exact: true });
    await levels.fill("good, neutral, bad");
    await hold(false);
    expect(await firstNet(page)).toBeGreaterThan(30);
    await levels.blur();
    await expect.poll(() => firstNet(page)).toBeLessThan(-30);
  });

  it("replaces a field's selected text by what is typed, though a reading has just changed that text", async () => {
    const { page, hold } = await holding("read");
    await upload(page, "ratings.csv", RATINGS);
    await page.getByText("Correct it").click();
    await page.getByLabel("Score column").selectOption({ label: "stars" });
    await page.getByRole("columnheader", { name: "7", exact: true }).waitFor();
    await hold(true);
    await page.getByLabel("Score column").selectOption({ label: "verdict" });
    const levels = page.getByLabel("Levels", { exact: true });
    await levels.selectText();
    await hold(false);
    await expect.poll(() => levels.inputValue()).toBe("bad\ngood");
    await page.keyboard.insertText("good, bad");
    expect(await levels.inputValue()).toBe("good, bad");
  });

  it("keeps an edited game when an example is picked, and saves it", async () => {
    const page = await open();
    await forecastOf(page);
    const game = page.getByLabel("Game", { exact: true });
    await game.selectOption({ label: "consensus" });
    await type(page, "Game file", '{ "diffusion": 0.07 }');
    await game.selectOption({ label: "polarisation" });
    await game.selectOption({ label: "my consensus" });
    expect(await download(page, "Save the game")).toEqual({
      name: "my-consensus.game.json",
      text: '{ "diffusion": 0.07 }',
    });
  });

  it("never moves a push to fit a shorter horizon, and offers the horizon that it needs", async () => {
    const page = await open();
    await forecastOf(page);
    await addPush(page, "early", 0.05);
    const form = await addPush(page, "late", 0.1, day(7 * 19));
    await type(page, "Periods ahead", "2");
    expect(await form.getByRole("alert").innerText()).toMatch(/^Left out. The start of the push.*outside the forecast/);
    expect(await chosen(form.getByLabel("Push from"))).toBe(day(7 * 19));
    const table = page.getByRole("table", { name: "Net sentiment in each scenario" });
    expect(await table.getByRole("columnheader").allInnerTexts()).toEqual(["date", "plain forecast", "early"]);
    await press(form, "Forecast 4 weeks ahead");
    await table.getByRole("columnheader", { name: "late" }).waitFor();
  });

  it("delivers the report that was ordered during the backtest, though the horizon is then changed", async () => {
    const { page, hold } = await holding("backtest");
    await hold(true);
    await forecastOf(page);
    const report = download(page, "Download report");
    await page.getByText("Waiting for the backtest…").waitFor();
    await type(page, "Periods ahead", "2");
    expect((await report).text).toMatch(/Forecast of the 4 weeks.*Backtest of/s);
  });
});

describe("old state", () => {
  it("does not show under a new file, nor after its reading is cancelled", async () => {
    const { page, hold } = await holding("read");
    await forecastOf(page);
    await hold(true);
    await upload(page, "large.csv", RATINGS, "Update the data");
    await press(card(page, /^Forecast$/), "Cancel");
    expect(await ending(card(page, /^Forecast$/))).toBe("Cancelled.");
    expect(await page.locator("main:visible").textContent()).not.toMatch(/neutral|16 weeks/);
  });

  it("does not start the next progress bar", async () => {
    const { page, hold } = await holding("backtest");
    await forecastOf(page, "long.csv", survey(undefined, 1500));
    const skill = card(page, "Track record");
    await skill.locator("progress[value]").waitFor();
    await press(skill, "Cancel");
    expect(await ending(skill)).toBe("Cancelled.");
    expect((await download(page, "Mean (CSV)")).text).toContain(day(7 * 1500));
    await hold(true);
    await press(skill, "Run again");
    expect(await skill.locator("progress").getAttribute("value")).toBeNull();
  });

  it("keeps a horizon's length of time, and does not carry it to another file", async () => {
    const page = await open();
    await forecastOf(page, "weekly.csv", survey(undefined, 52));
    await type(page, "Periods ahead", "26");
    await page.getByText("Correct it").click();
    await page.getByLabel("Period", { exact: true }).selectOption({ label: "month" });
    await ending(finding(page, /the 6 months/));
    await forecastOf(page, "other.csv");
    await ending(finding(page, /the 4 weeks/));
  });

  it("drops the levels of one score column for another's", async () => {
    const page = await open();
    await upload(page, "ratings.csv", RATINGS);
    await page.getByText("Correct it").click();
    await page.getByLabel("Score column").selectOption({ label: "verdict" });
    await type(page, "Levels", "good, bad");
    await expect.poll(() => firstNet(page)).toBeLessThan(-20);
    await page.getByLabel("Score column").selectOption({ label: "stars" });
    await page.getByRole("columnheader", { name: "7", exact: true }).waitFor();
  });
});

describe("a message", () => {
  it("stands beside its field, in the page's words, with its remedy as a button", async () => {
    const page = await open();
    await upload(page, "ratings.csv", RATINGS);
    await page.getByText("Correct it").click();
    await page.getByLabel("Score column").selectOption({ label: "stars" });
    await type(page, "Score range", "0-10");
    await page.getByRole("columnheader", { name: "10", exact: true }).waitFor();

    const beside = (label: string) =>
      page.locator(".field", { has: page.getByLabel(label, { exact: true }) }).getByRole("alert");
    await type(page, "Periods ahead", "0");
    expect(await beside("Periods ahead").innerText()).toBe("Type a whole number from 1 to 120. Keep 4");
    await press(page, "Keep 4");
    expect(await page.getByLabel("Periods ahead").inputValue()).toBe("4");

    await type(page, "Row filter", "firm=nobody");
    expect(await beside("Row filter").innerText()).toMatch(/"nobody"/);
    expect(await page.locator("main:visible").innerText()).not.toMatch(/--[a-z]|NaN/);
    await press(page, "Drop this correction");
    await ending(finding(page));
  });

  it("on a game is in sight at 1280 × 800, and says game once at most", async () => {
    const page = await open("", { viewport: { width: 1280, height: 800 } });
    await forecastOf(page);
    await page.getByLabel("Game", { exact: true }).selectOption({ label: "consensus" });
    for (const [text, message] of [
      ['{ "diffusion": 0.1, "colour": 1 }', /^Unknown key "colour"/],
      ['{ "diffusion": 0.1,', /^Line 1, column/],
      ['{ "diffusion": 0.1, "kernel": "z" }', /"z"/],
    ] as const) {
      await type(page, "Game file", text);
      const alert = card(page, /^Model$/).getByRole("alert");
      await expect.poll(() => alert.innerText()).toMatch(message);
      const isInSight = () =>
        alert.evaluate((element) => {
          const { top, bottom } = element.getBoundingClientRect();
          return top >= 0 && bottom <= innerHeight + 1;
        });
      await expect.poll(isInSight).toBe(true);
    }
    await press(page, "Use the default model for now");
    await ending(finding(page));
  });
});

it.each([1280, 390, 320])(
  "shows every column at %i px, or says that there are more, on the page and in the report",
  async (width) => {
    const levels = Array.from({ length: 11 }, (_, level) => `rather_long_answer_${level}`);
    const rows = Array.from({ length: 12 }, (_, week) => [
      day(7 * week),
      ...levels.map((_, i) => 50 + ((i * week) % 9)),
    ]);
    const page = await open("", { viewport: { width, height: 800 } });
    await forecastOf(page, "wide.csv", csv([["date", ...levels], ...rows]));
    const report = await page.context().newPage();
    await report.setContent((await download(page, "Download report")).text);
    for (const shown of [page, report]) {
      const tables = await shown.locator(".table:visible").evaluateAll((frames) =>
        frames.map((frame) => ({
          overflows: frame.scrollWidth > frame.clientWidth + 1,
          hasCue: Boolean(frame.nextElementSibling?.matches(".more") && frame.nextElementSibling.checkVisibility()),
        })),
      );
      expect(tables.filter(({ overflows, hasCue }) => overflows && !hasCue)).toEqual([]);
      // In between, it depends on the font.
      if (width !== 390) expect(tables.some(({ overflows }) => overflows)).toBe(width === 320);
      expect(await shown.evaluate(() => document.documentElement.scrollWidth - innerWidth)).toBe(0);
    }
  },
);
