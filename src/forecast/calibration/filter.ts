import { dot, norm } from "../../numerics/vectors.js";
import { cumulate, type Levels } from "../levels.js";
import { Belief } from "./belief.js";
import type { Candidate } from "./candidates.js";
import { LeanEvidence } from "./lean-evidence.js";
import { MOST_ACTIVE_POLLSTERS, Roster } from "./roster.js";
import type { Sample } from "./samples.js";
import { DRIFT, DRIFT_PERSISTENCE, driftAfter, SEASON, SWING, SWING_PERSISTENCE, TRANSIENT, WALK } from "./state.js";

const UNKNOWN = 1e6;
/** An error is a surprise beyond this many times the usual one, which is known after a few observations. */
const SURPRISING = { outlier: 2.2, shock: 1.8 };
const ERRORS_TO_JUDGE = 2;
const ROUNDING = 1e-9;
const ERROR_MEMORY = 0.995;
/** The part of the seasonal variance that neighbouring phases do not share, and the part renewed each cycle. */
const SEASON_ROUGHNESS = 0.4;
const SEASON_RENEWAL = 0.02;

const LEVEL = [WALK, SWING, TRANSIENT];

/** The correlation of seasonal effects by the distance between their phases. The effects sum to 0 over a cycle. */
function seasonalCorrelations(cycle: number): Float64Array {
  const raw = Float64Array.from({ length: cycle }, (_, distance) =>
    distance === 0 ? 1 : (1 - SEASON_ROUGHNESS) * Math.exp(-4 * Math.sin((Math.PI * distance) / cycle) ** 2),
  );
  const mean = raw.reduce((sum, value) => sum + value, 0) / cycle;
  return raw.map((value) => (value - mean) / (1 - mean));
}

/** persistence ** periods, from a table for a few whole periods, as the power would be most of a filter's work. */
class Decay {
  private readonly table: Float64Array;

  constructor(private readonly persistence: number) {
    this.table = Float64Array.from({ length: 8 }, (_, periods) => persistence ** periods);
  }

  after(periods: number): number {
    return Number.isInteger(periods) && periods < this.table.length ? this.table[periods] : this.persistence ** periods;
  }
}

const SWING_DECAY = new Decay(SWING_PERSISTENCE);

/** The Kalman filter of shares = walk + swing + transient + season + lean + noise under one candidate. */
export class Filter {
  readonly state: Float64Array;
  /** The row of the first pollster's lean. */
  readonly firstLean: number;
  readonly leanEvidence = new LeanEvidence();
  private readonly cycle: number;
  private readonly belief: Belief;
  private readonly roster: Roster;
  private readonly decay: Decay;
  private readonly correlations: Float64Array;
  private readonly error: Float64Array;
  private readonly scratch: Float64Array;
  private latest: Sample | undefined;
  /** The usual size of an error, as running sums. */
  private readonly usual = { sum: 0, count: 0 };

  constructor(
    readonly candidate: Candidate,
    private readonly levels: Levels,
    cycle: number,
    pollsters = 0,
  ) {
    const { size } = levels;
    this.cycle = candidate.season > 0 ? cycle : 0;
    const rows = SEASON + this.cycle;
    this.firstLean = rows;
    this.belief = new Belief(size, rows + pollsters, rows, rows + Math.min(pollsters, MOST_ACTIVE_POLLSTERS));
    this.state = this.belief.mean;
    this.roster = new Roster(this.belief, candidate, rows, size);
    this.decay = new Decay(candidate.persistence);
    this.correlations = seasonalCorrelations(this.cycle);
    this.error = new Float64Array(size);
    this.scratch = new Float64Array(size);
    this.addVariance(WALK, UNKNOWN);
    this.addVariance(SWING, candidate.swing / (1 - SWING_PERSISTENCE ** 2));
    this.addVariance(TRANSIENT, candidate.transient);
    this.addVariance(DRIFT, candidate.drift);
    this.addSeasonalVariance(candidate.season);
  }

  /** Writes the shares less those predicted for them from a state that is `ahead` periods older. */
  errorOf(state: Float64Array, ahead: number, { step, shares, pollster }: Sample, out: Float64Array): Float64Array {
    const { size } = this.levels;
    const swingLeft = this.candidate.swing > 0 ? SWING_DECAY.after(ahead) : 0;
    const left = this.decay.after(ahead);
    for (let i = 0; i < size; i++) {
      out[i] = shares[i] - state[i] - swingLeft * state[SWING * size + i] - left * state[TRANSIENT * size + i];
    }
    if (this.candidate.drift > 0) this.subtractRow(out, driftAfter(ahead), state, DRIFT);
    if (this.cycle > 0) this.subtractRow(out, 1, state, SEASON + (step % this.cycle));
    if (pollster !== undefined) this.subtractRow(out, 1, state, this.firstLean + pollster);
    return out;
  }

