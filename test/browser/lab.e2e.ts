import { expect, it } from "vitest";
import { solve } from "../../src/solver/solve.js";
import { card, chart, download, ending, labLink, SLOW, solution, upload, useBrowser } from "./app.js";

const open = useBrowser();

it("draws u and m beside the truth, F(t) and the convergence, and scrubs through time", async () => {
  const page = await open("#lab");
  await solution(page);
  expect(await chart(page, "Value function u")).toMatch(/Sentiment x.*>True</s);
  expect(await chart(page, "Density m")).toContain("mark-area");
  expect(await chart(page, "Relative cost F(t)")).toContain("Time t");
  expect(await chart(page, "Convergence")).toContain("Iteration");
  await page.getByLabel("Time", { exact: true }).press("End");
  await expect.poll(() => chart(page, "Density m")).toMatch(/>t = 1[< ]/);

  await page.getByLabel("Test from the paper").selectOption({ label: "Test 2.2: an oscillating value" });
  await expect.poll(() => chart(page, "Density m")).not.toContain(">True<");
});

it("moves the solution while λ is still being dragged", async () => {
  const page = await open(labLink({ method: "paper" }));
  await solution(page);
  const before = await chart(page, "Value function u");
  const box = (await page.getByLabel("Carleman weight λ").boundingBox()) as DOMRect;
  await page.mouse.move(box.x + (2 / 3) * box.width, box.y + box.height / 2);
  await page.mouse.down();
  await page.mouse.move(box.x, box.y + box.height / 2, { steps: 20 });
  await expect.poll(() => chart(page, "Value function u")).not.toBe(before);
  await page.mouse.up();
  expect((await solution(page)).parameters.lambda).toBe(0);
});

it("solves the paper's run up to T = 2, and tells of its warm start", async () => {
  const page = await open(labLink({ method: "paper", horizon: 2 }));
  expect((await solution(page)).t.at(-1)).toBe(2);
  expect(await card(page, "Solution").innerText()).toContain("by lowering α");
});

it("finds the equilibrium from u at t = T, far closer to the truth than the paper's forecast", async () => {
  const page = await open(labLink({ terminal: true }));
  const { status, problem } = await solution(page);
  expect([status, problem.u0, problem.terminal.length]).toEqual(["converged", undefined, 21]);
  expect(await page.getByLabel("Carleman weight λ").count()).toBe(0);
  const errorOn = async (shown: typeof page) => {
    await solution(shown);
    return Number(/Relative error of u\s+([\d.e-]+)/.exec(await card(shown, "Solution").innerText())?.[1]);
  };
  expect(await errorOn(page)).toBeLessThan((await errorOn(await open(labLink({ method: "paper" })))) / 10);
});

it("shows progress, cancels a solve, and solves again afterwards", async () => {
  const page = await open(labLink(SLOW));
  const iteration = async (): Promise<number> =>
    Number((await page.getByText(/at iteration/).innerText()).match(/\d+/));
  const first = await iteration();
  await expect.poll(iteration).toBeGreaterThan(first);
  await page.getByRole("button", { name: "Cancel" }).click();
  expect(await ending(card(page, "Solution"))).toBe("Cancelled.");
  // Only a solve that has ended has a trust horizon.
  await page.getByRole("term").getByText("Trust horizon").waitFor();
  expect(await iteration()).toBeLessThan(2000);

  await page.evaluate((link) => location.assign(link), labLink());
  await card(page, "Solution")
    .getByRole("status")
    .getByText(/^Converged/)
    .waitFor();
});

it("shares an experiment through its address", async () => {
  const page = await open("#lab", { permissions: ["clipboard-read", "clipboard-write"] });
  await page.getByText("Formulas and grid").click();
  await page.getByLabel("Kernel K(x, y)").fill("1 + x * y");
  await page.getByLabel("Kernel K(x, y)").press("Enter");
  await page.getByLabel("Regularisation α").fill("-3");
  await page.getByLabel("Noise", { exact: true }).fill("0.01");
  await page.getByLabel("Horizon T").fill("0.5");
  await page.getByLabel("Optimizer").selectOption("lbfgs");
  const mine = await solution(page);
  expect(mine).toMatchObject({
    problem: { kernel: "1 + x * y", horizon: 0.5 },
    parameters: { alpha: 1e-3 },
    settings: { optimizer: "lbfgs" },
  });
  await page.getByRole("button", { name: "Copy link" }).click();
  await page.getByRole("button", { name: "Link copied" }).waitFor();
  const link = await page.evaluate(() => navigator.clipboard.readText());
  await expect.poll(() => page.url()).toBe(link);

  const theirs = await solution(await open(link));
  expect([theirs.problem, theirs.u, theirs.m]).toEqual([mine.problem, mine.u, mine.m]);
});

