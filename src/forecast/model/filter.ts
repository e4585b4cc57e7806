import { subtractMultiple } from "../../numerics/vectors.js";
import {
  accumulated,
  type Block,
  blocksOf,
  type Candidate,
  type Layout,
  LEVEL,
  movementOf,
  persistenceOf,
  QUICK,
} from "./components.js";
import type { Measurement } from "./measurements.js";
import { LONG_MEMORY, SHORT_MEMORY } from "./memory.js";
import type { Seating } from "./samples.js";

/** Until it has made this many errors, a filter finds nothing surprising. */
const ERRORS_TO_JUDGE = 2;
/** In calm times it takes this many times the tolerance to surprise it. Among polls, one always strays now and then. */
export const CALM_PATIENCE = 3;
/** A surprise is shared between a transient and the noise as their variances are, with the noise counted at this. */
const NOISE_SHARE = 0.7;

/** A filter judges the noise with its largest errors capped. Its variances are true when multiplied by this. */
export const UNCAPPING = 1.3;

/**
 * The Kalman filter of one candidate. All levels follow the same law, so a row of the mean has an entry for each level,
 * and they share one small covariance, in units of the noise.
 */
export class Filter {
  readonly mean: Float64Array;
  /** By slot, of which only the `active` ones are used. */
  readonly covariance: Float64Array;
  readonly active: number[];
  /** The variance of each house effect that has no seat. */
  readonly resting: Float64Array;
  readonly fading: number[];
  readonly shocks: Block;
  readonly movement: number;
  /** The variance of a typical sample's noise, for each part. */
  readonly scales = new Float64Array(2);
  /** Of the sample being taken in: its error, that error's variance, and its covariance with each slot. */
  readonly error: Float64Array;
  variance = 0;
  readonly links: Float64Array;
  private readonly rowIn: Int32Array;
  private readonly uses: Uint8Array;
  private readonly squares = new Float64Array(2);
  private count = 0;
  /** 1 after a surprise, fading to 0. */
  private storm = 0;
  private time: number | undefined;
  private isNew = true;

  constructor(
    readonly candidate: Candidate,
    private readonly layout: Layout,
    private readonly levelCount: number,
  ) {
    const { slots, rows, firstHouse } = layout;
    const blocks = blocksOf(layout, candidate);
    this.mean = new Float64Array(rows * levelCount);
    this.covariance = new Float64Array(slots * slots);
    for (const [row, other, initial] of blocks) this.addCovariance(row, other, initial);
    this.active = [...new Set(blocks.map(([row]) => row))];
    this.resting = new Float64Array(rows - firstHouse).fill(candidate.houseVariance);
    this.shocks = blocks.filter(([, , , shock]) => shock !== 0);
    this.movement = movementOf(candidate);
    this.error = new Float64Array(levelCount);
    this.links = new Float64Array(slots);
    this.rowIn = Int32Array.from(this.links, (_, slot) => slot);
    this.uses = new Uint8Array(rows).fill(1, firstHouse);
    for (const row of this.active) this.uses[row] = 1;
    this.fading = this.active.filter((row) => persistenceOf(row) < 1);
  }

  /** Carries the state on to a time. */
  advanceTo(time: number): void {
    const periods = time - (this.time ?? time);
    this.time = time;
    if (periods === 0) return;
    const { mean, covariance, active, levelCount: size, shocks } = this;
    const { slots } = this.layout;
    for (const row of this.fading) {
      const kept = periods === 1 ? persistenceOf(row) : persistenceOf(row) ** periods;
      for (let at = row * size, end = at + size; at < end; at++) mean[at] *= kept;
      for (let i = 0; i < active.length; i++) {
        covariance[row * slots + active[i]] *= kept;
        covariance[active[i] * slots + row] *= kept;
      }
    }
    for (let i = 0; i < shocks.length; i++) {
      const entry = shocks[i];
      const growth = periods === 1 ? 1 : accumulated(persistenceOf(entry[0]) * persistenceOf(entry[1]), periods);
      this.addCovariance(entry[0], entry[1], entry[3] * growth);
    }
    const kept = this.houseKept(periods);
    if (kept < 1) this.fadeHouses(kept);
  }

  /** House effects drift about 0, so that the level cannot stray with them. */
  houseKept(periods: number): number {
    const { houseVariance, houseStepVariance } = this.candidate;
    return houseStepVariance > 0 ? Math.exp((-periods * houseStepVariance) / (2 * houseVariance)) : 1;
  }

  /** Writes each slot's covariance with a weighted sum of slots, and returns that sum's variance. */
  linksTo(slots: Int32Array, weights: Float64Array, links: Float64Array): number {
    const { covariance, active, uses, rowIn } = this;
    const stride = this.layout.slots;
    for (let i = 0; i < active.length; i++) links[active[i]] = 0;
    for (let term = 0; term < slots.length; term++) {
      if (uses[rowIn[slots[term]]] === 0) continue;
      const weight = weights[term];
      const start = slots[term] * stride;
      for (let i = 0; i < active.length; i++) links[active[i]] += weight * covariance[start + active[i]];
    }
    let variance = 0;
    for (let term = 0; term < slots.length; term++) variance += weights[term] * links[slots[term]];
    return variance;
  }

