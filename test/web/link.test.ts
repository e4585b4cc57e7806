import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { InputError } from "../../src/common/errors.js";
import { paperCase } from "../../src/experiments/paper/case.js";
import { runPaperTest } from "../../src/experiments/paper/run.js";
import { PAPER_TEST_NAMES, PAPER_TESTS } from "../../src/experiments/paper/tests.js";
import { solve } from "../../src/solver/solve.js";
import { labCase } from "../../src/web/lab/case.js";
import { fromLink, toLink } from "../../src/web/lab/link.js";
import { FIRST_SETTINGS, RANGES, testSettings } from "../../src/web/lab/settings.js";

/** As the first release wrote it. Never edit this: such links are out in the world. */
const VERSION_1 =
  "#lab?v=1&u=cos%282+*+pi+*+x%29&m0=0.5&kernel=1+%2B+x+*+y&ideal=false&horizon=0.6&nodes=41&noise=0.01&seed=7" +
  "&lambda=1.5&alpha=1e-7&method=paper&optimizer=adam&metric=gauss-newton&gradient=analytic&backend=wasm";

describe("a Lab link", () => {
  it("of version 1 keeps its meaning", () => {
    const settings = fromLink(VERSION_1) as typeof FIRST_SETTINGS;
    expect(settings).toMatchObject({
      optimizer: "adam",
      metric: "gauss-newton",
      gradient: "analytic",
      backend: "wasm",
    });
    const { problem, truth } = labCase(settings);
    expect(truth).toBeUndefined();
    expect(problem).toMatchObject({
      horizon: 0.6,
      grid: { space: [41], time: 13 },
      kernel: "1 + x * y",
      method: "paper",
      parameters: { lambda: 1.5, alpha: 1e-7 },
    });
    // The noise is 1% of the 2-norm of 41 values of 0.5, spread uniformly.
    expect(problem.noise?.m0).toBeCloseTo((0.01 * 0.5 * Math.sqrt(41)) / Math.sqrt(3), 12);
  });

  it("carries any settings through a browser's address unchanged", () => {
    const within = ({ min, max }: { min: number; max: number }) => fc.double({ min, max, noNaN: true });
    const settings = fc.record({
      u: fc.string({ unit: "grapheme" }),
      kernel: fc.string(),
      file: fc.option(fc.json(), { nil: undefined }),
      ideal: fc.boolean(),
      lambda: within(RANGES.lambda),
      noise: within(RANGES.noise),
      horizon: within(RANGES.horizon),
      alpha: fc.oneof(fc.constant("auto" as const), within({ min: 1e-8, max: 10 })),
    });
    const property = fc.property(settings, (part) => {
      const all = { ...FIRST_SETTINGS, ...part };
      expect(fromLink(new URL(toLink(all), "http://127.0.0.1/").hash)).toEqual(all);
    });
    fc.assert(property, { seed: 1 });
  });

  it("is refused wherever it is cut short", () => {
    for (let length = "#lab?v".length; length < VERSION_1.length; length++) {
      expect(() => fromLink(VERSION_1.slice(0, length))).toThrow(InputError);
    }
  });

  it.each([
    ["v=1", "v=2", /version is "2".*later/],
    ["v=1&", "", /no version/],
    ["lambda=1.5", "lambda=", /lambda: expected "auto" or a number.*, but found ""/],
    ["lambda=1.5", "lambda=99", /lambda: .*3.*99/],
    ["nodes=41", "nodes=100000", /nodes: .*161/],
    ["alpha=1e-7", "alpha=0", /alpha: /],
    ["backend=wasm", "backend=tensorflow", /backend: .*webgl.*"tensorflow"/],
    ["seed=7", "seed=7&seed=8", /"seed" twice/],
    ["seed=7", "seed=7&colour=red", /unknown key "colour"/],
    ["&seed=7", "", /lacks seed/],
  ])("with %s changed to %s is refused by name", (good, bad, message) => {
    expect(() => fromLink(VERSION_1.replace(good, bad))).toThrow(message);
  });
});

it.each(["paper", "robust"] as const)("the Lab at first finds the paper command's J under %s", async (method) => {
  const { solution } = await runPaperTest("1.1", {}, { method });
  expect((await solve(labCase({ ...FIRST_SETTINGS, method }).problem)).J).toBe(solution.J);
});

it.each(PAPER_TEST_NAMES)("the Lab poses test %s as the paper command does", (name) => {
  const { description: _, ...expected } = paperCase(PAPER_TESTS[name]).problem;
  expect(labCase({ ...FIRST_SETTINGS, ...testSettings(name) }).problem).toMatchObject(expected);
});
