import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { describe, expect, it } from "vitest";
import { problemFile, SMALL } from "./problems.js";
import { mfgcast, scratchFolder } from "./run.js";

async function solveJson(args: string[], cwd = scratchFolder(problemFile())) {
  const { code, stdout, stderr } = await mfgcast(["solve", ...args, "--json"], { cwd });
  expect(code, stderr).toBe(0);
  return { ...JSON.parse(stdout), stderr };
}

describe("mfgcast solve", () => {
  it.each([
    ["two-camps.json", "t,x,u,m", 41 * 11],
    ["two-dimensions.json", "t,x1,x2,u,m", 15 * 15 * 6],
  ])("solves and draws examples/%s", async (name, header, nodes) => {
    const out = scratchFolder();
    const { code, stdout } = await mfgcast(["solve", resolve("examples", name), "--out", out]);
    expect([code, stdout]).toEqual([0, expect.stringMatching(/^Status +converged/)]);
    expect(readdirSync(out)).toEqual([
      "convergence.svg",
      "cost.svg",
      "error.svg",
      "fields.csv",
      "m.svg",
      "mfgcast-files.json",
      "optimality.svg",
      "result.json",
      "u.svg",
    ]);
    const lines = readFileSync(join(out, "fields.csv"), "utf8").trim().split("\n");
    expect([lines[0], lines.length - 1]).toEqual([header, nodes]);
    const { m } = JSON.parse(readFileSync(join(out, "result.json"), "utf8"));
    expect(lines.slice(1).map((line) => Number(line.split(",").at(-1)))).toEqual(m.flat(2));
  });

  const native = existsSync("node_modules/@tensorflow/tfjs-node");
  it.each(["cpu", "wasm", ...(native ? ["tensorflow"] : [])])("runs on %s, with no banner", async (backend) => {
    const exact = await solveJson(["problem.json"]);
    const result = await solveJson(["problem.json", "--backend", backend]);
    expect(result.backend).toBe(backend);
    expect(result.J / exact.J).toBeCloseTo(1, 2);
    expect(result.stderr).not.toMatch(/Hi, looks like|already been set|already registered/);
  });

  it("repeats a stored result, unless a flag says otherwise", async () => {
    const cwd = scratchFolder(problemFile());
    const first = await solveJson(["problem.json", "--method", "paper", "--gradient", "analytic", "--out", "a"], cwd);
    const again = await solveJson(["a/result.json"], cwd);
    expect([again.u, again.m, again.settings]).toEqual([first.u, first.m, first.settings]);
    expect((await solveJson(["a/result.json", "--method", "robust"], cwd)).method).toBe("robust");
  });

  it("exits 1 and still prints the result when it does not converge", async () => {
    const args = ["solve", "problem.json", "--json", "--max-iterations", "0"];
    const { code, stdout, stderr } = await mfgcast(args, { cwd: scratchFolder(problemFile()) });
    const { status, message } = JSON.parse(stdout);
    expect([code, status]).toEqual([1, "iteration-limit"]);
    expect(stderr).toContain(message);
  });
});

describe("problem files", () => {
  const text = JSON.stringify({ ...SMALL, description: "café" }, null, 2).replaceAll("\n", "\r\n");
  const utf16 = (content: string) => Buffer.from(content, "utf16le");

  it.each([
    ["UTF-8 with a mark", Buffer.from(`\ufeff${text}`)],
    ["UTF-16LE", utf16(`\ufeff${text}`)],
    ["UTF-16BE", utf16(`\ufeff${text}`).swap16()],
    ["UTF-16LE without a mark", utf16(text)],
  ])("reads %s", async (_, stdin) => {
    const { stdout } = await mfgcast(["solve", "-", "--json"], { stdin });
    expect(JSON.parse(stdout).problem.description).toBe("café");
  });

  it.each([
    ["a legacy code page", Buffer.from(text, "latin1"), /Save it as UTF-8/],
    ["nothing", "", /it is empty/],
    ["a trailing comma", '{\n  "horizon": 1,\n}', /line 3, column 1: not valid JSON/],
    ["a repeated key", '{ "horizon": 1, "horizon": 2 }', /"horizon" appears twice/],
    ["endless nesting", "[".repeat(100_000), /nested deeper/],
    ["null", "null", /problem: expected object/],
    ["a bad field", JSON.stringify({ ...SMALL, horizon: -1 }), /horizon.*-1/],
    ["a bad formula", JSON.stringify({ ...SMALL, u0: "cos(z)" }), /u0.*"z"/],
    ["a forecast", '{ "format": "mfgcast-forecast", "version": 1 }', /Use the problem\.json/],
    ["a later result format", '{ "format": "mfgcast-result", "version": 2 }', /later mfgcast/],
  ])("names the file that holds %s", async (_, content, message) => {
    const { code, stderr } = await mfgcast(["solve", "bad.json"], { cwd: scratchFolder({ "bad.json": content }) });
    expect([code, stderr]).toEqual([2, expect.stringMatching(message)]);
    expect(stderr).toMatch(/^mfgcast: bad.json: [^\n]*\n$/);
  });
});
