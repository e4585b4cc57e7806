import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { mfgcast, scratchFolder } from "./run.js";

it("runs every test of the paper and draws its figures", async () => {
  const out = scratchFolder();
  const { code, stdout } = await mfgcast(["paper", "--json", "--out", out]);
  const { method, tests } = JSON.parse(stdout);
  expect([code, method]).toEqual([0, "paper"]);
  expect(tests.map((run: any) => run.test)).toEqual(["1.1", "1.2", "2.1", "2.2", "3.1", "1.1-long", "1.1-negative"]);
  expect(tests[0].errors.predicted.m).toBeLessThan(tests[0].errors.held.m);

  const page = readFileSync(join(out, "tests.md"), "utf8");
  const shown = [...page.matchAll(/\]\((.+?)\)/g)].map(([, name]) => name);
  expect(shown.sort()).toEqual(readdirSync(out).filter((name) => name.endsWith(".svg")));
  const times = readFileSync(join(out, "test-1.1-long-u.svg"), "utf8").match(/(?<=>t = )[\d.]+/g);
  expect(times?.sort()).toEqual(["0", "0.6", "1", "1.2", "1.6", "2"]);
});

it("draws the noise from the seed", async () => {
  const J = async (seed: string) =>
    JSON.parse((await mfgcast(["paper", "1.2", "--seed", seed, "--json"])).stdout).tests[0].solution.J;
  const [first, again, other] = await Promise.all(["5", "5", "6"].map(J));
  expect(again).toBe(first);
  expect(other).not.toBe(first);
});
