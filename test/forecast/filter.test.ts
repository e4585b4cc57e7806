import { expect, it } from "vitest";
import type { Candidate } from "../../src/forecast/calibration/candidates.js";
import { Filter } from "../../src/forecast/calibration/filter.js";
import { EQUILIBRIUM, TRANSIENT } from "../../src/forecast/calibration/state.js";
import { levelsOf } from "../../src/forecast/levels.js";
import { autoregression, seriesOf, sum } from "./series.js";

const levels = levelsOf(seriesOf([[1, 1]]).axes);
const candidate: Candidate = {
  wander: 0.2,
  transient: 1.5,
  persistence: 0.75,
  drift: 0,
  season: 0,
  lean: 0,
  leanWander: 0,
  surprise: "ordinary",
  prior: 1,
};
const sample = (step: number, share: number) => ({ step, time: step, shares: Float64Array.of(share, 1 - share) });

function solveDense(matrix: number[][], right: number[]): number[] {
  const rows = matrix.map((row, i) => [...row, right[i]]);
  for (const pivot of rows.keys()) {
    for (const i of rows.keys()) {
      const factor = rows[i][pivot] / rows[pivot][pivot];
      if (i !== pivot) rows[i] = rows[i].map((value, j) => value - factor * rows[pivot][j]);
    }
  }
  return rows.map((row, i) => row[rows.length] / row[i]);
}

it("predicts the conditional mean of the Gaussian process, with gaps and uneven noise", () => {
  const steps = [0, 1, 2, 5, 6, 11, 12];
  const noises = [1, 0.4, 3, 1, 20, 0.7, 1];
  const shares = [0.5, 0.42, 0.61, 0.55, 0.9, 0.35, 0.4];
  const filter = new Filter(candidate, levels, 0);
  for (const [i, step] of steps.entries()) filter.observe(sample(step, shares[i]), noises[i]);

  const covariance = (s: number, t: number): number => 1e6 + 0.2 * Math.min(s, t) + 1.5 * 0.75 ** Math.abs(s - t);
  const weights = solveDense(
    steps.map((s, i) => steps.map((t) => covariance(s, t) + (s === t ? noises[i] : 0))),
    shares,
  );
  const expected = sum(steps.map((step, i) => covariance(15, step) * weights[i]));
  expect(filter.errorOf(filter.state, 3, sample(15, expected), new Float64Array(2))[0]).toBeCloseTo(0, 7);
});

it("ignores an outlier, and takes a shock into the transient alone", () => {
  const [ordinary, outlier, shock] = (["ordinary", "outlier", "shock"] as const).map((surprise) => {
    const filter = new Filter({ ...candidate, surprise }, levels, 0);
    for (const [step, x] of [...autoregression(40, 0, 0.005, 1), 0.4].entries())
      filter.observe(sample(step, 0.5 + x), 1);
    return { equilibrium: filter.state[2 * EQUILIBRIUM] - 0.5, transient: filter.state[2 * TRANSIENT] };
  });
  expect(ordinary.equilibrium).toBeGreaterThan(0.05);
  expect(Math.abs(outlier.equilibrium) + Math.abs(outlier.transient) + Math.abs(shock.equilibrium)).toBeLessThan(0.01);
  expect(shock.transient).toBeGreaterThan(0.15);
});
