import type { Period } from "../../data/series.js";
import { addScaled, difference, split, sum } from "../../numerics/vectors.js";
import type { Levels } from "../levels.js";
import type { Terms } from "../options.js";
import { Calibration, type ForecastErrors, SCORED_LEADS } from "./calibration.js";
import { candidatesFor, type Subject } from "./candidates.js";
import { designOf, type Layout, read } from "./components.js";
import { CALM_PATIENCE, Filter } from "./filter.js";
import { evidenceOf, Measurements } from "./measurements.js";
import { eachPart, type Splitter } from "./parts.js";
import type { Sample } from "./samples.js";
import { ModelWeights } from "./weights.js";

/** Forecasts are scored as Student's, with these degrees of freedom for a large sample and more for a small one. */
const SCORE_DEGREES = 4;
/** The first samples only start the filters. */
const UNSCORED = 3;

/** The average of the filters' means at the end of a period. */
export interface Estimate {
  step: number;
  time: number;
  mean: Float64Array;
}

/** Runs every candidate's filter through the samples, and weighs them by the log score of their forecasts. */
export class Ensemble {
  readonly filters: Filter[];
  readonly weights: ModelWeights;
  readonly calibration = new Calibration();
  readonly measurements: Measurements;
  /** Newest first. */
  private readonly snapshots: Estimate[] = [];

  constructor(
    subject: Subject,
    readonly layout: Layout,
    readonly levels: Levels,
    period: Period,
    { momentum }: Terms,
  ) {
    const candidates = candidatesFor(subject, layout, period, momentum);
    this.filters = candidates.map((candidate) => new Filter(candidate, layout, levels.size));
    this.measurements = new Measurements(layout, levels);
    this.weights = new ModelWeights(this.filters);
  }

  get estimate(): Estimate {
    return this.snapshots[0];
  }

  /** Takes in the samples of the next period, and returns how the averaged forecasts of each had erred. */
  observe(samples: Sample[]): ForecastErrors[] {
    const { snapshots } = this;
    const found = samples.flatMap((sample) => this.takeIn(sample, 1 / Math.sqrt(samples.length)) ?? []);
    const { sample, splitter } = this.measurements.last;
    const people = this.measurements.noise.typicalSize;
    this.weights.settle(people);
    snapshots.unshift({ step: sample.step, time: sample.time, mean: this.mean(splitter) });
    snapshots.splice(SCORED_LEADS);
    return found;
  }

  /** The average of the filters' means, under the weights of each part. */
  mean(splitter: Splitter, weights = this.weights.current): Float64Array {
    const { rows } = this.layout;
    const averages = eachPart((part) => {
      const average = new Float64Array(rows * this.levels.size);
      for (let index = 0; index < this.filters.length; index++)
        if (weights[part][index] > 0) addScaled(average, weights[part][index], this.filters[index].mean);
      return average;
    });
    return splitter.join(averages);
  }

  /** `weight` is less than 1 for one of several polls in a period, as they err together. */
  private takeIn(sample: Sample, weight: number): ForecastErrors | undefined {
    const { filters, measurements } = this;
    const before = measurements.all.at(-1)?.sample;
    const isFirstPoll = sample.pollster !== undefined && !measurements.noise.knows(sample.pollster);
    const measurement = measurements.add(sample);
    const { splitter, tolerance } = measurement;
    const { squares } = splitter;
    // The filters' averages of what they expected of each part, of its movement in a period, and of what they saw.
    const [variance, movement, seen] = split(new Float64Array(6), 3);
    const canScore = measurements.all.length > UNSCORED;
    const { current, scores } = this.weights;
    // A pollster's first poll is all the evidence of how large house effects are, so it counts in full, unless it strays.
    const say = canScore ? (isFirstPoll ? 1 : weight) : 0;
    const largest = isFirstPoll ? CALM_PATIENCE * tolerance : Infinity;
    const degrees = SCORE_DEGREES / evidenceOf(sample.sampleSize);
    for (let index = 0; index < filters.length; index++) {
      const filter = filters[index];
      filter.predict(measurement);
      for (let part = 0; part < 2; part++) {
        const share = current[part][index];
        const expected = filter.scales[part] * filter.variance;
        variance[part] += share * expected;
        movement[part] += share * filter.scales[part] * filter.movement;
        seen[part] += share * squares[part];
        const size = Math.min(largest, squares[part] / expected);
        scores[part][index] -= (say / 2) * (Math.log(expected) + (degrees + 1) * Math.log(1 + size / (degrees - 2)));
      }
      filter.weigh(measurement);
      filter.update();
    }
    measurements.noise.noteError(sample, Math.sqrt(Math.min(2 * tolerance, sum(seen) / sum(variance))));
    if (!before || this.snapshots.length === 0) return undefined;

    // An older forecast is expected to err more, as a random walk's would.
    const variances = this.snapshots.map(({ step }) =>
      eachPart(
        (part) => variance[part] + movement[part] * Math.max(0, sample.step - step - (sample.time - before.time)),
      ),
    );
    const errors = this.snapshots.map(({ time, mean }) =>
      difference(sample.shares, read(mean, designOf(this.layout, sample, sample.time - time), this.levels.size)),
    );
    measurements.noteError(errors[0]);
    const found = { errors, variances, splitter, tolerance, weight };
    if (!canScore || isFirstPoll) return undefined;
    this.calibration.add(found);
    return found;
  }
}
