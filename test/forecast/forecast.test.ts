import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { forecast } from "../../src/forecast/forecast.js";
import type { ForecastProgress } from "../../src/forecast/options.js";
import { autoregression, bell, cut, distance, meanOf, pollsOf, seriesOf, sum, twoAxisPolls } from "./series.js";

const swings = pollsOf(autoregression(60, 0.8, 0.06, 1));
const level = (count: number, centre: number): number[] => new Array(count).fill(centre);

describe("forecast", () => {
  it("continues the dates, and gives each period's mean from its shares", async () => {
    const { origin, periods, status, trustedPeriods, warnings } = await forecast(swings, { horizon: 3 });
    expect([origin, status, trustedPeriods, warnings]).toEqual(["2019-02-18", "converged", 3, []]);
    expect(periods.map(({ date }) => date)).toEqual(["2019-02-25", "2019-03-04", "2019-03-11"]);
    for (const { shares, mean } of periods) expect(mean).toBeCloseTo(meanOf(shares), 12);
  });

  it("gives distributions inside nested intervals, whatever the series", async () => {
    const tables = fc.integer({ min: 2, max: 7 }).chain((levels) => {
      const row = fc.array(fc.nat(30), { minLength: levels, maxLength: levels }).filter((counts) => sum(counts) > 0);
      return fc.array(fc.tuple(row, fc.constantFrom(1, 1, 1, 2, 40)), { minLength: 6, maxLength: 20 });
    });
    const options = fc.record({
      horizon: fc.integer({ min: 1, max: 9 }),
      kernel: fc.boolean(),
      momentum: fc.boolean(),
    });
    const property = fc.asyncProperty(
      tables,
      fc.constantFrom("day", "week", "quarter"),
      options,
      async (table, period, chosen) => {
        const steps = table.map((_, index) => sum(table.slice(1, index + 1).map(([, gap]) => gap)));
        const result = await forecast(
          seriesOf(
            table.map(([row]) => row),
            { period, steps },
          ),
          chosen,
        );
        expect(result.status).toBe("converged");
        for (const { shares, mean, intervals } of result.periods) {
          expect(sum(shares)).toBeCloseTo(1, 12);
          const [narrow, wide] = [intervals["80"], intervals["95"]].map((each) => [each.mean, ...each.shares]);
          for (const [i, value] of [mean, ...shares].entries()) {
            const chain = [i === 0 ? -1 : 0, wide[i][0], narrow[i][0], value, narrow[i][1], wide[i][1], 1];
            expect(chain.every(Number.isFinite)).toBe(true);
            expect(chain).toEqual(chain.toSorted((a, b) => a - b));
          }
        }
      },
    );
    await fc.assert(property, { seed: 1, numRuns: 40 });
  });

  it.each([
    ["a bell", bell(0.2, 9), 1e-5],
    ["two camps", [0.4, 0, 0, 0, 0, 0, 0.6], 1e-3],
    ["unanimity", [0, 1, 0], 1e-3],
  ])("keeps a series that never changes: %s", async (_, shares, tolerance) => {
    const { periods, status } = await forecast(seriesOf(new Array(12).fill(shares), { period: "day" }));
    expect(status).toBe("converged");
    for (const period of periods) {
      expect(distance(period.shares, shares)).toBeLessThan(tolerance);
      for (const [i, [low, high]] of period.intervals["80"].shares.entries()) {
        expect(Math.max(low - shares[i], shares[i] - high)).toBeLessThan(1e-5);
      }
    }
  });

  it("mirrors the forecast of a mirrored series", async () => {
    const observations = swings.observations.map((each) => ({ ...each, shares: each.shares.toReversed() }));
    const [usual, mirrored] = [await forecast(swings), await forecast({ ...swings, observations })];
    expect(distance(usual.periods[3].shares, mirrored.periods[3].shares.toReversed())).toBeLessThan(1e-6);
  });

  it("lets a swing fade at the rate that past swings did", async () => {
    const centres = autoregression(300, 0.75, 0.05, 2);
    centres.push(0.1, 0.18, 0.24);
    const { periods } = await forecast(pollsOf(centres, { sampleSize: 5000 }));
    for (const [lag, { mean }] of periods.entries()) {
      expect(Math.abs(mean - meanOf(bell(0.24 * 0.75 ** (lag + 1))))).toBeLessThan(0.03);
    }
  });

  it("follows a lasting change", async () => {
    const { periods } = await forecast(pollsOf([...level(40, -0.2), ...level(8, 0.3)]));
    expect(Math.abs(periods[0].mean - meanOf(bell(0.3)))).toBeLessThan(0.05);
  });

  it("is moved far less by a period with few answers", async () => {
    const shiftBy = async (sampleSize: number): Promise<number> => {
      const series = pollsOf(autoregression(50, 1, 0.02, 3));
      const before = (await forecast(cut(series, 49))).periods[1].mean;
      series.observations[49] = { ...series.observations[49], shares: bell(before + 0.06), sampleSize };
      return Math.abs((await forecast(series)).periods[0].mean - before);
    };
    expect(await shiftBy(3)).toBeLessThan((await shiftBy(1000)) / 10);
  });

  it("finds a weekday effect across gaps, names it, and drops it on request", async () => {
    const steps = Array.from({ length: 84 }, (_, step) => step).filter((step) => step % 10 !== 4);
    const series = pollsOf(
      steps.map((step) => (step % 7 === 5 ? 0.2 : 0)),
      { period: "day", steps },
    );
    const { periods, description } = await forecast(series, { horizon: 14 });
    for (const { date, mean } of periods) {
      expect(Math.abs(mean - meanOf(bell(new Date(date).getUTCDay() === 6 ? 0.2 : 0)))).toBeLessThan(0.03);
    }
    expect(description.join(" ")).toMatch(/\+0\.1\d\d on Saturdays/);
    const flat = (await forecast(series, { horizon: 7, seasonal: false })).periods.map(({ mean }) => mean);
    expect(Math.max(...flat) - Math.min(...flat)).toBeLessThan(0.03);
  });

  it("continues a steady trend, with momentum or without", async () => {
    const series = pollsOf(
      Array.from({ length: 50 }, (_, step) => -0.4 + 0.015 * step),
      { sampleSize: 20_000 },
    );
    const rise = async (momentum: boolean): Promise<number> => {
      const { periods } = await forecast(series, { momentum });
      return periods[3].mean - periods[0].mean;
    };
    const truth = meanOf(bell(-0.4 + 0.015 * 53)) - meanOf(bell(-0.4 + 0.015 * 50));
    for (const momentum of [true, false]) expect(Math.abs((await rise(momentum)) / truth - 1)).toBeLessThan(0.25);
  });

  it("forecasts two axes, each about its own mean", async () => {
    const { periods } = await forecast(twoAxisPolls(80), { horizon: 12 });
    const { shares, mean, means, intervals } = periods[11];
    expect(shares).toHaveLength(12);
    expect(mean).toBe(means[0]);
    expect(distance(means, [meanOf(bell(0.3, 4)), meanOf(bell(-0.4, 3, 0.7))])).toBeLessThan(0.12);
    expect(intervals["80"].means).toHaveLength(2);
  });

  it("reports a solve that did not converge", async () => {
    const { status, warnings } = await forecast(pollsOf([...autoregression(60, 0.7, 0.1, 1), 0.4]), {
      maxIterations: 0,
    });
    expect(status).toBe("iteration-limit");
    expect(warnings.join(" ")).toMatch(/points from the calibrated model/);
  });

  it("keeps the 95% interval round the 80% one when errors grow fast", async () => {
    const centres = Array.from({ length: 120 }, (_, step) => (-1) ** step * 0.5 * 0.85 ** (120 - step));
    for (const { intervals } of (await forecast(seriesOf(centres.map((centre) => bell(centre))))).periods) {
      expect(intervals["95"].mean[1]).toBeGreaterThanOrEqual(intervals["80"].mean[1]);
    }
  });

  it("warns that a short history makes rough intervals", async () => {
    expect((await forecast(pollsOf(level(12, 0)))).warnings.join(" ")).toMatch(/12 weeks.*rough/);
  });

  it("reports progress, and stops when cancelled", async () => {
    const seen: ForecastProgress[] = [];
    await forecast(swings, { onProgress: (progress) => seen.push(progress) });
    expect(seen.map(({ done, total }) => done / total)).toEqual(seen.map((_, index) => (index + 1) / seen.length));
    const controller = new AbortController();
    const cancelled = forecast(swings, { signal: controller.signal, onProgress: () => controller.abort("enough") });
    await expect(cancelled).rejects.toBe("enough");
  });
});

describe("what a forecast says of itself", () => {
  const trend = (slope: number) => Array.from({ length: 8 }, (_, step) => bell(slope * step));

  it.each([0.05, -0.05])("names a steady slope of %d", async (slope) => {
    const { description } = await forecast(seriesOf(trend(slope), { sampleSize: 5000 }));
    expect(description.join()).toContain(`A trend moves the mean by ${slope > 0 ? "+" : "−"}0.0`);
  });

  it("names no best month before any month has come twice", async () => {
    const { description } = await forecast(seriesOf(trend(0.05), { period: "month" }));
    expect(description.at(-1)).toMatch(/^No season has come round twice/);
  });
});
