import { readFile, writeFile } from "node:fs/promises";
import { join } from "node:path";
import { expect } from "vitest";
import { sh } from "./shell.js";

/** The only lines of the manual that are not run. */
const LEFT_OUT = {
  "runs the tests, and so these": /\bnpm (test|run test\S*)\b|\.ci\/run/,
  "serves until it is stopped": /\bmfgcast web\b/,
  "rebuilds results/": /\bnpm run (benchmark|skill|studies)\b/,
};

function runnableLines(script: string): string {
  const lines = script.replaceAll("\\\n", "").split("\n");
  return lines.filter((line) => !Object.values(LEFT_OUT).some((rule) => rule.test(line.split(" #")[0]))).join("\n");
}

/** Runs the sh and js blocks of a page in order, each js block as a module of its own, and returns what they print. */
export async function runPage(page: string, folder: string): Promise<string> {
  const blocks = [...(await readFile(page, "utf8")).matchAll(/^```(sh|js)\n(.*?)^```$/gms)];
  expect(blocks.length, `blocks to run in ${page}`).toBeGreaterThan(0);
  let printed = "";
  for (const [index, [, language, code]] of blocks.entries()) {
    const module = `block-${index + 1}.mjs`;
    if (language === "js") await writeFile(join(folder, module), code);
    printed += await sh(folder, language === "js" ? `node ${module}` : runnableLines(code));
  }
  return printed;
}
