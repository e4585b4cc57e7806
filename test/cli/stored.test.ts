import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { expect, test } from "vitest";
import { flatten } from "../../src/experiments/nodes.js";
import { solve } from "../../src/index.js";
import { relativeDistance } from "../../src/numerics/vectors.js";
import { mfgcast } from "./run.js";

// Files as released versions wrote or read them. They must keep opening, with the same meaning.

const stored = (name: string) => fileURLToPath(new URL(`../stored/${name}`, import.meta.url));
const result = JSON.parse(readFileSync(stored("result-1.json"), "utf8"));

async function json(command: string, name: string) {
  const { code, stdout, stderr } = await mfgcast([command, stored(name), "--json"]);
  expect(code, stderr).toBe(0);
  return JSON.parse(stdout);
}

test.each(["problem-1.json", "result-1.json"])("%s gives the stored result, with all its fields", async (name) => {
  const again = await json("solve", name);
  expect(Object.keys(again)).toEqual(expect.arrayContaining(Object.keys(result)));
  expect(again.problem).toEqual(result.problem);
  expect(again.startJ / result.startJ).toBeCloseTo(1, 12);
  expect(again.J / result.J).toBeCloseTo(1, 7);
});

test("sweep-1.json runs", async () => {
  const { runs } = await json("sweep", "sweep-1.json");
  expect(runs.map(({ lambda }: any) => lambda)).toEqual([1, 1.5]);
  expect(runs[1].J / result.J).toBeCloseTo(1, 7);
});

test.each([
  ["scenario", "scenarios"],
  ["game", "estimates"],
])("%s-1.json opens", async (kind, field) => {
  const args = ["forecast", "examples/sample.csv", `--${kind}`, stored(`${kind}-1.json`), "--json"];
  const { code, stdout, stderr } = await mfgcast(args);
  expect(code, stderr).toBe(0);
  expect(JSON.parse(stdout)).toHaveProperty(field);
});

test("a result whose parameters were chosen by earlier rules repeats its run, and so does the repetition", async () => {
  const then = JSON.parse(readFileSync(stored("result-1-robust.json"), "utf8"));
  const again = await json("solve", "result-1-robust.json");
  const distance = (other: any) => relativeDistance(flatten([other.u, other.m]), flatten([then.u, then.m]));
  expect(again.problem).toEqual(then.problem);
  expect(distance(again)).toBeLessThan(1e-5);
  expect(distance(await solve(again.problem, again.settings))).toBeLessThan(1e-5);
  expect(distance(await solve(then.problem))).toBeGreaterThan(1e-3);
});
