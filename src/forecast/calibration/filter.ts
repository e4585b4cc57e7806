import { dot, norm, subtractMultiple } from "../../numerics/vectors.js";
import { cumulate, type Levels } from "../levels.js";
import { type Candidate, DRIFT_PERSISTENCE } from "./candidates.js";
import type { Sample } from "./samples.js";
import { DRIFT, driftAfter, EQUILIBRIUM, SEASON, TRANSIENT } from "./state.js";

const UNKNOWN = 1e6;
/** An error is a surprise beyond this many times the usual one, which is known after a few observations. */
const SURPRISING = 2.5;
const ERRORS_TO_JUDGE = 2;
const ROUNDING = 1e-9;
const ERROR_MEMORY = 0.98;
/** The part of the seasonal variance that neighbouring phases do not share, and the part renewed each cycle. */
const SEASON_ROUGHNESS = 0.4;
const SEASON_RENEWAL = 0.02;

/** The correlation of seasonal effects by the distance between their phases. The effects sum to 0 over a cycle. */
function seasonalCorrelations(cycle: number): Float64Array {
  const raw = Float64Array.from({ length: cycle }, (_, distance) =>
    distance === 0 ? 1 : (1 - SEASON_ROUGHNESS) * Math.exp(-4 * Math.sin((Math.PI * distance) / cycle) ** 2),
  );
  const mean = raw.reduce((sum, value) => sum + value, 0) / cycle;
  return raw.map((value) => (value - mean) / (1 - mean));
}

/**
 * The Kalman filter of shares = equilibrium + transient + season + lean + noise under one candidate.
 * All levels follow the same law, so they share one small covariance matrix.
 */
export class Filter {
  readonly state: Float64Array;
  private readonly cycle: number;
  /** The row of the first pollster's lean. */
  readonly firstLean: number;
  /** The rows in use, which grow with each new pollster, and the most that there is room for. */
  private rows: number;
  private readonly stride: number;
  private readonly covariance: Float64Array;
  private readonly correlations: Float64Array;
  private readonly error: Float64Array;
  private readonly scratch: Float64Array;
  /** The covariance of each row with the predicted shares. */
  private readonly link: Float64Array;
  private time: number | undefined;
  private squaredErrors = 0;
  private sampleCount = 0;
  private errorSum = 0;
  private errorCount = 0;

  constructor(
    readonly candidate: Candidate,
    private readonly levels: Levels,
    cycle: number,
    pollsters = 0,
  ) {
    this.cycle = candidate.season > 0 ? cycle : 0;
    this.firstLean = this.rows = SEASON + this.cycle;
    this.stride = this.rows + pollsters;
    this.state = new Float64Array(this.stride * levels.size);
    this.covariance = new Float64Array(this.stride * this.stride);
    this.correlations = seasonalCorrelations(this.cycle);
    this.error = new Float64Array(levels.size);
    this.scratch = new Float64Array(levels.size);
    this.link = new Float64Array(this.stride);
    this.addVariance(EQUILIBRIUM, UNKNOWN);
    this.addVariance(TRANSIENT, candidate.transient);
    this.addVariance(DRIFT, candidate.drift);
    this.addSeasonalVariance(candidate.season);
  }

  /** Writes the shares less those predicted for them from a state that is `ahead` periods older. */
  errorOf(state: Float64Array, ahead: number, { step, shares, pollster }: Sample, out: Float64Array): Float64Array {
    const { size } = this.levels;
    const left = this.candidate.persistence ** ahead;
    for (let i = 0; i < size; i++) out[i] = shares[i] - state[i] - left * state[TRANSIENT * size + i];
    if (this.candidate.drift > 0) {
      const carried = driftAfter(ahead);
      for (let i = 0; i < size; i++) out[i] -= carried * state[DRIFT * size + i];
    }
    if (this.cycle > 0) {
      const start = (SEASON + (step % this.cycle)) * size;
      for (let i = 0; i < size; i++) out[i] -= state[start + i];
    }
    if (pollster !== undefined) {
      const start = (this.firstLean + pollster) * size;
      for (let i = 0; i < size; i++) out[i] -= state[start + i];
    }
    return out;
  }

  /** Takes in a sample, whose noise has the given variance. */
  observe(sample: Sample, noise: number): void {
    const { stride, link, covariance, state, error, time } = this;
    const { size, positions } = this.levels;
    if (time !== undefined && sample.time > time) this.advance(sample.time - time);
    this.time = sample.time;
    while (this.rows <= this.firstLean + (sample.pollster ?? -1)) this.addVariance(this.rows++, this.candidate.lean);
    this.errorOf(state, 0, sample, error);
    let variance = noise + this.linkRows(sample);
    if (time !== undefined) {
      variance += this.allowForSurprise(variance, noise);
      this.squaredErrors += dot(positions[0], error) ** 2 / variance;
      this.sampleCount++;
    }
    for (let row = 0; row < this.rows; row++) {
      const gain = link[row] / variance;
      if (gain === 0) continue;
      for (let i = 0; i < size; i++) state[row * size + i] += gain * error[i];
      subtractMultiple(covariance, row * stride, gain, link, 0, this.rows);
    }
  }

