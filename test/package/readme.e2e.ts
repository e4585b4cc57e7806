import { readFile } from "node:fs/promises";
import { join } from "node:path";
import { beforeAll, expect, it } from "vitest";
import { runPage } from "./manual.js";
import { cloneInto, useFolder } from "./shell.js";

const clone = useFolder();
beforeAll(() => cloneInto(clone));

it("the README's commands install, build and forecast in a fresh clone", async () => {
  expect(await runPage(join(clone, "README.md"), clone)).toContain("Forecast of the");
});

it("the README names only npm scripts that exist, also on lines that are not run", async () => {
  const read = (file: string): Promise<string> => readFile(join(clone, file), "utf8");
  const named = [...(await read("README.md")).matchAll(/\bnpm (?:run ([\w:-]+)|(test))/g)].map(
    ([, run, test]) => run ?? test,
  );
  expect(named).toContain("test");
  expect(Object.keys(JSON.parse(await read("package.json")).scripts)).toEqual(
    expect.arrayContaining([...new Set(named)]),
  );
});
