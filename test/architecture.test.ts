import { readdirSync, readFileSync } from "node:fs";
import { dirname, join, relative, sep } from "node:path";
import { fileURLToPath } from "node:url";
import { expect, test } from "vitest";

const SOURCE = fileURLToPath(new URL("../src", import.meta.url));
const LAYERS =
  "common numerics problem backend functional solver data forecast experiments report web cli index.ts".split(" ");

const layerOf = (path: string) => LAYERS.indexOf(relative(SOURCE, path).split(sep)[0]);

const imports = readdirSync(SOURCE, { recursive: true, encoding: "utf8" })
  .filter((name) => /\.tsx?$/.test(name))
  .flatMap((name) => {
    const file = join(SOURCE, name);
    const found = readFileSync(file, "utf8").matchAll(/(?:from |import |import\()"([^"]+)"/g);
    return [...found].map(([, target]) => ({ file, target }));
  });

test("every folder has a place, and imports point down only", () => {
  expect(imports.length).toBeGreaterThan(100);
  const upward = ({ file, target }: (typeof imports)[number]) =>
    layerOf(file) < 0 || (target.startsWith(".") && layerOf(join(dirname(file), target)) > layerOf(file));
  expect(imports.filter(upward)).toEqual([]);
});

test("only the command line imports a Node API", () => {
  expect(imports.filter(({ file, target }) => target.startsWith("node:") && LAYERS[layerOf(file)] !== "cli")).toEqual(
    [],
  );
});

test("no module imports itself, however indirectly", () => {
  const moduleOf = (path: string) => relative(SOURCE, path).replace(/\.[jt]sx?$/, "");
  let edges = imports
    .filter(({ target }) => target.startsWith("."))
    .map(({ file, target }) => [moduleOf(file), moduleOf(join(dirname(file), target))]);
  // An import that is part of a cycle has both a successor and a predecessor.
  for (let before = Infinity; edges.length < before; ) {
    before = edges.length;
    const [importers, imported] = [0, 1].map((end) => new Set(edges.map((edge) => edge[end])));
    edges = edges.filter(([from, to]) => importers.has(to) && imported.has(from));
  }
  expect(edges).toEqual([]);
});
