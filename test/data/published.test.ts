import { readdirSync, readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import yargs from "yargs";
import { readOptions, withDataFlags } from "../../src/cli/data/flags.js";
import { readSeries } from "../../src/data/read-series.js";
import { lacksShared, sharedPath } from "../support/shared.js";
import { expectSameSeries } from "./tables.js";

const contentOf = (name: string, folder = "files"): Buffer => readFileSync(sharedPath(`${folder}/${name}`));

describe.skipIf(lacksShared("data"))("published polls and panels", () => {
  const names = lacksShared("data")
    ? []
    : readdirSync(sharedPath("data")).filter((name) => /^(polls|panel|michigan)-/.test(name));

  it.each(names)("%s has all its levels in the file's order, and a hint at its second column", async (name) => {
    const content = readFileSync(sharedPath(`data/${name}`));
    const [, column, ...levels] = String(content)
      .split(/\r?\n/, 1)[0]
      .split(",")
      .filter((heading) => heading !== "n");
    const option = name.startsWith("polls") ? "pollster" : "by";
    const [plain, split] = [await readSeries(content), await readSeries(content, { [option]: column })];
    expect([plain.settings.levels, split.settings.levels]).toEqual([levels, levels]);
    expect([...plain.notes, ...plain.warnings].join()).toContain(`--${option} ${column}`);
    expect((split.groups ?? split.series.polls)?.length).toBeGreaterThan(1);
  });
});

describe.skipIf(lacksShared("files"))("files in the layouts of real exports", () => {
  const cases = lacksShared("files") ? [] : JSON.parse(String(contentOf("cases.json")));

  it.each<any>(cases)("$file reads as its plain twin", async ({ file, clean, flags }) => {
    const options = readOptions(withDataFlags(yargs(["--data", file, ...flags])).parseSync());
    const { series, settings, warnings } = await readSeries(contentOf(file), options);
    expectSameSeries(series, (await readSeries(contentOf(clean))).series);
    expect(warnings).toEqual([]);
    expect((await readSeries(contentOf(file), settings)).series).toEqual(series);
  });
});

describe.skipIf(lacksShared("faults"))("files that were misread or refused", () => {
  const cases = lacksShared("faults") ? [] : JSON.parse(String(contentOf("cases.json", "faults")));
  // The one has a twin for its forecast alone, and the other gets a question.
  const twins = cases.filter(({ file }: { file: string }) => !/^(one-review|stars-beside)/.test(file));

  it.each<any>(twins)("$file reads as its plain twin", async ({ file, clean, flags }) => {
    const options = readOptions(withDataFlags(yargs(["--data", file, ...flags])).parseSync());
    const [read, twin] = [
      await readSeries(contentOf(file, "faults"), options),
      await readSeries(contentOf(clean, "faults")),
    ];
    expect(read.series.observations).toEqual(
      twin.series.observations.map((each) => ({
        ...each,
        shares: each.shares.map((share) => expect.closeTo(share, 6)),
      })),
    );
  });
});
