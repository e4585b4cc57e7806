// The filter, the smoother and the forecast variances, against plain conditioning of the Gaussian process that they stand for.
import { describe, expect, it } from "vitest";
import { seededRandom } from "../../src/common/random.js";
import { levelsOf } from "../../src/forecast/levels.js";
import {
  type Candidate,
  designOf,
  layoutOf,
  MOST_SEATS,
  QUICK,
  read,
  SLOW,
} from "../../src/forecast/model/components.js";
import { Ensemble } from "../../src/forecast/model/ensemble.js";
import { Filter } from "../../src/forecast/model/filter.js";
import type { Sample } from "../../src/forecast/model/samples.js";
import { smooth } from "../../src/forecast/model/smoother.js";
import { Uncertainty } from "../../src/forecast/model/uncertainty.js";
import { DEFAULT_TERMS } from "../../src/forecast/options.js";
import { seriesOf, sum } from "./series.js";

const levels = levelsOf(seriesOf([[1, 1]]).axes);
const PLAIN: Candidate = {
  prior: 1,
  levelVariance: 0.2,
  transients: [],
  trendVariance: 0,
  seasonVariance: 0,
  houseVariance: 0,
  houseStepVariance: 0,
  usesDrivers: false,
};

type Point = Pick<Sample, "step" | "time" | "pollster" | "drivers">;

/** Gauss's elimination. */
function solved(matrix: number[][], right: number[]): number[] {
  const rows = matrix.map((row, i) => [...row, right[i]]);
  for (const [i, pivot] of rows.entries())
    for (const row of rows.filter((other) => other !== pivot)) {
      const factor = row[i] / pivot[i];
      for (let j = 0; j < row.length; j++) row[j] -= factor * pivot[j];
    }
  return rows.map((row, i) => row[rows.length] / row[i]);
}

function check(candidate: Candidate, kernel: (a: Point, b: Point) => number, points: Point[], layout = layoutOf(0)) {
  const { normal, uniform } = seededRandom(1);
  const samples = points.map((point): Sample => {
    const share = 0.5 + 0.05 * normal();
    const houses: Sample["houses"] = point.pollster === undefined ? [] : [[point.pollster, 1]];
    return { ...point, houses, shares: Float64Array.of(1 - share, share), sampleSize: 200 + 2000 * uniform() };
  });
  const ensemble = new Ensemble("series", layout, levels, "week", DEFAULT_TERMS);
  for (const sample of samples) ensemble.observe([sample]);
  const measurements = ensemble.measurements.all.map((each) => ({ ...each, tolerance: Infinity }));
  const whole = (a: Point, b: Point): number => 1e6 + candidate.levelVariance * Math.min(a.time, b.time) + kernel(a, b);
  const matrix = samples.map((a, i) => samples.map((b, j) => whole(a, b) + (i === j ? measurements[i].noise : 0)));
  const gains = (point: Point): number[] =>
    solved(
      matrix,
      samples.map((sample) => whole(sample, point)),
    );
  const meanAt = (point: Point): number => sum(gains(point).map((gain, i) => gain * samples[i].shares[1]));
  const between = (a: Point, b: Point): number =>
    whole(a, b) - sum(gains(a).map((gain, i) => gain * whole(samples[i], b)));

  const stops = samples.map(({ step, time, drivers }, index) => ({ step, time, drivers, after: index + 1 }));
  const { levels: smoothed, houses, filter } = smooth(candidate, layout, measurements, stops);
  for (const [index, stop] of stops.entries()) {
    if (houses.length > 0) expect(houses[index].mean[1]).toBeCloseTo(meanAt(samples[index]) - meanAt(stop), 6);
    expect(smoothed[index].mean[1]).toBeCloseTo(meanAt(stop), 6);
    expect(smoothed[index].variance).toBeCloseTo(between(stop, stop), 4);
  }
  const last = samples[samples.length - 1];
  const [near, far] = [1, 5].map((lead) => ({ drivers: last.drivers, step: last.step + lead, time: last.time + lead }));
  const uncertainty = new Uncertainty({ ...ensemble, filters: [filter] } as Ensemble, Float64Array.of(1), 0, last.step);
  expect(read(filter.mean, designOf(layout, far, 5), 2)[1]).toBeCloseTo(meanAt(far), 6);
  for (const other of [near, far])
    expect(uncertainty.between(other, far) / uncertainty.noise).toBeCloseTo(between(other, far), 4);
}

