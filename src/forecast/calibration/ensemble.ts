import type { Series } from "../../data/series.js";
import { addScaled, dot } from "../../numerics/vectors.js";
import { cumulate, floored, type Levels, levelsOf, tiltsOf } from "../levels.js";
import type { Terms } from "../options.js";
import { addLeans, saysOf } from "./average-leans.js";
import { type Candidate, candidatesFor, cycleOf, type Subject } from "./candidates.js";
import { adoptMeans, advanceTo, averageFilters, type Estimate, project } from "./estimate.js";
import { Filter } from "./filter.js";
import { SampleNoise } from "./sample-noise.js";
import type { Sample } from "./samples.js";
import { LEAD_WEIGHTS, TrackRecord } from "./track-record.js";

/** The shape's errors count this much in the mean's record too: they are more evidence on how noisy the samples are. */
const SHAPE_SAY = 0.7;

/** The fraction of a transient that is left after one period, as the best candidates have it. */
export interface Persistence {
  mean: number;
  shape: number;
}

/** What it takes to run the ensemble's filters again. */
export interface Replay {
  candidates: Candidate[];
  weights: Float64Array;
  cycle: number;
  /** Of each sample, in order. */
  noises: number[];
  /** Each pollster's weight in the average lean. */
  says: number[];
}

interface Snapshot {
  estimate: Estimate;
  time: number;
  states: Float64Array[];
}

/** Tilts an error until it leaves the means alone, and returns how far it had moved them. */
function takeOutMeans({ positions }: Levels, tilts: Float64Array[], error: Float64Array): number {
  let total = 0;
  for (let axis = 0; axis < tilts.length; axis++) {
    const miss = dot(positions[axis], error);
    addScaled(error, -miss, tilts[axis]);
    total += Math.abs(miss);
  }
  return total;
}

/** The summed size of an error in the cumulative shares, which is Wasserstein's distance. It overwrites the error. */
export function absoluteError(levels: Levels, error: Float64Array): number {
  cumulate(levels, error);
  let sum = 0;
  for (let i = 0; i < error.length; i++) sum += Math.abs(error[i]);
  return sum;
}

/**
 * Runs every candidate's filter through the series and averages them by their record of forecasting it.
 * The mean and the rest of the shape keep separate records, as they seldom have the same memory.
 */
export class Ensemble {
  private readonly levels: Levels;
  private readonly cycle: number;
  private readonly candidates: Candidate[];
  private readonly filters: Filter[];
  private readonly meanRecord: TrackRecord;
  private readonly shapeRecord: TrackRecord;
  private readonly noise = new SampleNoise();
  private readonly noises: number[] = [];
  /** How many polls each pollster has made. */
  private readonly polls: number[] = [];
  /** Newest first. */
  private readonly recent: Snapshot[] = [];

  /** `pollsters` says how many there are in all, and how many came before the first sample. */
  constructor(
    subject: Subject,
    { axes, period }: Pick<Series, "axes" | "period">,
    terms: Terms,
    private readonly pollsters = { all: 0, seen: 0 },
  ) {
    this.levels = levelsOf(axes);
    this.cycle = cycleOf(period, terms);
    this.candidates = candidatesFor(subject, period, terms);
    this.filters = this.candidates.map((candidate) => new Filter(candidate, this.levels, this.cycle, pollsters.all));
    const priors = this.candidates.map(({ prior }) => prior);
    this.meanRecord = new TrackRecord(priors);
    this.shapeRecord = new TrackRecord(priors);
  }