  /** Takes in a sample, whose noise has the given variance. */
  observe(sample: Sample, noise: number): void {
    const { belief, error, latest } = this;
    if (latest && sample.time > latest.time) this.advance(sample.time - latest.time);
    if (latest && sample.step > latest.step) this.roster.advance(sample.step - latest.step);
    this.latest = sample;
    const slots = this.slotsAt(sample.step);
    const { pollster } = sample;
    const isFirstPoll = pollster !== undefined && !this.roster.knows(pollster);
    if (pollster !== undefined) slots.push(this.roster.admit(pollster));
    this.errorOf(this.state, 0, sample, error);
    let variance = noise + belief.varianceOf(slots);
    if (latest) {
      if (pollster !== undefined) this.leanEvidence.add(dot(this.levels.positions[0], error), variance, isFirstPoll);
      variance += this.allowForSurprise(variance, noise);
    }
    belief.update(slots, error, variance);
  }

  /** The shares of the latest sample's time, with no lean. Later samples correct the returned array in place. */
  rememberLevel(): Float64Array {
    return this.belief.remember(this.slotsAt(this.latest?.step ?? 0));
  }

  /** The variances of the pollsters' shifts of the mean, from their weighted average, in the mean's own units. */
  leanVariances(says: number[]): number[] {
    const { noise } = this.leanEvidence;
    return this.roster.relativeVariances(says).map((variance) => variance * noise);
  }

  /** The variance of the level as the pollster sees it, in units of the noise. */
  levelVariance(pollster: number): number {
    return this.roster.varianceWith(pollster, LEVEL);
  }

  /** The variance of the level's step in one period, in units of the noise. */
  movement(): number {
    const { wander, swing, transient, persistence } = this.candidate;
    return wander + swing + transient * (1 - persistence ** 2);
  }

  private slotsAt(step: number): number[] {
    return this.cycle > 0 ? [WALK, SWING, TRANSIENT, SEASON + (step % this.cycle)] : [WALK, SWING, TRANSIENT];
  }

  private subtractRow(out: Float64Array, factor: number, state: Float64Array, row: number): void {
    for (let i = 0, at = row * out.length; i < out.length; i++, at++) out[i] -= factor * state[at];
  }

  private advance(periods: number): void {
    const { wander, swing, transient, drift, season } = this.candidate;
    this.addVariance(WALK, wander * periods);
    this.fade(TRANSIENT, this.decay.after(periods), transient);
    if (swing > 0) this.fade(SWING, SWING_DECAY.after(periods), swing / (1 - SWING_PERSISTENCE ** 2));
    if (drift > 0) {
      this.belief.carry(WALK, driftAfter(periods), DRIFT);
      this.fade(DRIFT, DRIFT_PERSISTENCE ** periods, drift);
    }
    if (this.cycle > 0) this.addSeasonalVariance((season * SEASON_RENEWAL * periods) / this.cycle);
  }

  private fade(row: number, left: number, steadyVariance: number): void {
    this.belief.fade(row, left, steadyVariance * (1 - left * left));
  }

  private addVariance(row: number, variance: number): void {
    this.belief.addCovariance(row, row, variance);
  }

  private addSeasonalVariance(variance: number): void {
    const { cycle, belief, correlations } = this;
    for (let i = 0; i < cycle; i++) {
      for (let j = 0; j <= i; j++) belief.addCovariance(SEASON + i, SEASON + j, variance * correlations[i - j]);
    }
  }

  /**
   * The extra variance that would make this error unsurprising. For an outlier it is all noise, so the observation
   * counts for little. A shock puts part of it in the transient, so the present follows and the equilibrium does not.
   */
  private allowForSurprise(variance: number, noise: number): number {
    const { usual } = this;
    const { surprise } = this.candidate;
    if (surprise === "ordinary") return 0;
    this.scratch.set(this.error);
    const size = norm(cumulate(this.levels, this.scratch)) / Math.sqrt(variance);
    const canJudge = usual.count > ERRORS_TO_JUDGE && usual.sum > ROUNDING;
    const excess = canJudge ? Math.max(1, (size * usual.count) / (SURPRISING[surprise] * usual.sum)) : 1;
    usual.sum = ERROR_MEMORY * usual.sum + size / excess;
    usual.count = ERROR_MEMORY * usual.count + 1;
    const extra = variance * (excess * excess - 1);
    if (surprise === "shock" && extra > 0)
      this.addVariance(TRANSIENT, (extra * this.movement()) / (this.movement() + noise));
    return extra;
  }
}
