import { readdirSync, readFileSync } from "node:fs";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { openGrid } from "../../src/data/formats/open.js";
import { ReadError } from "../../src/data/read-error.js";
import { readSeries } from "../../src/data/read-series.js";
import { refusal } from "./tables.js";

const FOLDER = new URL("statistical/", import.meta.url);
const FILES = readdirSync(FOLDER).filter((name) => /\.(z?sav|dta)$/.test(name));
const contentOf = (name: string): Buffer => readFileSync(new URL(name, FOLDER));

async function cellsOf(bytes: Uint8Array): Promise<unknown[][]> {
  const grid = await openGrid(bytes, { settings: {}, notes: [], warnings: [], columns: [], sheets: [] });
  const rows = [...grid.rows()].map(({ cells }) =>
    cells.map((cell, column) => grid.valueLabels?.[column]?.get(cell) ?? cell),
  );
  return [grid.names ?? [], ...rows];
}

describe.each(FILES)("%s", (name) => {
  const bytes = contentOf(name);
  const options = { score: ["answer"], date: /-[67]\./.test(name) ? "date" : "interview_date" };

  it("has the cells that R reads", async () => {
    const lines = String(contentOf(`${name}.tsv`))
      .split("\n")
      .slice(0, -1);
    const expected = lines.map((line) =>
      line.split("\t").map((cell) => (/^-?[\d.]+(e\+\d+)?$/.test(cell) ? Number(cell) : cell)),
    );
    expect(await cellsOf(bytes)).toEqual(expected);
  });

  it("orders its labels by their words, and counts what is declared missing", async () => {
    const { settings, notes } = await readSeries(bytes, options);
    expect(settings.levels).toEqual(["strongly disagree", "disagree", "agree", "strongly agree"]);
    expect(notes.join()).toContain('Left out 2 rows with no value in "answer"');
  });

  it("is refused when cut short", async () => {
    for (let length = 12; length < bytes.length - 8; length += Math.ceil(bytes.length / 37)) {
      expect((await refusal(bytes.subarray(0, length), options)).message).toMatch(/cut short or damaged|Stata/);
    }
  });

  it("gives cells or a clear error, whichever bytes are damaged", async () => {
    const damage = fc.array(fc.tuple(fc.nat(bytes.length - 1), fc.constantFrom(0, 1, 127, 128, 255)), { minLength: 1 });
    const property = fc.asyncProperty(damage, async (changes) => {
      const copy = Uint8Array.from(bytes);
      for (const [position, value] of changes) copy[position] = value;
      await cellsOf(copy).catch((error) => expect(error).toBeInstanceOf(ReadError));
    });
    await fc.assert(property, { seed: 1, numRuns: 60 });
  });
});

it("reads Stata's months, quarters, halves, weeks and years", async () => {
  const [, row] = await cellsOf(contentOf("units.stata"));
  const days = ["2024-04-01", "2024-04-01", "2024-01-01", "2024-04-01", "2024-01-01"];
  expect(row.map((cell) => String(cell).slice(0, 10))).toEqual(days);
});

it("matches a labelled code in --where and --by by its label", async () => {
  const options = { score: ["answer"], date: "interview_date" };
  const { groups } = await readSeries(contentOf("bytecode.sav"), { ...options, by: "mode", where: ["answer!=Agree"] });
  expect(groups?.map(({ name }) => name)).toEqual(["Web", "(blank)", "Phone"]);
  expect(groups?.[0].series.axes[0].levels).toEqual(["strongly disagree", "disagree", "strongly agree"]);
});