  /** Sets `error`, `variance` and `links` for a sample, and the splitter's `squares` for that error. */
  predict({ sample, rows, weights, slots, seating, noise, splitter, sampling }: Measurement): void {
    this.advanceTo(sample.time);
    if (seating) this.seat(sample.pollster as number, seating);
    const { mean, error, uses, levelCount } = this;
    // The first row is the level's, of weight 1.
    for (let level = 0; level < levelCount; level++) error[level] = sample.shares[level] - mean[level];
    for (let term = 1; term < rows.length; term++)
      if (uses[rows[term]] === 1) subtractMultiple(error, 0, weights[term], mean, rows[term] * levelCount, levelCount);
    this.variance = noise + this.linksTo(slots, weights, this.links);
    splitter.measure(this.error);
    for (let part = 0; part < 2; part++) {
      const usual = this.count > 0 ? this.squares[part] / this.count : 0;
      this.scales[part] = Math.max(usual, sampling[part] / this.variance);
    }
  }

  /** After `predict`: learns the size of the noise from the error, and makes room for it if it is a surprise. */
  weigh(measurement: Measurement): void {
    const { scales, variance, squares } = this;
    const { sample, splitter, tolerance } = measurement;
    if (this.isNew) {
      this.isNew = false;
      return;
    }
    const size = (splitter.squares[0] + splitter.squares[1]) / (variance * (scales[0] + scales[1]));
    const excess = this.count > ERRORS_TO_JUDGE ? size / tolerance : 0;
    for (let part = 0; part < 2; part++)
      squares[part] = LONG_MEMORY * squares[part] + splitter.squares[part] / (variance * Math.max(1, excess));
    this.count = LONG_MEMORY * this.count + 1;
    const isSurprise = excess > (sample.pollster === undefined ? CALM_PATIENCE - (CALM_PATIENCE - 1) * this.storm : 1);
    this.storm = isSurprise ? 1 : SHORT_MEMORY * this.storm;
    if (isSurprise) this.allowFor(measurement, (excess - 1) * variance);
  }

  /** After `weigh`: Kalman's update. */
  update(): void {
    const { mean, covariance, active, links, error, levelCount: size, rowIn, variance } = this;
    const stride = this.layout.slots;
    for (let i = 0; i < active.length; i++) {
      const slot = active[i];
      const gain = links[slot] / variance;
      if (gain === 0) continue;
      for (let level = 0, at = rowIn[slot] * size; level < size; level++, at++) mean[at] += gain * error[level];
      for (let j = 0; j <= i; j++) {
        const other = active[j];
        covariance[other * stride + slot] = covariance[slot * stride + other] -= gain * links[other];
      }
    }
  }

  /**
   * Adds the variance that would make the error unsurprising. It goes to an event, if there is one, and else to the
   * level, a transient and the noise. A poll that strays moves no transient, but loosens its house effect by as
   * much as its noise, so that the effect follows a run of such polls and not one.
   */
  private allowFor({ sample: { pollster }, slots, eventRow, noise, lasting }: Measurement, extra: number): void {
    const { movement } = this;
    const blame = (slot: number, part: number): void => {
      this.addCovariance(slot, slot, part * extra);
      this.links[slot] += part * extra;
    };
    if (eventRow !== undefined) blame(eventRow, 1);
    else {
      blame(LEVEL, lasting);
      if (pollster !== undefined) blame(slots[slots.length - 1], Math.min(1 - lasting, noise / extra));
      else blame(this.candidate.shockRow ?? QUICK, ((1 - lasting) * movement) / (movement + NOISE_SHARE * noise));
    }
    this.variance += extra;
  }

  private fadeHouses(kept: number): void {
    const { mean, covariance, active, resting } = this;
    const { slots, firstHouse } = this.layout;
    const renewal = this.candidate.houseVariance * (1 - kept ** 2);
    for (let at = firstHouse * this.levelCount; at < mean.length; at++) mean[at] *= kept;
    for (let pollster = 0; pollster < resting.length; pollster++)
      resting[pollster] = kept ** 2 * resting[pollster] + renewal;
    for (let i = active.length - 1; active[i] >= firstHouse; i--) {
      const slot = active[i];
      for (let j = 0; j <= i; j++) {
        const other = active[j];
        covariance[other * slots + slot] = covariance[slot * slots + other] *= other < firstHouse ? kept : kept * kept;
      }
      covariance[slot * slots + slot] += renewal;
    }
  }

  private seat(pollster: number, { seat, leaver }: Seating): void {
    const { covariance, resting, active } = this;
    const { slots, firstHouse } = this.layout;
    const slot = firstHouse + seat;
    if (leaver === undefined) active.push(slot);
    else resting[leaver] = covariance[slot * slots + slot];
    for (const other of active) covariance[slot * slots + other] = covariance[other * slots + slot] = 0;
    covariance[slot * slots + slot] = resting[pollster];
    this.rowIn[slot] = firstHouse + pollster;
  }

  private addCovariance(slot: number, other: number, amount: number): void {
    const stride = this.layout.slots;
    this.covariance[other * stride + slot] = this.covariance[slot * stride + other] += amount;
  }
}
