import { execFileSync } from "node:child_process";
import { readFile, writeFile } from "node:fs/promises";
import { join } from "node:path";
import { expect, it, onTestFinished } from "vitest";
import { buildScratchCli } from "../../scripts/build/scratch.js";
import { csv, day } from "../data/tables.js";
import { card, chart, download, ending, upload, useBrowser } from "./app.js";
import { addPush, finding, firstNet, forecastOf, press, type } from "./surveys.js";

const open = useBrowser();

const PRICED = csv([
  ["date", "bad", "neutral", "good", "price"],
  ...Array.from({ length: 30 }, (_, week) => {
    const price = 3 + ((week * 7) % 5) / 2;
    const shift = 20 * price + (week === 12 ? 120 : 0) + ((week * 11) % 13);
    return [day(7 * week), 200 + shift, 300, 500 - shift, price];
  }),
]);

it("answers chances, events and drivers, and shows a command that writes the same tables", async () => {
  const page = await open();
  await forecastOf(page, "it's priced.csv", PRICED);
  await type(page, "Title", `Mood, "weekly" & $HOME's`);
  await page.getByLabel("Add a driver").selectOption({ label: "price" });
  expect(Number(await card(page, "Drivers").getByRole("cell").first().innerText())).toBeLessThan(-2);
  await type(page, "Periods ahead", "3");
  await page.getByLabel("The chance that").selectOption({ label: "“good”, in %" });
  await page.getByLabel("comes out").selectOption({ label: "above" });
  await type(page, "this value", "41.5");
  await press(page, "Ask");
  await press(page, "Add an event");
  await type(page, "Name of event 1", "the strike");
  await type(page, "Dates of event 1", day(7 * 12));
  await addPush(page, "Bob's plan", -0.1, day(7 * 31));
  await page.getByText("Terms, futures and backend").click();
  await type(page, "Simulated futures", "5");
  await type(page, "Seed", "9");
  await page.locator("pre", { hasText: "--seed 9" }).waitFor();
  expect(await chart(page, "Around the strike")).toContain("Weeks after the event");
  expect(await finding(page).innerText()).toMatch(/The chance of share\("good"\) > 41.5 at least once/);

  const { main, folder, remove } = await buildScratchCli();
  onTestFinished(remove);
  await writeFile(join(folder, "it's priced.csv"), PRICED);
  const script = `npx() { shift; node "$CLI" "$@"; }\n${await page.locator("pre").innerText()}`;
  execFileSync("bash", ["-ec", script], {
    cwd: folder,
    env: { ...process.env, CLI: main },
    stdio: "pipe",
  });
  const written = (name: string): Promise<string> =>
    readFile(join(folder, "Mood-weekly-HOME-s-forecast", name), "utf8");
  const cells = (table: string) =>
    table.split(/[,\n]/).map((cell) => (Number.isNaN(Number(cell)) ? cell : Number(cell)));
  const tables = {
    chances: "Chances",
    events: "Events",
    drivers: "Drivers",
    paths: "Simulated futures",
    "scenario-net": "Net by scenario",
  };
  for (const [name, title] of Object.entries(tables)) {
    expect(cells((await download(page, `${title} (CSV)`)).text)).toEqual(
      cells(await written(`${name}.csv`)).map((cell) => (typeof cell === "number" ? expect.closeTo(cell, 5) : cell)),
    );
  }
  expect(await written("report.html")).toContain("<h1>Mood, &quot;weekly&quot; &amp; $HOME&#39;s</h1>");
});

it("sets aside a bad condition and a date outside the data, each with its message, and keeps the forecast", async () => {
  const page = await open();
  await forecastOf(page);
  await press(page, "Ask");
  await type(page, "Condition 1", 'share("great") > 5');
  await press(page, "Add an event");
  await type(page, "Dates of event 1", "1999-01-01");
  expect(await card(page, "Chances").getByRole("alert").innerText()).toMatch(/^Left out.*"great"/);
  expect(await card(page, "Events").getByRole("alert").innerText()).toMatch(/^Left out.*1999-01-01/);
  expect(await firstNet(page)).toBeGreaterThan(30);
  await press(finding(page), "Event 1 ›");
  expect(await page.locator(":focus").inputValue()).toBe("1999-01-01");
});

it("offers to score a file of posts, and does", async () => {
  const posts = ["I love this wonderful service", "what a great day with you", "an awful, terrible delay again"];
  const rows = Array.from({ length: 360 }, (_, i) => [day(i % 12), `"${posts[i % 7 < 5 ? i % 2 : 2]} number ${i}"`]);
  const page = await open();
  await upload(page, "posts.csv", csv([["date", "post"], ...rows]));
  await card(page, "How should it be read?")
    .getByRole("button", { name: /"post"/ })
    .click();
  // Five posts in seven are glad.
  expect(await firstNet(page)).toBeCloseTo((100 * 3) / 7, -1);
  expect(await page.locator("pre").innerText()).toContain("--text post");
  expect(await finding(page).innerText()).toContain("trust its changes more than its level");
});

it("keeps those with no answer in the base, by the button in the note on them", async () => {
  const rows = Array.from({ length: 12 }, (_, week) => [day(7 * week), 200 + (week % 3), 600, 200]);
  const page = await open();
  await forecastOf(page, "approval.csv", csv([["date", "disapprove", "approve", "don't know"], ...rows]));
  expect(await firstNet(page)).toBeCloseTo(50, 0);
  await press(page, "Keep them in the base");
  await expect.poll(() => firstNet(page)).toBeCloseTo(40, 0);
  await ending(finding(page));
});