  /** Takes in the samples of the next period, and returns the estimate that rests on them and all before. */
  observe(samples: Sample[]): Estimate {
    const { filters, levels, cycle, pollsters } = this;
    for (const sample of samples) {
      const noise = this.noise.next(sample, (pollster, expected) => this.errorSize(sample, pollster, expected));
      this.noises.push(noise);
      pollsters.seen = Math.max(pollsters.seen, (sample.pollster ?? -1) + 1);
      if (sample.pollster !== undefined) this.polls[sample.pollster] = (this.polls[sample.pollster] ?? 0) + 1;
      if (this.recent.length > 0) this.score(sample, noise);
      for (const filter of filters) filter.observe(sample, noise);
    }
    if (pollsters.seen > 0) this.meanRecord.weighAlso(this.leanLikelihoods());
    const { step, time } = samples[samples.length - 1];
    const noises = this.noise.expected(pollsters.seen);
    const [estimate, forMeans] = [this.shapeRecord, this.meanRecord].map(({ weights }) => {
      const average = averageFilters(filters, weights, step, levels.size, cycle);
      if (noises.length > 0) addLeans(average, filters, weights, levels, noises, this.says());
      return average;
    });
    adoptMeans(estimate, forMeans, levels, this.tiltsAt(estimate));
    estimate.leans = forMeans.leans.map((lean, pollster) => ({ ...lean, shift: estimate.leans[pollster].shift }));
    this.remember(estimate, time);
    return estimate;
  }

  private says(): number[] {
    return saysOf(Array.from({ length: this.pollsters.seen }, (_, pollster) => this.polls[pollster] ?? 0));
  }

  /** A copy of the latest estimate, carried on to a step. */
  estimateAt(step: number): Estimate {
    return advanceTo(this.recent[0].estimate, step);
  }

  persistence(): Persistence {
    const average = (record: TrackRecord): number => {
      const weights = record.weightsAmong((index) => this.candidates[index].transient > 0);
      return weights.reduce((sum, weight, index) => sum + weight * this.candidates[index].persistence, 0);
    };
    return { mean: average(this.meanRecord), shape: average(this.shapeRecord) };
  }

  replay(): Replay {
    return {
      candidates: this.candidates,
      weights: this.meanRecord.weights,
      cycle: this.cycle,
      noises: [...this.noises],
      says: this.says(),
    };
  }

  /** Each filter gets the best among those with its size of leans, as first polls are to decide nothing else. */
  private leanLikelihoods(): number[] {
    const best = new Map<number, number>();
    for (const { candidate, leanEvidence } of this.filters) {
      best.set(candidate.lean, Math.max(best.get(candidate.lean) ?? -Infinity, leanEvidence.logLikelihood));
    }
    return this.candidates.map(({ lean }) => best.get(lean) as number);
  }

  /** The best filter's error on a poll, over the size that it expects. */
  private errorSize(sample: Sample, pollster: number, noise: number): number {
    const { weights } = this.meanRecord;
    const best = this.filters[weights.indexOf(Math.max(...weights))];
    const error = best.errorOf(best.state, 0, sample, new Float64Array(this.levels.size));
    return absoluteError(this.levels, error) / Math.sqrt(noise + best.levelVariance(pollster));
  }

  private tiltsAt(estimate: Estimate): Float64Array[] {
    return tiltsOf(this.levels, floored(this.levels, project(estimate, 1)));
  }

  private score(sample: Sample, noise: number): void {
    const { filters, levels } = this;
    const tilts = this.tiltsAt(this.recent[0].estimate);
    const meanLosses = new Float64Array(filters.length);
    const shapeLosses = new Float64Array(filters.length);
    const error = new Float64Array(levels.size);
    let evidence = 0;
    for (const [lag, { time, states }] of this.recent.entries()) {
      const weight = LEAD_WEIGHTS[lag];
      evidence += weight;
      for (let index = 0; index < filters.length; index++) {
        filters[index].errorOf(states[index], sample.time - time, sample, error);
        meanLosses[index] += weight * takeOutMeans(levels, tilts, error);
        shapeLosses[index] += weight * absoluteError(levels, error);
      }
    }
    const cellSize = levels.spacings.reduce((product, spacing) => product * spacing) / levels.shape.length;
    this.meanRecord.add(addScaled(meanLosses, SHAPE_SAY * cellSize, shapeLosses), evidence, noise);
    this.shapeRecord.add(shapeLosses, evidence, noise);
  }

  private remember(estimate: Estimate, time: number): void {
    const spare = this.recent.length === LEAD_WEIGHTS.length ? this.recent.pop() : undefined;
    const states = spare?.states ?? this.filters.map(({ state }) => new Float64Array(state.length));
    for (const [index, { state }] of this.filters.entries()) states[index].set(state);
    this.recent.unshift({ estimate, time, states });
  }
}
