import { execFileSync } from "node:child_process";
import { expect, it } from "vitest";
import yargs from "yargs";
import { readOptions, withDataFlags } from "../../src/cli/data/flags.js";
import { asFlags, optionsIn, remediesIn, withoutFlags } from "../../src/data/flags.js";
import type { ReadOptions } from "../../src/data/options.js";
import { readSeries } from "../../src/data/read-series.js";
import { csv, day, refusal } from "./tables.js";

const scores = (...values: unknown[]): string => csv([["date", "q"], ...values.map((value) => [day(0), value])], ";");

it("turns every option into flags that a shell and the command line give back", () => {
  const options: Required<Omit<ReadOptions, "name">> = {
    ...{ date: "year,month", score: ["a, b", "it's"], text: "$post", levels: ["-", "+"], amount: null, bins: [5, 7] },
    ...{
      range: [
        [-2, 2],
        [5, 1],
      ],
      missing: "zero",
      nonAnswers: "keep",
      values: "counts",
      weight: "w",
      count: null,
    },
    ...{
      pollster: "the firm",
      by: '"x"',
      driver: ["price", "rate"],
      where: ["a=1", "b!=2"],
      from: day(0),
      until: day(9),
    },
    ...{ period: "week", dateOrder: "dmy", decimal: "comma", separator: "\t", encoding: "utf-8", sheet: "Sheet 1" },
  };
  const words = String(execFileSync("sh", ["-c", `printf '%s\\n' ${asFlags({ name: "x", ...options })}`]))
    .split("\n")
    .slice(0, -1);
  expect(readOptions(withDataFlags(yargs(["--data", "x", ...words])).parseSync())).toEqual(options);
});

it("takes the flags out of a message, but not out of the user's own text", () => {
  const message = `"a (--by b)" is odd (--date-order). Say so (${asFlags({ by: "x (y)" })}), or not (--range 5,1).`;
  expect(withoutFlags(message)).toBe('"a (--by b)" is odd. Say so, or not.');
  expect(optionsIn(message)).toEqual(["dateOrder", "by", "range"]);
  expect(remediesIn(message)).toEqual([{ by: "x (y)" }, { range: [[5, 1]] }]);
});

it.each<[string, string, RegExp, ReadOptions?]>([
  ["codes for no answer", scores(2, 1, 3, 4, 5, 98, 99), /line 7.*: 98 is off the scale of the other scores, 1 to 5/],
  ["a scale that is not recognised", scores(2, 6, 9), /the scores in "q" run from 2 to 9/],
  ["marks out of 100", scores(20.5, 87), /run from 20.5 to 87/],
  [
    "an answer that is not listed",
    scores("good", "bad", "odd"),
    /"odd" is not one of the levels/,
    { levels: ["bad", "good"] },
  ],
  ["dates that read two ways", "date,bad,good\n01/02/2024,1,2\n", /several ways/],
  ["numbers that read two ways", "date;bad;good\n2024-01-01;1,234;2\n", /decimal or thousands/],
  ["an empty level", "date,bad,neutral,good\n2024-01-01,1,,2\n", /no value in "neutral"/],
])("blames the right thing for %s, and each remedy works", async (_, file, blame, given = {}) => {
  const { reason, option, choices } = await refusal(file, given);
  expect(reason).toMatch(blame);
  expect([reason.includes("--"), option === undefined, choices.length === 0]).toEqual([false, false, false]);
  for (const { options } of choices) await readSeries(file, { ...given, ...options });
});

it("offers every likely score, not only those that tie", async () => {
  const rows = Array.from({ length: 60 }, (_, row) => [day(row % 6), 1 + (row % 5), Math.sin(row), Math.cos(3 * row)]);
  const { choices } = await refusal(csv([["date", "Ratings", "Heading compound", "Body compound"], ...rows]));
  expect(choices.map(({ options }) => options.score)).toContainEqual(["Ratings"]);
});
