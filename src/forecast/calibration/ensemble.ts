import { addScaled, dot } from "../../numerics/vectors.js";
import { cumulate, floored, type Levels, tiltsOf } from "../levels.js";
import type { Candidate } from "./candidates.js";
import { adoptMeans, advanceTo, averageFilters, averageLean, type Estimate, project } from "./estimate.js";
import { Filter } from "./filter.js";
import { SampleNoise } from "./sample-noise.js";
import type { Sample } from "./samples.js";
import { TrackRecord } from "./track-record.js";

/** Each observation scores the forecasts made at the four before it, the nearest most. */
const LEAD_WEIGHTS = [0.4, 0.27, 0.19, 0.14];

/** The fraction of a transient that is left after one period, as the best candidates have it. */
export interface Persistence {
  mean: number;
  shape: number;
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

function absoluteSum(values: Float64Array): number {
  let sum = 0;
  for (let i = 0; i < values.length; i++) sum += Math.abs(values[i]);
  return sum;
}

/**
 * Runs every candidate's filter through the series and averages them by their record of forecasting it.
 * The mean and the rest of the shape keep separate records, as they seldom have the same memory.
 */
export class Ensemble {
  private readonly filters: Filter[];
  private readonly meanRecord: TrackRecord;
  private readonly shapeRecord: TrackRecord;
  private readonly noise = new SampleNoise();
  /** The noise of each pollster's latest poll. */
  private readonly pollsterNoises: number[] = [];
  /** Newest first. */
  private readonly recent: Snapshot[] = [];

  constructor(
    private readonly candidates: Candidate[],
    private readonly levels: Levels,
    private readonly cycle: number,
    pollsters = 0,
  ) {
    this.filters = candidates.map((candidate) => new Filter(candidate, levels, cycle, pollsters));
    this.meanRecord = new TrackRecord(candidates.map(({ prior }) => prior));
    this.shapeRecord = new TrackRecord(candidates.map(({ prior }) => prior));
  }

  /** Takes in the samples of the next period, and returns the estimate that rests on them and all before. */
  observe(samples: Sample[]): Estimate {
    const { filters, levels, cycle } = this;
    for (const sample of samples) {
      const noise = this.noise.next(sample.sampleSize);
      if (sample.pollster !== undefined) this.pollsterNoises[sample.pollster] = noise;
      if (this.recent.length > 0) this.score(sample, noise);
      for (const filter of filters) filter.observe(sample, noise);
    }
    const { step, time } = samples[samples.length - 1];
    const [estimate, forMeans] = [this.shapeRecord, this.meanRecord].map(({ weights }) => ({
      ...averageFilters(filters, weights, step, levels.size, cycle),
      leans: Array.from(this.pollsterNoises, (noise = 1, pollster) =>
        averageLean(filters, weights, levels, pollster, noise),
      ),
    }));
    adoptMeans(estimate, forMeans, levels, this.tiltsAt(estimate));
    estimate.leans = forMeans.leans.map((lean, pollster) => ({ ...lean, shift: estimate.leans[pollster].shift }));
    this.remember(estimate, time);
    return estimate;
  }

  /** The latest estimate, carried on to a step. */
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
        shapeLosses[index] += weight * absoluteSum(cumulate(levels, error));
      }
    }
    this.meanRecord.add(meanLosses, evidence, noise);
    this.shapeRecord.add(shapeLosses, evidence, noise);
  }

  private remember(estimate: Estimate, time: number): void {
    const spare = this.recent.length === LEAD_WEIGHTS.length ? this.recent.pop() : undefined;
    const states = spare?.states ?? this.filters.map(({ state }) => new Float64Array(state.length));
    for (const [index, { state }] of this.filters.entries()) states[index].set(state);
    this.recent.unshift({ estimate, time, states });
  }
}