  /** The variance of the pollster's shift of the mean, in the mean's own units. */
  leanVariance(pollster: number): number {
    const row = this.firstLean + pollster;
    return (this.covariance[row * this.stride + row] * this.squaredErrors) / Math.max(1, this.sampleCount);
  }

  /** The variance of the level as the pollster sees it, in units of the noise. */
  levelVariance(pollster: number): number {
    const rows = [EQUILIBRIUM, TRANSIENT, this.firstLean + pollster];
    let variance = 0;
    for (const row of rows) for (const other of rows) variance += this.covariance[row * this.stride + other];
    return variance;
  }

  private advance(periods: number): void {
    const { wander, transient, persistence, drift, season, leanWander } = this.candidate;
    const left = persistence ** periods;
    this.mixRows(TRANSIENT, left, TRANSIENT, 0);
    this.addVariance(TRANSIENT, transient * (1 - left ** 2));
    this.addVariance(EQUILIBRIUM, wander * periods);
    if (drift > 0) {
      const driftLeft = DRIFT_PERSISTENCE ** periods;
      this.mixRows(EQUILIBRIUM, 1, DRIFT, driftAfter(periods));
      this.mixRows(DRIFT, driftLeft, DRIFT, 0);
      this.addVariance(DRIFT, drift * (1 - driftLeft ** 2));
    }
    if (this.cycle > 0) this.addSeasonalVariance((season * SEASON_RENEWAL * periods) / this.cycle);
    for (let row = this.firstLean; row < this.rows; row++) this.addVariance(row, leanWander * periods);
  }

  /** row ← keep · row + take · other, in the state and on both sides of its covariance. */
  private mixRows(row: number, keep: number, other: number, take: number): void {
    const { state, covariance: c, rows, stride } = this;
    const { size } = this.levels;
    for (let i = 0; i < size; i++)
      state[row * size + i] = keep * state[row * size + i] + take * state[other * size + i];
    for (let i = 0; i < rows; i++) c[row * stride + i] = keep * c[row * stride + i] + take * c[other * stride + i];
    for (let i = 0; i < rows; i++) c[i * stride + row] = keep * c[i * stride + row] + take * c[i * stride + other];
  }

  private addVariance(row: number, variance: number): void {
    this.covariance[row * this.stride + row] += variance;
  }

  private addSeasonalVariance(variance: number): void {
    const { cycle, stride, covariance, correlations } = this;
    for (let i = 0; i < cycle; i++) {
      const start = (SEASON + i) * stride + SEASON;
      for (let j = 0; j < cycle; j++) covariance[start + j] += variance * correlations[Math.abs(i - j)];
    }
  }

  /** Fills `link`, and returns the variance of the prediction. */
  private linkRows({ step, pollster }: Sample): number {
    const { cycle, rows, stride, firstLean, link, covariance } = this;
    const observed = (values: Float64Array, start: number): number =>
      values[start + EQUILIBRIUM] +
      values[start + TRANSIENT] +
      (cycle > 0 ? values[start + SEASON + (step % cycle)] : 0) +
      (pollster === undefined ? 0 : values[start + firstLean + pollster]);
    for (let row = 0; row < rows; row++) link[row] = observed(covariance, row * stride);
    return observed(link, 0);
  }

  /**
   * The extra variance that would make this error unsurprising. For an outlier it is all noise, so the observation
   * counts for little. A shock puts part of it in the transient, so the present follows and the equilibrium does not.
   */
  private allowForSurprise(variance: number, noise: number): number {
    const { surprise, wander, transient, persistence } = this.candidate;
    if (surprise === "ordinary") return 0;
    this.scratch.set(this.error);
    const size = norm(cumulate(this.levels, this.scratch)) / Math.sqrt(variance);
    const canJudge = this.errorCount > ERRORS_TO_JUDGE && this.errorSum > ROUNDING;
    const excess = canJudge ? Math.max(1, (size * this.errorCount) / (SURPRISING * this.errorSum)) : 1;
    this.errorSum = ERROR_MEMORY * this.errorSum + size / excess;
    this.errorCount = ERROR_MEMORY * this.errorCount + 1;
    const extra = variance * (excess ** 2 - 1);
    if (surprise === "shock") {
      const movement = wander + transient * (1 - persistence ** 2);
      const real = (extra * movement) / (movement + noise);
      this.addVariance(TRANSIENT, real);
      this.link[TRANSIENT] += real;
    }
    return extra;
  }
}
