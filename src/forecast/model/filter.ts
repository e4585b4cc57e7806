import {
  accumulated,
  type Block,
  blocksOf,
  type Candidate,
  type Design,
  type Layout,
  LEVEL,
  movementOf,
  persistenceOf,
  shockRowOf,
} from "./components.js";
import type { Parts, Splitter } from "./parts.js";
import type { Sample, Seating } from "./samples.js";
import { T } from "./tune.js";

/** A sample with all that the candidates' filters need to know of it. */
export interface Measurement {
  sample: Sample;
  /** The rows that it reads, their weights, and their slots in the covariance. */
  rows: Int32Array;
  weights: Float64Array;
  slots: Int32Array;
  seating?: Seating;
  /** The variance of its noise. */
  noise: number;
  splitter: Splitter;
  /** The least that each part of an error can be expected to be, squared: the sampling variance. */
  sampling: Parts;
  /** The square of an error is a surprise beyond this many times the expected one. */
  tolerance: number;
  /** The row of an event that is felt in it. */
  eventRow?: number;
}

export function packed(design: Design): Pick<Measurement, "rows" | "weights"> {
  return { rows: Int32Array.from(design, ([row]) => row), weights: Float64Array.from(design, ([, weight]) => weight) };
}

/** The part of a surprise that is taken to last, for each period since the sample before. */
const BREAK_RATE = T("break", 0.01);
const ERRORS_TO_JUDGE = 2;
const RUN = T("run", 0),
  FLOOR = T("floor", 0),
  CAP = T("cap", 1),
  SMEM = T("smem", 0.995),
  PART = T("part", 1),
  PMOVE = T("pmove", 0.7),
  HRUN = T("hrun", 1);

/**
 * The Kalman filter of one candidate. All levels follow the same law, so a row of the mean has an entry for each level,
 * and they share one small covariance, in units of the noise.
 */
export class Filter {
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
  private time: number | undefined;
  private latest: Sample | undefined;
  /** The last error of each source, if it was a surprise. The key −1 is for the last of any. */
  private readonly surprises = new Map<number, Float64Array>();

  constructor(
    readonly candidate: Candidate,
    private readonly layout: Layout,
    private readonly size: number,
    readonly mean: Float64Array = new Float64Array(layout.rows * size),
  ) {
    const { slots, rows, firstHouse } = layout;
    const blocks = blocksOf(layout, candidate);
    this.covariance = new Float64Array(slots * slots);
    for (const [row, other, initial] of blocks) this.addCovariance(row, other, initial);
    this.active = [...new Set(blocks.map(([row]) => row))];
    this.resting = new Float64Array(rows - firstHouse).fill(candidate.houseVariance);
    this.shocks = blocks.filter(([, , , shock]) => shock !== 0);
    this.movement = movementOf(candidate);
    this.error = new Float64Array(size);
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
    const { mean, covariance, active, size, shocks } = this;
    const { slots, firstHouse } = this.layout;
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
    const houseStep = this.candidate.houseStepVariance * periods;
    if (houseStep > 0) for (const slot of active) if (slot >= firstHouse) this.addCovariance(slot, slot, houseStep);
  }

  /** Writes the shares less a sum of the rows of a mean, which begins at `start` in `means`. */
  errorOf(
    shares: Float64Array,
    rows: Int32Array,
    weights: Float64Array,
    means: Float64Array,
    start: number,
    out: Float64Array,
  ): void {
    const { size, uses } = this;
    for (let i = 0; i < size; i++) out[i] = shares[i] - means[start + i];
    // The first row is the level's, of weight 1.
    for (let term = 1; term < rows.length; term++) {
      if (uses[rows[term]] === 0) continue;
      const weight = weights[term];
      for (let i = 0, at = start + rows[term] * size; i < size; i++, at++) out[i] -= weight * means[at];
    }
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
    this.errorOf(sample.shares, rows, weights, this.mean, 0, this.error);
    this.variance = noise + this.linksTo(slots, weights, this.links);
    splitter.measure(this.error);
    for (let part = 0; part < 2; part++) {
      const usual = this.count > 0 ? this.squares[part] / this.count : 0;
      this.scales[part] = Math.max(usual, sampling[part] / this.variance, (FLOOR * sampling[part]) / noise);
    }
  }

  /** After `predict`: learns the size of the noise from the error, and makes room for it if it is a surprise. */
  weigh(measurement: Measurement): void {
    const { scales, variance, latest, squares } = this;
    const { sample, splitter, tolerance } = measurement;
    this.latest = sample;
    if (!latest) return;
    const size = (splitter.squares[0] + splitter.squares[1]) / (variance * (scales[0] + scales[1]));
    const excess = this.count > ERRORS_TO_JUDGE ? size / tolerance : 0;
    const shrinkage = variance * Math.max(1, excess / CAP);
    for (let part = 0; part < 2; part++) squares[part] = SMEM * squares[part] + splitter.squares[part] / shrinkage;
    this.count = SMEM * this.count + 1;
    if (excess > 1) this.allowFor(measurement, (excess - 1) * variance, sample.step - latest.step);
    else if (this.surprises.size > 0) for (const source of [-1, sample.pollster ?? -1]) this.surprises.delete(source);
  }

  /** After `weigh`: Kalman's update. */
  update(): void {
    const { mean, covariance, active, links, error, size, rowIn, variance } = this;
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

  /** Adds the variance that would make the error unsurprising: to the row that it is put down to, or else to the noise. */
  private allowFor({ sample, slots, eventRow, noise }: Measurement, extra: number, gap: number): void {
    const { error, surprises, candidate, movement } = this;
    const blame = (slot: number, part: number): void => {
      this.addCovariance(slot, slot, part * extra);
      this.links[slot] += part * extra;
    };
    const repeats = (source: number): boolean =>
      (surprises.get(source)?.reduce((sum, earlier, level) => sum + earlier * error[level], 0) ?? 0) > 0;
    const { pollster = -1 } = sample;
    const lasting = 1 - (1 - BREAK_RATE) ** gap;
    if (eventRow !== undefined) blame(eventRow, 1);
    else if (HRUN > 0 && pollster >= 0 && repeats(pollster)) blame(slots[slots.length - 1], HRUN);
    else {
      blame(LEVEL, lasting);
      if (pollster < 0)
        blame(
          shockRowOf(candidate),
          (1 - lasting) * Math.max(repeats(-1) ? RUN : 0, (PART * movement) / (movement + PMOVE * noise)),
        );
    }
    this.variance += extra;
    for (const source of [-1, pollster]) surprises.set(source, error.slice());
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
