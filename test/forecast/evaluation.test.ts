import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { Baselines } from "../../src/forecast/evaluation/baselines.js";
import { createRuler, type Ruler } from "../../src/forecast/evaluation/distances.js";
import { verdictOn } from "../../src/forecast/evaluation/verdict.js";
import { levelsOf } from "../../src/forecast/levels.js";
import type { Errors, HorizonScores } from "../../src/forecast/types.js";
import { autoregression, distance, positions, seriesOf, sum } from "./series.js";

const rulerFor = (...shape: number[]): Ruler => createRuler(levelsOf(seriesOf([[1]], { shape }).axes));

function histogram(people: number[], levels: number): Float64Array {
  return Float64Array.from(
    { length: levels },
    (_, level) => people.filter((own) => own === level).length / people.length,
  );
}

describe("distances", () => {
  it("Wasserstein is the average move when people are paired off in order", () => {
    const people = fc.array(fc.nat(6), { minLength: 10, maxLength: 10 }).map((levels) => levels.toSorted());
    const x = positions(7);
    const property = fc.property(people, people, (a, b) => {
      const moves = sum(a.map((level, i) => Math.abs(x[level] - x[b[i]])));
      expect(rulerFor(7).wasserstein(histogram(a, 7), histogram(b, 7))).toBeCloseTo(moves / 10, 12);
    });
    fc.assert(property, { seed: 1 });
  });

  it("the ranked probability score averages the squared cumulative gaps", () => {
    const { rankedProbability } = rulerFor(3).errors(Float64Array.of(0.2, 0.5, 0.3), Float64Array.of(0.5, 0.1, 0.4));
    expect(rankedProbability).toBeCloseTo((0.3 ** 2 + 0.1 ** 2) / 2, 12);
  });

  it("on two axes they see a move, and a change of dependence with the same margins", () => {
    const moved = rulerFor(2, 3).errors(histogram([0], 6), histogram([1], 6));
    expect([moved.wasserstein, moved.meanError]).toEqual([expect.closeTo((1 + Math.SQRT2) / 4, 12), 1]);
    expect(rulerFor(2, 2).wasserstein(histogram([0, 3], 4), histogram([1, 2], 4))).toBeCloseTo(Math.SQRT1_2, 12);
  });
});

describe("baselines", () => {
  function after(shares: number[]): ReturnType<Baselines["forecasts"]> {
    const baselines = new Baselines(rulerFor(2), 4);
    for (const observation of seriesOf(shares.map((share) => [share, 1 - share])).observations)
      baselines.observe(observation);
    return baselines.forecasts();
  }

  it("are the last shares and the average shares", () => {
    const { persistence, historicalMean } = after([0.2, 0.3, 0.7]);
    expect(distance([persistence[0], historicalMean[0]], [0.7, 0.4])).toBeLessThan(1e-12);
  });

  it("smoothing follows a trend closely, and averages noise away", () => {
    expect(after(Array.from({ length: 30 }, (_, i) => 0.02 * i)).smoothing[0]).toBeCloseTo(0.58, 12);
    expect(after([...autoregression(200, 0, 0.05, 1), 0.2].map((x) => 0.5 + x)).smoothing[0]).toBeCloseTo(0.5, 1);
  });
});

describe("the verdict", () => {
  const errors = (rankedProbability: number): Errors => ({ wasserstein: 0, rankedProbability, meanError: 0 });
  const scoresAt = (horizon: number, persistence: number): HorizonScores => ({
    horizon,
    count: 10,
    model: errors(1),
    smoothing: errors(0.9),
    persistence: errors(persistence),
    historicalMean: errors(1.001),
    coverage: { "80": { mean: 0.7, shares: 0.8 }, "95": { mean: 0.9, shares: 1 } },
  });

  it("names no winner among errors that are all rounding", () => {
    const exact = { ...scoresAt(1, 0), model: errors(1e-16) };
    expect(verdictOn([exact])[1]).toBe("The model is level with persistence.");
  });

  it("says plainly when a baseline wins", () => {
    expect(verdictOn([scoresAt(1, 0.9), scoresAt(2, 1.6)])).toEqual([
      "Tuned exponential smoothing beats the model: its error is 10.0% lower.",
      "The model beats persistence: its error is 20.0% lower, though persistence wins at horizon 1.",
      "The model is level with the historical mean.",
      "The 80% intervals held 70% of the means and 80% of the shares.",
      "The 95% intervals held 90% of the means and 100% of the shares.",
    ]);
  });
});
