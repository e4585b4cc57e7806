import fc from "fast-check";
import Papa from "papaparse";
import { describe, expect, it } from "vitest";
import { recordsToCsv, toCsv } from "../../src/report/csv.js";
import { solutionSummary } from "../../src/report/solution/summary.js";
import { formatNumber, markdownTable, printable, textTable } from "../../src/report/text.js";
import { solve } from "../../src/solver/solve.js";

describe("CSV", () => {
  const readBack = (cell: string | number): string =>
    Papa.parse<string[]>(toCsv(["a", "b"], [[cell, 0]]), { delimiter: ",", newline: "\n" }).data[1][0];

  it.each(["=1+1", "+A1", "-2+3", "@SUM(A1)", " =1", "=a\nb", "\t=1", "-1\n=1"])("defuses %j", (text) => {
    expect(readBack(text)).toBe(`'${text}`);
  });

  it("keeps numbers and numeric labels as they are", () => {
    expect([-0.25, "-1", "+2.5"].map(readBack)).toEqual(["-0.25", "-1", "+2.5"]);
  });

  it("loses no text", () => {
    fc.assert(
      fc.property(fc.string({ unit: "binary-ascii" }), (text) => [text, `'${text}`].includes(readBack(text))),
      { seed: 1 },
    );
  });

  it("gives every key of any record a column", () => {
    expect(recordsToCsv([{ a: 1 }, { b: "x", a: 2 }])).toBe("a,b\n1,\n2,x\n");
  });
});

describe("text", () => {
  it("aligns text left and numbers right", () => {
    expect(
      textTable(
        ["name", "J"],
        [
          ["a", 0.5],
          ["longer", 12],
        ],
      ),
    ).toBe("name        J\na       0.500\nlonger     12");
  });

  it("keeps a cell inside its Markdown column", () => {
    expect(markdownTable(["name"], [["a|b"]])).toBe("| name |\n| ---- |\n| a\\|b |");
  });

  it("spells out terminal escapes", () => {
    expect(printable("a\u001b[2J\u202eb\nc")).toBe("a\\u001b[2J\\u202eb\nc");
  });

  it("rounds to significant digits", () => {
    expect([1234.56, 999.9, 0.012345, 1.5e-7, 2e9, 0].map((value) => formatNumber(value))).toEqual([
      "1235",
      "1000",
      "0.0123",
      "1.50e-7",
      "2.00e9",
      "0",
    ]);
  });
});

describe("a solution's summary", () => {
  it("has a row for the time at which F is largest", async () => {
    const solution = await solve({ horizon: 1, grid: { space: [3], time: 21 }, u0: 0, m0: 1 }, { maxIterations: 0 });
    const relativeCost = solution.relativeCost.map((_, step) => (step === 0 ? 0.75 : 0.001));
    expect(solutionSummary({ ...solution, relativeCost })).toMatch(/^0\.05 +0\.750 /m);
  });
});