const gappy = [0, 1, 2, 3, 6, 7, 8, 12, 13, 14, 15, 17].map((step) => ({ step, time: step }));
const apart = (a: Point, b: Point): number => Math.abs(a.time - b.time);

describe("the model is the Gaussian process that its components describe", () => {
  it("with two transients, gaps and uneven noise", () => {
    const transients = [
      { row: QUICK, variance: 2 },
      { row: SLOW, variance: 5 },
    ];
    check({ ...PLAIN, transients }, (a, b) => 2 * 0.3 ** apart(a, b) + 5 * 0.95 ** apart(a, b), gappy);
  });

  it("with a trend: the running sum of a slope that fades", () => {
    const upTo = (time: number): number[] => [...Array(time).keys()];
    const kernel = (a: Point, b: Point): number =>
      sum(upTo(a.time).flatMap((s) => upTo(b.time).map((t) => 0.4 * 0.97 ** Math.abs(s - t))));
    check({ ...PLAIN, trendVariance: 0.4 }, kernel, gappy);
  });

  it("with a season of two phases, which are each other's opposites", () => {
    const kernel = (a: Point, b: Point): number =>
      (-1) ** (a.step + b.step) * 3 * (1 + 0.01 * Math.min(a.time, b.time));
    check({ ...PLAIN, seasonVariance: 3 }, kernel, gappy, layoutOf(2));
  });

  it("with an event that comes twice", () => {
    const lags = ({ step }: Point): number[] => [step - 2, step - 14].filter((lag) => lag >= -3 && lag <= 11);
    const kernel = (a: Point, b: Point): number =>
      sum(lags(a).flatMap((i) => lags(b).map((j) => 25 * 1.2 * 0.5 ** Math.abs(i - j))));
    check(PLAIN, kernel, gappy, layoutOf(0, [[2, 14]]));
  });

  it("with a driver", () => {
    const points = gappy.map((point) => ({ ...point, drivers: [Math.sin(point.step)] }));
    check({ ...PLAIN, usesDrivers: true }, (a, b) => 1.2e4 * a.drivers[0] * b.drivers[0], points, layoutOf(0, [], 1));
  });

  it("with house effects that drift, for polls on their own dates", () => {
    const polls = gappy.map(({ step }) => ({ step, time: 1.3 * step + 0.1 * (step % 3), pollster: step % 3 }));
    const kernel = (a: Point, b: Point): number =>
      a.pollster !== undefined && a.pollster === b.pollster ? 4 * Math.exp((-0.1 * apart(a, b)) / 8) : 0;
    check({ ...PLAIN, houseVariance: 4, houseStepVariance: 0.1 }, kernel, polls, layoutOf(0, [], 0, 3));
  });
});

it("keeps the house effect of a pollster that makes way for others, and uses it when it returns", () => {
  const order = [1, 0, 1, 0, 1, 0, ...Array.from({ length: MOST_SEATS + 5 }, (_, index) => index + 1), 0];
  const layout = layoutOf(0, [], 0, MOST_SEATS + 6);
  const ensemble = new Ensemble("polls", layout, levels, "week", DEFAULT_TERMS);
  for (const [step, pollster] of order.entries()) {
    const share = pollster === 0 ? 0.6 : 0.5;
    ensemble.observe([
      { step, time: step, pollster, houses: [[pollster, 1]], shares: Float64Array.of(1 - share, share) },
    ]);
  }
  const filter = new Filter({ ...PLAIN, levelVariance: 0, houseVariance: 10 }, layout, 2);
  for (const measurement of ensemble.measurements.all) {
    filter.predict(measurement);
    filter.update();
  }
  expect(ensemble.measurements.all.at(-1).seating).toBeDefined();
  expect(Math.abs(filter.error[1])).toBeLessThan(0.03);
});
