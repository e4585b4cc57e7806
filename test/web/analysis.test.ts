import { readFileSync } from "node:fs";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { InputError } from "../../src/common/errors.js";
import { choicesSchema, freeName, newAnalysis } from "../../src/web/analysis/analysis.js";
import { corrected } from "../../src/web/analysis/corrections.js";
import { analysisFromFile, analysisToJson, isAnalysisFile } from "../../src/web/analysis/file.js";
import { periodsAhead } from "../../src/web/analysis/request.js";
import { parseDates, parseNames, parseRanges } from "../../src/web/analysis/typed.js";

const VERSION_1 = readFileSync(new URL("../stored/analysis-1.mfgcast.json", import.meta.url), "utf8");
const opened = (text: string) => analysisFromFile(new File([text], "a.json"));

describe("an analysis's file", () => {
  it("of version 1 opens whole", async () => {
    const { choices, files } = await opened(VERSION_1);
    expect(choices).toMatchObject(JSON.parse(VERSION_1).choices);
    expect(await files[0].text()).toMatch(/^date,bad,neutral,good\n2024-01-01,100,300,500\n/);
  });

  it("carries any bytes and any title, and is told from data", async () => {
    const bytes = fc.uint8Array({ maxLength: 60_000, size: "max" });
    const property = fc.asyncProperty(bytes, fc.string({ unit: "grapheme" }), async (content, title) => {
      const analysis = newAnalysis([new File([content], title)], choicesSchema.parse({ title }));
      const file = new File([JSON.stringify(await analysisToJson(analysis), null, 2)], "renamed");
      const { choices, files } = await analysisFromFile(file);
      expect([choices, files[0].name]).toEqual([analysis.choices, title]);
      expect(Buffer.from(await files[0].arrayBuffer()).equals(content)).toBe(true);
      expect([await isAnalysisFile(file), await isAnalysisFile(files[0])]).toEqual([true, false]);
    });
    await fc.assert(property, { seed: 1, numRuns: 15 });
  });

  it("is refused if it is damaged, cut short or of a later version", async () => {
    const at = VERSION_1.indexOf("gzipBase64") + 80;
    const damaged = VERSION_1.slice(0, at) + (VERSION_1[at] === "A" ? "B" : "A") + VERSION_1.slice(at + 1);
    await expect(opened(damaged)).rejects.toThrow(/"survey.csv" is damaged/);
    await expect(opened(VERSION_1.slice(0, -20))).rejects.toThrow(/not valid JSON/);
    await expect(opened(VERSION_1.replace('"version": 1', '"version": 2, "more": 1'))).rejects.toThrow(/later mfgcast/);
  });
});

describe("what is typed", () => {
  it("as a range is read in any usual spelling", () => {
    const end = fc.integer({ min: -200, max: 200 }).map((tenths) => tenths / 10);
    const marks = fc.constantFrom("-", " - ", "–", " to ", ",", ", ", ":", "..", " ");
    const property = fc.property(end, end, marks, (first, last, mark) => {
      expect(parseRanges(`${first}${mark}${last}`)).toEqual([[first, last]]);
    });
    fc.assert(property, { seed: 1, numRuns: 500 });
    for (const text of ["10", "low to high", "1,2,3"]) expect(() => parseRanges(text)).toThrow(InputError);
  });

  it("as levels is parted by lines, or else by commas", () => {
    expect(parseNames("bad, so-so ,good\n")).toEqual(["bad", "so-so", "good"]);
    expect(parseNames("no, never\nyes")).toEqual(["no, never", "yes"]);
  });

  it("as dates must be on the calendar", () => {
    expect(parseDates("2024-02-29; 2024-04")).toEqual(["2024-02-29", "2024-04-01"]);
    for (const text of ["2023-02-29", "1/4/2024", "2024-13"]) expect(() => parseDates(text)).toThrow(/is not a date/);
  });
});

it("a correction drops those that described what it replaces, and no others", () => {
  const given = { score: ["a"], levels: ["x", "y"], period: "week" as const };
  expect(corrected(given, { score: ["b"] })).toEqual({ score: ["b"], period: "week" });
  expect(corrected(given, { score: ["a"], by: "c" })).toEqual({ ...given, by: "c" });
  expect(corrected({ range: [[0, 9]] }, { score: ["a"] }, { score: ["a"] })).toEqual({ range: [[0, 9]], score: ["a"] });
});

it("a horizon keeps its length of time, within the limits", () => {
  const choices = choicesSchema.parse({ horizon: { count: 6, period: "month" } });
  const periods = ["day", "week", "month", "quarter", "year"] as const;
  expect(periods.map((period) => periodsAhead(choices, period))).toEqual([120, 26, 6, 2, 1]);
});

it("a free name is never one that is taken", () => {
  expect(freeName("Scenario 1", ["Scenario 1", "Scenario 2"])).toBe("Scenario 3");
  expect(freeName("what if", ["what if"])).toBe("what if 2");
});