it("explains a bad link, leaves it in the address bar, and solves nothing in its name", async () => {
  const link = labLink().replace("lambda=auto", "lambda=high");
  const page = await open(link);
  expect(await page.getByRole("alert").innerText()).toMatch(/lambda: expected "auto" or a number.*, but found "high"/);
  expect(page.workers()).toEqual([]);
  expect(page.url()).toContain("lambda=high");
  await page.getByRole("button", { name: "Open the Lab without it" }).click();
  await solution(page);
});

it("explains a bad formula, and recovers when it is mended", async () => {
  const page = await open(labLink({ m0: "1 + z" }));
  expect(await ending(card(page, "Solution"))).toMatch(/m0.*"z"/);
  await page.getByText("Formulas and grid").click();
  await page.getByLabel("m(x, 0)").fill("0.5");
  await page.getByLabel("m(x, 0)").press("Enter");
  await solution(page);
});

it("shows no charts of earlier settings once a solve is cancelled", async () => {
  const page = await open("#lab");
  await solution(page);
  await chart(page, "Density m");
  // The next solve is never taken up.
  await page.evaluate(() => Object.assign(Worker.prototype, { postMessage() {} }));
  await page.getByLabel("Horizon T").fill("0.5");
  await page.getByRole("button", { name: "Cancel" }).click();
  expect(await ending(card(page, "Solution"))).toBe("Cancelled.");
  expect(await page.getByRole("figure").count()).toBe(0);
});

it("saves a problem, opens it and its result again, and keeps a file across a reload", async () => {
  const page = await open(labLink({ horizon: 0.5 }));
  const first = await solution(page);
  const { text } = await download(page, "Save the problem");
  expect((await solve(JSON.parse(text))).J).toBeCloseTo(first.J, 10);
  for (const content of [text, JSON.stringify(first)]) {
    await upload(page, "problem.json", content, "Open a problem");
    await expect.poll(() => page.getByLabel("Problem file").inputValue()).toBe(content);
    expect((await solution(page)).J).toBeCloseTo(first.J, 10);
  }

  const plane = {
    domain: [
      [0, 1],
      [0, 1],
    ],
    grid: { space: [7, 7], time: 5 },
    horizon: 1,
    diffusion: 0.3,
    terminal: "x1^2",
    m0: 1,
  };
  await upload(page, "plane.json", JSON.stringify(plane), "Open a problem");
  await expect.poll(() => page.url()).toContain("x1");
  await page.reload();
  expect((await solution(page)).axes).toHaveLength(2);
  expect(await chart(page, "Density m")).toContain("<svg");
  await upload(page, "bad.json", JSON.stringify({ ...plane, m0: "z" }), "Open a problem");
  expect(
    await card(page, /^Problem$/)
      .getByRole("alert")
      .innerText(),
  ).toMatch(/m0.*"z"/);
  await page.getByRole("button", { name: "Back to the last file" }).click();
  await solution(page);
});

it("solves and draws a game at rest with two populations", async () => {
  const own = (name: string, f: string) => ({ name, f });
  const populations = [own("left", "-(x + 0.5)^2"), own("right", "-(x - 0.5)^2")];
  const problem = { stationary: true, grid: { space: [21] }, diffusion: 0.3, m0: 0.5, populations };
  const page = await open(labLink({ file: JSON.stringify(problem) }));
  const { ergodicConstant } = ((await solution(page)) as any).populations[0];
  expect(ergodicConstant).toBeCloseTo(((await solve(problem as any)) as any).populations[1].ergodicConstant, 8);
  expect(await chart(page, "Density m")).toMatch(/>left<.*>right</s);
});
