import { expect, it } from "vitest";
import { InputError } from "../../src/common/errors.js";
import { backtest } from "../../src/forecast/backtest.js";
import { forecast } from "../../src/forecast/forecast.js";
import { bell, cut, seriesOf } from "./series.js";

const rows = new Array(12).fill(bell(0, 3));
const series = seriesOf(rows);
const withEntry = (entry: object): any => ({
  ...series,
  observations: series.observations.with(3, { ...series.observations[3], ...entry }),
});

async function expectRefusal(work: Promise<unknown>, message: RegExp): Promise<void> {
  await expect(work).rejects.toBeInstanceOf(InputError);
  await expect(work).rejects.toThrow(message);
}

it.each<[string, any, RegExp]>([
  ["no series", undefined, /series is missing/],
  ["a short history", cut(series, 5), /too short.*5 weeks/],
  ["an unknown period", { ...series, period: "decade" }, /period.*"decade"/],
  ["one level", seriesOf(rows.map(() => [1])), /axes\[0\]\.levels/],
  ["too many levels", seriesOf(rows, { shape: [30, 30] }), /30 × 30 levels/],
  ["a missing share", withEntry({ shares: [0.5, 0.5] }), /observations\[3\]\.shares: expected 3/],
  ["percentages", withEntry({ shares: [20, 50, 30] }), /observations\[3\]\.shares.*100/],
  ["a negative share", withEntry({ shares: [-0.1, 0.6, 0.5] }), /observations\[3\]\.shares\[0\].*-0.1/],
  ["NaN", withEntry({ shares: [Number.NaN, 0.5, 0.5] }), /observations\[3\]\.shares\[0\].*NaN/],
  ["a bad date", withEntry({ date: "2018-02-30" }), /observations\[3\]\.date.*2018-02-30/],
  ["a repeated step", withEntry({ step: 2 }), /observations\[3\].*oldest first/],
  ["an empty sample", withEntry({ sampleSize: 0 }), /observations\[3\]\.sampleSize/],
])("refuses %s", async (_, value, message) => {
  for (const run of [forecast, backtest]) await expectRefusal(run(value), message);
});

it.each<[any, RegExp]>([
  [{ horizon: 0 }, /horizon.*1 to 120.*0/],
  [{ horizon: 2.5 }, /horizon.*2\.5/],
  [{ horizon: 121 }, /horizon.*121/],
  [{ horizen: 4 }, /unknown key "horizen"; the keys are horizon, .*seasonal, .*maxIterations/],
  [{ kernel: "yes" }, /kernel.*"yes"/],
  [{ backend: "abacus" }, /backend.*"abacus"/],
  [{ origins: 0 }, /origins/],
])("refuses the options %j", async (options, message) => {
  for (const run of [forecast, backtest]) await expectRefusal(run(series, options), message);
});

it("refuses a backtest with nothing to score", async () => {
  await expectRefusal(backtest(cut(series, 9)), /backtest needs at least 10/);
  await expectRefusal(
    backtest(seriesOf(rows, { steps: rows.map((_, i) => 7 * i) })),
    /no origin has data within 4 weeks/,
  );
});
