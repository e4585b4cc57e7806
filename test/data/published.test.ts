import { readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import yargs from "yargs";
import { readOptions, withDataFlags } from "../../src/cli/data/flags.js";
import { readSeries } from "../../src/data/read-series.js";
import { lacksShared, sharedPath } from "../support/shared.js";
import { expectSameSeries } from "./tables.js";

const contentOf = (name: string): Buffer => readFileSync(sharedPath(`files/${name}`));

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
