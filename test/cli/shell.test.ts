import { once } from "node:events";
import { mkdirSync, readdirSync, readFileSync, renameSync, writeFileSync } from "node:fs";
import { constants } from "node:os";
import { join } from "node:path";
import { setTimeout } from "node:timers/promises";
import { describe, expect, inject, it, vi } from "vitest";
import { writeFiles } from "../../src/cli/out-folder.js";
import { problemFile } from "./problems.js";
import { mfgcast, scratchFolder, start } from "./run.js";

vi.mock("node:fs", { spy: true });

describe("usage", () => {
  it("lists every command, and knows its version", async () => {
    const { code, stdout } = await mfgcast(["--help"]);
    expect(code).toBe(0);
    for (const command of ["solve", "paper", "gradcheck", "sweep"]) expect(stdout).toContain(`mfgcast ${command} `);
    expect((await mfgcast(["--version"])).stdout.trim()).toBe(JSON.parse(readFileSync("package.json", "utf8")).version);
  });

  it.each([
    ["", /Name a command/],
    ["slove", /Did you mean solve/],
    ["solve", /Name the file/],
    ["solve problem.json extra", /Unknown argument: extra/],
    ["solve problem.json --lambda 2", /Unknown argument: lambda/],
    ["solve problem.json --backend gpu", /"gpu".*"float64"/],
    ["solve problem.json --max-iterations ten", /--max-iterations is "ten"/],
    ["solve problem.json --method paper --method robust", /--method is given more than once/],
    ["solve problem.json --out", /Not enough arguments following: out/],
    ["solve problem.json --no-out", /no-out/],
    ["solve problem.json --out problem.json/results", /problem.json is a file/],
    ["solve missing.json --json", /Cannot read missing.json: no such file/],
    ["solve .", /it is a folder/],
    ["solve problem.json --problem other.json", /Unknown argument: problem/],
    ["forecast a.csv --data b.csv", /Unknown argument: data/],
    ["forecast a.csv ./a.csv", /named twice/],
    ["forecast a.csv --kernel=maybe", /--kernel is "maybe"; it must be true or false/],
    ["paper 4.1", /no test "4.1".*1.1/],
    ["sweep problem.json --shard 0/2", /--shard is "0\/2"/],
  ])("refuses `mfgcast %s`", async (line, message) => {
    const run = await mfgcast(line.split(" ").filter(Boolean), { cwd: scratchFolder(problemFile()) });
    expect(run).toEqual({ code: 2, stdout: "", stderr: expect.stringMatching(message) });
    expect(run.stderr).not.toMatch(/\n\s+at /);
  });
});

describe("a switch", () => {
  it.each([
    ["1", true],
    ["yes", true],
    ["TRUE", true],
    ["0", false],
    ["false", false],
  ])("set to %s is %s", async (value, isOn) => {
    const { stdout } = await mfgcast(["solve", "problem.json", `--json=${value}`], {
      cwd: scratchFolder(problemFile()),
    });
    expect(stdout.startsWith("{")).toBe(isOn);
  });
});

it("carries the licences of what it bundles", () => {
  const notices = readFileSync(join(inject("cli"), "../licenses.txt"), "utf8");
  for (const name of ["yargs", "zod", "@tensorflow/tfjs-core", "@e965/xlsx", "hyparquet"])
    expect(notices).toContain(`## ${name} `);
  expect(notices).toContain("Apache License");
});

describe("stdout", () => {
  const large = problemFile({ grid: { space: [201], time: 101 } });
  const args = ["solve", "problem.json", "--json", "--max-iterations", "0"];

  it("delivers a large document to a slow reader", async () => {
    const { child, done } = start(args, { cwd: scratchFolder(large) });
    await once(child.stdout, "data");
    child.stdout.pause();
    await setTimeout(200);
    child.stdout.resume();
    const { stdout } = await done;
    expect(stdout.length).toBeGreaterThan(500_000);
    expect(JSON.parse(stdout).m).toHaveLength(101);
  });

  it("ends quietly when the reader leaves", async () => {
    const { child, done } = start(args, { cwd: scratchFolder(large) });
    child.stdout.once("data", () => child.stdout.destroy());
    expect((await done).stderr).not.toMatch(/EPIPE|unexpected/);
  });
});

describe("--out", () => {
  it("replaces nothing when one file cannot be written", () => {
    const folder = scratchFolder({ "a.csv": "earlier" });
    expect(() => writeFiles(folder, { "a.csv": "later", [`${"b".repeat(300)}.csv`]: "" })).toThrow(/name too long/);
    mkdirSync(join(folder, "c.svg"));
    expect(() => writeFiles(folder, { "a.csv": "later", "c.svg": "" })).toThrow(/it is a folder/);
    expect(readdirSync(folder)).toEqual(["a.csv", "c.svg"]);
    expect(readFileSync(join(folder, "a.csv"), "utf8")).toBe("earlier");
  });

  it("puts the earlier files back when a rename fails halfway", async () => {
    const { renameSync: rename } = await vi.importActual<typeof import("node:fs")>("node:fs");
    const folder = scratchFolder({ "a.csv": "earlier", "c.csv": "earlier" });
    const busy = (): never => {
      throw Object.assign(new Error(), { errno: -constants.errno.EBUSY });
    };
    vi.mocked(renameSync).mockImplementationOnce(rename).mockImplementationOnce(rename).mockImplementationOnce(busy);
    expect(() => writeFiles(folder, { "a.csv": "later", "b.csv": "later", "c.csv": "later" })).toThrow(
      /Cannot write.*busy/,
    );
    expect(readdirSync(folder)).toEqual(["a.csv", "c.csv"]);
    for (const name of ["a.csv", "c.csv"]) expect(readFileSync(join(folder, name), "utf8")).toBe("earlier");
  });

  it("clears away the same command's earlier files, and no others", () => {
    const folder = scratchFolder({ "notes.txt": "mine" });
    writeFiles(folder, { "a.html": "1", "stale.csv": "1", "edited.csv": "1", "input.json": "1" });
    writeFiles(folder, { "other.csv": "1", "other.svg": "1" });
    writeFileSync(join(folder, "edited.csv"), "mine");
    const left = writeFiles(folder, { "a.html": "2", "b.csv": "2" }, [join(folder, "input.json")]);
    expect(left).toEqual(["edited.csv", "input.json"]);
    expect(readdirSync(folder).join(" ")).toBe(
      "a.html b.csv edited.csv input.json mfgcast-files.json notes.txt other.csv other.svg",
    );
  });

  it("refuses to replace another program's file of the manifest's name", () => {
    const folder = scratchFolder({ "mfgcast-files.json": "[]" });
    expect(() => writeFiles(folder, { "a.csv": "", "b.csv": "" })).toThrow(/not a list of files that mfgcast wrote/);
  });

  it("never replaces an input", () => {
    const folder = scratchFolder({ "a.csv": "input" });
    expect(() => writeFiles(folder, { "a.csv": "output" }, [join(folder, ".", "a.csv")])).toThrow(/replace the input/);
  });
});
