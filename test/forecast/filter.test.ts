import { expect, it } from "vitest";
import { type Candidate, PLAIN } from "../../src/forecast/calibration/candidates.js";
import { Filter } from "../../src/forecast/calibration/filter.js";
import { MOST_ACTIVE_POLLSTERS } from "../../src/forecast/calibration/roster.js";
import { SWING_PERSISTENCE, TRANSIENT, WALK } from "../../src/forecast/calibration/state.js";
import { levelsOf } from "../../src/forecast/levels.js";
import { autoregression, seriesOf, sum } from "./series.js";

const levels = levelsOf(seriesOf([[1, 1]]).axes);
const candidate: Candidate = { ...PLAIN, wander: 0.2, transient: 1.5, persistence: 0.75 };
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
    return { equilibrium: filter.state[2 * WALK] - 0.5, transient: filter.state[2 * TRANSIENT] };
  });
  expect(ordinary.equilibrium).toBeGreaterThan(0.05);
  expect(Math.abs(outlier.equilibrium) + Math.abs(outlier.transient) + Math.abs(shock.equilibrium)).toBeLessThan(0.01);
  expect(shock.transient).toBeGreaterThan(0.15);
});

const pollCandidate: Candidate = { ...candidate, swing: 0.3, lean: 2, leanWander: 0.4 };
/** Time, pollster and share. */
const POLLS = [
  [0.1, 0, 0.5],
  [0.6, 1, 0.62],
  [1.2, 0, 0.47],
  [1.2, 2, 0.4],
  [3.5, 1, 0.7],
  [3.9, 2, 0.51],
  [4.3, 0, 0.55],
].map(([time, pollster, share]) => ({ ...sample(Math.floor(time), share), time, pollster }));
type Poll = (typeof POLLS)[0];

it("gives the Gaussian process's leans, their variances and the smoothed level, for polls on their own dates", () => {
  const filter = new Filter(pollCandidate, levels, 0, 3);
  const smoothed = POLLS.map((poll) => {
    filter.observe(poll, 1);
    return filter.rememberLevel();
  });

  const swing = 0.3 / (1 - SWING_PERSISTENCE ** 2);
  const ofLevels = ({ time: s }: Poll, { time: t }: Poll): number =>
    1e6 + 0.2 * (Math.min(s, t) - 0.1) + 1.5 * 0.75 ** Math.abs(s - t) + swing * SWING_PERSISTENCE ** Math.abs(s - t);
  const ofLeans = (a: Poll, b: Poll): number =>
    a.pollster === b.pollster ? 2 * Math.exp(-0.1 * Math.abs(a.step - b.step)) : 0;
  const matrix = POLLS.map((a) => POLLS.map((b) => ofLevels(a, b) + ofLeans(a, b) + Number(a === b)));
  const explained = (links: number[], values: number[]): number =>
    sum(solveDense(matrix, values).map((weight, i) => weight * links[i]));
  const shares = POLLS.map((poll) => poll.shares[0]);
  for (const [index, poll] of POLLS.entries()) {
    expect(smoothed[index][0]).toBeCloseTo(
      explained(
        POLLS.map((other) => ofLevels(poll, other)),
        shares,
      ),
      7,
    );
  }
  const latest = [0, 1, 2].map((pollster) => POLLS.map((other) => ofLeans({ ...POLLS[6], pollster }, other)));
  const variances = latest.map((links, pollster) => {
    expect(filter.state[2 * (filter.firstLean + pollster)]).toBeCloseTo(explained(links, shares), 7);
    // The lean less the average of the three, whose prior variance is 2 · 2/3.
    const relative = links.map((link, poll) => link - sum(latest.map((each) => each[poll])) / 3);
    return filter.leanVariances([1 / 3, 1 / 3, 1 / 3])[pollster] / (4 / 3 - explained(relative, relative));
  });
  // They share one factor, the noise's own variance.
  for (const variance of variances) expect(variance / variances[0]).toBeCloseTo(1, 6);
});

it("keeps the lean of a pollster that makes way for others, and uses it when it returns", () => {
  const count = MOST_ACTIVE_POLLSTERS + 20;
  const filter = new Filter({ ...PLAIN, wander: 0.001, lean: 4 }, levels, 0, count);
  const leanOf = (pollster: number): number => (pollster % 2 === 0 ? 0.1 : -0.1);
  for (let poll = 0; poll < 5 * count; poll++) {
    filter.observe({ ...sample(poll, 0.5 + leanOf(poll % count)), pollster: poll % count }, 1);
  }
  for (let pollster = 0; pollster < count; pollster++) {
    // Five polls against a prior of variance 4 leave 20/21 of the lean.
    expect(filter.state[2 * (filter.firstLean + pollster)]).toBeCloseTo((20 / 21) * leanOf(pollster), 2);
  }
});

it("predicts the Gaussian process's mean under a drift too", () => {
  const shares = [0.3, 0.34, 0.41, 0.43, 0.52, 0.55];
  const filter = new Filter({ ...PLAIN, wander: 0.1, drift: 2 }, levels, 0);
  for (const [step, share] of shares.entries()) filter.observe(sample(step, share), 1);
  const before = (step: number): number[] => [...Array(step).keys()];
  const covariance = (s: number, t: number): number =>
    1e6 + 0.1 * Math.min(s, t) + sum(before(s).flatMap((a) => before(t).map((b) => 2 * 0.8 ** Math.abs(a - b))));
  const weights = solveDense(
    before(6).map((s) => before(6).map((t) => covariance(s, t) + Number(s === t))),
    shares,
  );
  const expected = sum(weights.map((weight, step) => covariance(7, step) * weight));
  expect(filter.errorOf(filter.state, 2, sample(7, expected), new Float64Array(2))[0]).toBeCloseTo(0, 7);
});
