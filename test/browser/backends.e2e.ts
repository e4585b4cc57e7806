import type { Page } from "playwright-core";
import { describe, expect, it } from "vitest";
import { fieldErrors } from "../../src/experiments/accuracy.js";
import { solve } from "../../src/solver/solve.js";
import { labCase } from "../../src/web/lab/case.js";
import { FIRST_SETTINGS } from "../../src/web/lab/settings.js";
import { card, ending, labLink, SLOW, solution, solveWorker, useBrowser } from "./app.js";

/** TensorFlow.js keeps its engine in this global. */
declare const _tfengine: any;

async function expectFloat64Result(page: Page, backend: string, method: "paper" | "robust"): Promise<void> {
  const found = await solution(page);
  const errors = fieldErrors(found, await solve(labCase({ ...FIRST_SETTINGS, method }).problem));
  expect(found).toMatchObject({ backend, method });
  expect(errors.u).toBeLessThan(0.02);
  expect(errors.m).toBeLessThan(0.02);
  expect(await card(page, "Solution").innerText()).toContain(`Ran on ${backend},`);
}

describe("with a GPU", () => {
  const open = useBrowser();

  it("solves Test 1.1 on webgl, with CPU forwarding off, to within 2% of float64", async () => {
    const page = await open(labLink({ backend: "webgl", method: "paper" }));
    await expectFloat64Result(page, "webgl", "paper");
    const gpu = await (await solveWorker(page)).evaluate(() => ({
      forwards: _tfengine.ENV.get("WEBGL_CPU_FORWARD"),
      shaders: Object.keys(_tfengine.registry.webgl.binaryCache).length,
    }));
    expect(gpu.forwards).toBe(false);
    expect(gpu.shaders).toBeGreaterThan(10);

    await page.getByLabel("Method", { exact: true }).selectOption("robust");
    await expectFloat64Result(page, "webgl", "robust");
  });

  it("finds the gradients on webgl equal to 1e-4", async () => {
    const page = await open(labLink({ backend: "webgl", gradient: "analytic" }));
    await page.getByRole("button", { name: "Check gradients" }).click();
    const check = card(page, "Autodiff against analytic");
    expect(await ending(check)).toMatch(/^The gradients agree/);
    const difference = Number(await check.getByRole("row", { name: "webgl" }).getByRole("cell").first().innerText());
    expect(difference).toBeLessThan(1e-4);
    // Single precision cannot do better than this, so the check did not run on float64.
    expect(difference).toBeGreaterThan(1e-9);
  });

  it.each(["wasm", "cpu", "webgpu"])("switches to %s, and says so", async (backend) => {
    const page = await open(labLink({ method: "paper" }));
    await expectFloat64Result(page, "float64", "paper");
    await page.getByLabel("Backend").selectOption(backend);
    await expectFloat64Result(page, backend, "paper");
  });

  it("reports a context lost in mid-solve, and then starts afresh", async () => {
    const page = await open(labLink({ ...SLOW, nodes: 21, backend: "webgl" }));
    await page.getByText(/at iteration/).waitFor();
    await (await solveWorker(page)).evaluate(() =>
      _tfengine.registry.webgl.gpgpu.gl.getExtension("WEBGL_lose_context").loseContext(),
    );
    expect(await ending(card(page, "Solution"))).toMatch(/webgl context was lost/i);
    await page.getByRole("button", { name: "Run again" }).click();
    await page.getByText(/Ran on webgl/).waitFor();
  });

  it("reports a context lost between two solves, and then starts afresh", async () => {
    const page = await open(labLink({ backend: "webgl", gradient: "analytic" }));
    await solution(page);
    await (await solveWorker(page)).evaluate(() =>
      _tfengine.registry.webgl.gpgpu.gl.getExtension("WEBGL_lose_context").loseContext(),
    );
    await page.getByRole("button", { name: "Run again" }).click();
    expect(await ending(card(page, "Solution"))).toMatch(/webgl context was lost/i);
    await page.getByRole("button", { name: "Run again" }).click();
    expect((await solution(page)).backend).toBe("webgl");
  });

  it("refuses half-precision textures", async () => {
    const page = await open(labLink({ backend: "webgl", gradient: "analytic" }));
    await solution(page);
    await (await solveWorker(page)).evaluate(() => _tfengine.ENV.set("WEBGL_RENDER_FLOAT32_ENABLED", false));
    await page.getByRole("button", { name: "Run again" }).click();
    expect(await ending(card(page, "Solution"))).toMatch(/only half-precision textures.*choose wasm or float64/);
  });
});

describe("without a GPU", () => {
  const open = useBrowser(["--disable-gpu", "--disable-software-rasterizer"]);

  it.each(["webgl", "webgpu"] as const)("says that %s is missing, and does not fall back", async (backend) => {
    const page = await open(labLink({ backend }));
    expect(await ending(card(page, "Solution"))).toMatch(
      new RegExp(`${backend} backend is not available.*needs a browser with ${backend}`, "i"),
    );
    expect(await ending(card(page, "Solution"))).not.toMatch(/TypeError|null|undefined/);
    expect(await page.getByRole("figure").count()).toBe(0);
    await page.getByLabel("Backend").selectOption("float64");
    expect((await solution(page)).backend).toBe("float64");
  });
});
