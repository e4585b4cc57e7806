import { subtractMultiple } from "../../numerics/vectors.js";
import {
  accumulated,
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
export const CALM_PATIENCE = 3.5;
/** A surprise is shared between a transient and the noise as their variances are, with the noise counted at this. */
const NOISE_SHARE = 0.7;

/** The part of a poll's surprise that its pollster's house effect may take. */
const MOST_TO_HOUSE = 0.4;

/** A filter judges the noise with its largest errors capped. Its variances are true when multiplied by this. */
export const UNCAPPING = 1.35;

/** Where a lower triangle, stored row by row, has an entry. */
function entry(place: number, other: number): number {
  return place < other ? ((other * (other + 1)) >> 1) + place : ((place * (place + 1)) >> 1) + other;
}

/**
 * The Kalman filter of one candidate. All levels follow the same law, so a row of the mean has an entry for each level,
 * and they share one small covariance, in units of the noise. That has a place only for the slots that the candidate uses.
 */
export class Filter {
  readonly mean: Float64Array;
  /** The slot in each place, and the place of each slot or else −1. The seats come last. */
  readonly slots: number[];
  readonly places: Int32Array;
  /** Lower triangles, by place: of the state, and of its shocks in one period, the house effects' aside. */
  readonly covariance: Float64Array;
  readonly shocks: Float64Array;
  /** The variance of each house effect that has no seat. */
  readonly resting: Float64Array;
  readonly movement: number;
  /** The variance of a typical sample's noise, for each part. */
  readonly scales = new Float64Array(2);
  /** Of the sample being taken in: its error, that error's variance, and its covariance with each place. */
  readonly error: Float64Array;
  variance = 0;
  readonly links: Float64Array;
  private readonly firstSeat: number;
  /** The row of the mean in each place, and the fraction of it that a period leaves. */
  private readonly rows: Int32Array;
  private readonly persistences: Float64Array;
  private readonly squares = new Float64Array(2);
  /** How many of each pollster's latest polls in a row were surprises. */
  private readonly strays: Int32Array;
  private count = 0;
  /** 1 after a surprise, fading to 0. */
  private storm = 0;
  private time = Number.NaN;
  private isNew = true;

  constructor(
    readonly candidate: Candidate,
    private readonly layout: Layout,
    private readonly size: number,
  ) {
    const { slots, rows, firstHouse } = layout;
    const { houseVariance, houseStepVariance } = candidate;
    const blocks = blocksOf(layout, candidate);
    this.slots = [...new Set(blocks.map(([row]) => row))];
    this.firstSeat = this.slots.length;
    const capacity = this.firstSeat + slots - firstHouse;
    this.places = new Int32Array(slots).map((_, slot) => this.slots.indexOf(slot));
    this.rows = new Int32Array(capacity).map((_, place) => this.slots[place] ?? 0);
    // House effects drift about 0, so that the level cannot stray with them.
    const ofHouses = houseStepVariance > 0 ? Math.exp(-houseStepVariance / (2 * houseVariance)) : 1;
    this.persistences = Float64Array.from(this.rows, (row, place) =>
      place < this.firstSeat ? persistenceOf(row) : ofHouses,
    );
    this.covariance = new Float64Array(entry(capacity, 0));
    this.shocks = new Float64Array(entry(this.firstSeat, 0));
    for (const [row, other, initial, shock] of blocks) {
      const at = entry(this.places[row], this.places[other]);
      this.covariance[at] += initial;
      this.shocks[at] += shock;
    }
    this.mean = new Float64Array(rows * size);
    this.resting = new Float64Array(rows - firstHouse).fill(houseVariance);
    this.strays = new Int32Array(rows - firstHouse);
    this.movement = movementOf(candidate);
    this.error = new Float64Array(size);
    this.links = new Float64Array(capacity);
  }

  /** The fraction of what is in a place that is left after some periods. */
  kept(place: number, periods: number): number {
    const persistence = this.persistences[place];
    return periods === 1 || persistence === 1 ? persistence : persistence ** periods;
  }

  /** Carries the state on to a time. */
  advanceTo(time: number): void {
    const periods = time - this.time;
    this.time = time;
    if (!(periods > 0)) return;
    const { mean, covariance, shocks, size, rows, persistences, firstSeat } = this;
    const count = this.slots.length;
    for (let place = 0; place < firstSeat; place++) {
      if (persistences[place] === 1) continue;
      const kept = this.kept(place, periods);
      for (let at = rows[place] * size, end = at + size; at < end; at++) mean[at] *= kept;
      for (let other = 0; other < count; other++) covariance[entry(place, other)] *= kept;
      covariance[entry(place, place)] *= kept;
    }
    if (periods === 1) subtractMultiple(covariance, 0, -1, shocks, 0, shocks.length);
    else {
      for (let place = 0, at = 0; place < firstSeat; place++)
        for (let other = 0; other <= place; other++, at++)
          if (shocks[at] !== 0)
            covariance[at] += shocks[at] * accumulated(persistences[place] * persistences[other], periods);
    }
    if (persistences[firstSeat] < 1) this.fadeHouses(this.kept(firstSeat, periods));
  }

  /** Writes each place's covariance with a weighted sum of slots, and returns that sum's variance. */
  linksTo(slots: Int32Array, weights: Float64Array, links: Float64Array): number {
    const { covariance, places } = this;
    const count = this.slots.length;
    for (let other = 0; other < count; other++) links[other] = 0;
    for (let term = 0; term < slots.length; term++) {
      const place = places[slots[term]];
      if (place < 0) continue;
      const weight = weights[term];
      let at = entry(place, 0);
      for (let other = 0; other < place; other++) links[other] += weight * covariance[at++];
      for (let other = place; other < count; at += ++other) links[other] += weight * covariance[at];
    }
    let variance = 0;
    for (let term = 0; term < slots.length; term++)
      if (places[slots[term]] >= 0) variance += weights[term] * links[places[slots[term]]];
    return variance;
  }

  /** Sets `error`, `variance` and `links` for a sample, and the splitter's `squares` for that error. */
  predict({ sample, rows, weights, slots, seating, noise, splitter, sampling }: Measurement): void {
    const { mean, error, places, size, count } = this;
    this.advanceTo(sample.time);
    if (seating) this.seat(sample.pollster as number, seating);
    // The first row is the level's, of weight 1.
    for (let level = 0; level < size; level++) error[level] = sample.shares[level] - mean[level];
    for (let term = 1; term < rows.length; term++)
      if (places[slots[term]] >= 0) subtractMultiple(error, 0, weights[term], mean, rows[term] * size, size);
    this.variance = noise + this.linksTo(slots, weights, this.links);
    splitter.measure(error);
    for (let part = 0; part < 2; part++)
      this.scales[part] = Math.max(count > 0 ? this.squares[part] / count : 0, sampling[part] / this.variance);
  }

  /** After `predict`: learns the size of the noise from the error, and makes room for it if it is a surprise. */
  weigh(measurement: Measurement): void {
    const { scales, variance, squares } = this;
    const { sample, splitter, tolerance, trifle } = measurement;
    if (this.isNew) {
      this.isNew = false;
      return;
    }
    const size = splitter.squares[0] + splitter.squares[1];
    const excess =
      this.count > ERRORS_TO_JUDGE && size > trifle ? size / (tolerance * variance * (scales[0] + scales[1])) : 0;
    for (let part = 0; part < 2; part++)
      squares[part] = LONG_MEMORY * squares[part] + splitter.squares[part] / (variance * Math.max(1, excess));
    this.count = LONG_MEMORY * this.count + 1;
    const isSurprise = excess > (sample.pollster === undefined ? CALM_PATIENCE - (CALM_PATIENCE - 1) * this.storm : 1);
    this.storm = isSurprise ? 1 : SHORT_MEMORY * this.storm;
    if (isSurprise) this.allowFor(measurement, (excess - 1) * variance);
    if (sample.pollster !== undefined) this.strays[sample.pollster] = isSurprise ? this.strays[sample.pollster] + 1 : 0;
  }

  /** After `weigh`: Kalman's update. */
  update(): void {
    const { mean, covariance, links, error, size, rows } = this;
    const precision = 1 / this.variance;
    for (let place = 0, at = 0, count = this.slots.length; place < count; at += ++place) {
      const gain = links[place] * precision;
      subtractMultiple(mean, rows[place] * size, -gain, error, 0, size);
      subtractMultiple(covariance, at, gain, links, 0, place + 1);
    }
  }

  /**
   * Adds the variance that would make the error unsurprising. It goes to an event, if there is one, and else to the level,
   * a transient and the noise. A poll that strays moves no transient, but loosens its house effect by as much as its
   * noise, and four times more with each in a row, so that the effect follows a run of such polls and not one.
   */
  private allowFor({ sample: { pollster }, slots, eventRow, noise, lasting }: Measurement, extra: number): void {
    const { movement, candidate } = this;
    const blame = (slot: number, part: number): void => {
      const place = this.places[slot];
      this.covariance[entry(place, place)] += part * extra;
      this.links[place] += part * extra;
    };
    if (eventRow !== undefined) blame(eventRow, 1);
    else {
      blame(LEVEL, lasting);
      if (pollster !== undefined)
        blame(
          slots[slots.length - 1],
          (1 - lasting) * Math.min(MOST_TO_HOUSE, (noise * 4 ** this.strays[pollster]) / extra),
        );
      else blame(candidate.shockRow ?? QUICK, ((1 - lasting) * movement) / (movement + NOISE_SHARE * noise));
    }
    this.variance += extra;
  }

  private fadeHouses(kept: number): void {
    const { mean, covariance, resting, firstSeat } = this;
    const renewal = this.candidate.houseVariance * (1 - kept ** 2);
    for (let at = this.layout.firstHouse * this.size; at < mean.length; at++) mean[at] *= kept;
    for (let pollster = 0; pollster < resting.length; pollster++)
      resting[pollster] = kept * kept * resting[pollster] + renewal;
    for (let place = firstSeat, at = entry(place, 0); place < this.slots.length; place++) {
      for (let other = 0; other <= place; other++) covariance[at++] *= other < firstSeat ? kept : kept * kept;
      covariance[at - 1] += renewal;
    }
  }

  private seat(pollster: number, { seat, leaver }: Seating): void {
    const { covariance, resting, slots } = this;
    const { firstHouse } = this.layout;
    const place = this.firstSeat + seat;
    if (leaver === undefined) this.places[firstHouse + seat] = slots.push(firstHouse + seat) - 1;
    else resting[leaver] = covariance[entry(place, place)];
    for (let other = 0; other < slots.length; other++) covariance[entry(place, other)] = 0;
    covariance[entry(place, place)] = resting[pollster];
    this.rows[place] = firstHouse + pollster;
  }
}
